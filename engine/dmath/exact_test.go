package dmath

import (
	"math/big"
	"sync"
)

// This file is the true answers: slow, plain series in math/big that share
// nothing with the code under test.

const precision = 160

func num(x float64) *big.Float       { return new(big.Float).SetPrec(precision).SetFloat64(x) }
func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }
func neg(a *big.Float) *big.Float    { return new(big.Float).Neg(a) }
func sqrt(a *big.Float) *big.Float   { return new(big.Float).Sqrt(a) }

func scaled(a *big.Float, n int) *big.Float { return new(big.Float).SetMantExp(a, n) }

func rounded(a *big.Float) float64 {
	f, _ := a.Float64()
	return f
}

// series adds up terms, each the one before times x·ratio(n), until they vanish.
func series(first, x *big.Float, ratio func(n float64) (top, bottom float64)) *big.Float {
	total, term := first, first
	for n := 1.0; term.Sign() != 0 && total.MantExp(nil)-term.MantExp(nil) < int(first.Prec()); n++ {
		top, bottom := ratio(n)
		term = quo(mul(mul(term, x), big.NewFloat(top)), big.NewFloat(bottom))
		total = add(total, term)
	}
	return total
}

// oddSeries is x + x·z/3 + x·z²/5 + …: atan for z = -x², atanh for z = x².
func oddSeries(x, z *big.Float) *big.Float {
	return series(x, z, func(n float64) (float64, float64) { return 2*n - 1, 2*n + 1 })
}

// longPi has enough bits to reduce the largest float64.
var longPi = sync.OnceValue(func() *big.Float {
	atanOfInverse := func(n float64) *big.Float {
		x := quo(num(1).SetPrec(1500), num(n))
		return oddSeries(x, neg(mul(x, x)))
	}
	return sub(scaled(atanOfInverse(5), 4), scaled(atanOfInverse(239), 2))
})

func exactPi() *big.Float { return num(0).Set(longPi()) }

var exactLn2 = sync.OnceValue(func() *big.Float {
	third := quo(num(1), num(3))
	return scaled(oddSeries(third, mul(third, third)), 1)
})

// exactSin is the sine of x plus some quarter turns.
func exactSin(x *big.Float, quarters float64) *big.Float {
	halves := add(quo(x, longPi()), num(quarters/2))
	whole, _ := add(halves, num(0.5*float64(halves.Sign()))).Int(nil)
	r := num(0).Mul(sub(halves, new(big.Float).SetInt(whole)), longPi())
	y := series(r, neg(mul(r, r)), func(n float64) (float64, float64) { return 1, 2 * n * (2*n + 1) })
	if whole.Bit(0) == 1 {
		return neg(y)
	}
	return y
}

func exactAtan(x *big.Float) *big.Float {
	const halvings = 4
	for range halvings {
		x = quo(x, add(num(1), sqrt(add(num(1), mul(x, x)))))
	}
	return scaled(oddSeries(x, neg(mul(x, x))), halvings)
}

func exactAtan2(y, x *big.Float) *big.Float {
	turn := mul(exactPi(), num(float64(y.Sign())))
	switch x.Sign() {
	case 0:
		return scaled(turn, -1)
	case -1:
		return add(exactAtan(quo(y, x)), turn)
	}
	return exactAtan(quo(y, x))
}

func exactExp(x *big.Float) *big.Float {
	n, _ := quo(x, exactLn2()).Int64()
	r := sub(x, mul(num(float64(n)), exactLn2()))
	return scaled(series(num(1), r, func(n float64) (float64, float64) { return 1, n }), int(n))
}

func exactLog(x *big.Float) *big.Float {
	n := mul(x, num(0.75)).MantExp(nil)
	m := scaled(x, -n)
	s := quo(sub(m, num(1)), add(m, num(1)))
	return add(scaled(oddSeries(s, mul(s, s)), 1), mul(num(float64(n)), exactLn2()))
}

func exactSinh(x *big.Float) *big.Float {
	if x.MantExp(nil) < 0 {
		return series(x, mul(x, x), func(n float64) (float64, float64) { return 1, 2 * n * (2*n + 1) })
	}
	return scaled(sub(exactExp(x), exactExp(neg(x))), -1)
}

func exactCosh(x *big.Float) *big.Float { return scaled(add(exactExp(x), exactExp(neg(x))), -1) }

// otherLeg is √(1-x²).
func otherLeg(x *big.Float) *big.Float { return sqrt(sub(num(1), mul(x, x))) }
