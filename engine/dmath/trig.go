package dmath

import (
	"math"
	"math/bits"
)

// Sin is the sine of x radians.
func Sin(x float64) float64 {
	if math.Abs(x) < tinyAngle {
		return x
	}
	return sinTurned(x, 0)
}

// Cos is the cosine of x radians.
func Cos(x float64) float64 { return sinTurned(x, 1) }

// Sincos is Sin(x) and Cos(x).
func Sincos(x float64) (sin, cos float64) {
	if math.Abs(x) < tinyAngle {
		return x, 1
	}
	quarters, r, lo := reduce(x)
	sin, cos = sinOfRest(r, lo), cosOfRest(r, lo)
	if quarters&1 != 0 {
		sin, cos = cos, -sin
	}
	if quarters&2 != 0 {
		return -sin, -cos
	}
	return sin, cos
}

// Tan is the tangent of x radians.
func Tan(x float64) float64 {
	if math.Abs(x) < tinyAngle {
		return x
	}
	quarters, r, lo := reduce(x)
	// Lambert's continued fraction, r/(1 - z/(3 - z/(5 - … z/17))), multiplied out.
	z := float64(r * r)
	top := float64(r * cubic(z, 11486475, -810810, 12870, -44))
	var head, tail float64
	if quarters&1 == 0 {
		head, tail = r, z*top/mulAdd(z, cubic(z, -16216200, 945945, -13860, 45), 34459425)
	} else {
		head, tail = -1/r, top/mulAdd(z, cubic(z, -4729725, 135135, -990, 1), 34459425)
	}
	y := head + tail
	return head + mulAdd(lo, mulAdd(y, y, 1), tail)
}

// Below tinyAngle, an angle is its own sine and tangent.
const tinyAngle = 0x1p-27

// sinTurned is the sine of x plus some quarter turns.
func sinTurned(x float64, by int) float64 {
	quarters, r, lo := reduce(x)
	quarters += by
	var y float64
	if quarters&1 == 0 {
		y = sinOfRest(r, lo)
	} else {
		y = cosOfRest(r, lo)
	}
	return math.Float64frombits(math.Float64bits(y) ^ uint64(quarters&2)<<62)
}

// sinOfRest is sin(r+lo) for |r| ≤ π/4.
func sinOfRest(r, lo float64) float64 {
	c := &sinSeries
	z := float64(r * r)
	zz := float64(z * z)
	p := mulAdd(zz*zz, mulAdd(z, c[5], c[4]), cubic(z, c[0], c[1], c[2], c[3]))
	return r + mulAdd(r*z, p, lo)
}

// cosOfRest is cos(r+lo) for |r| ≤ π/4.
func cosOfRest(r, lo float64) float64 {
	c := &cosSeries
	z := float64(r * r)
	zz := float64(z * z)
	p := mulAdd(zz*zz, mulAdd(z, c[5], c[4]), cubic(z, c[0], c[1], c[2], c[3]))
	return 1 + mulAdd(zz, p, mulAdd(z, -0.5, float64(-r*lo)))
}

// π/2 in pieces. The first two have 33 bits, so that they can be multiplied
// exactly by a count of quarter turns below 2²⁰.
const (
	quarter1 = 0x1.921fb544p0
	quarter2 = 0x1.0b4611a6p-34
	quarter3 = math.Pi/2 - quarter1 - quarter2
)

// reduce writes x as whole quarter turns and a rest r+lo within ±π/4.
func reduce(x float64) (quarters int, r, lo float64) {
	if !(math.Abs(x) < 1<<20) {
		return reduceHuge(x)
	}
	k, quarters := nearest(float64(x * (2 / math.Pi)))
	rest := mulAdd(k, -quarter1, x)
	if math.Abs(rest) > 0x1p-10 {
		// The usual case: so little cancelled that two pieces are enough.
		r, lo = sum(rest, float64(k*(quarter1-math.Pi/2)))
		return quarters, r, lo
	}
	r, lo = sum(rest, float64(k*-quarter2))
	r, lo = sum(r, mulAdd(k, -quarter3, lo))
	return quarters, r, lo
}

// reduceHuge is Payne and Hanek's reduction: it multiplies x by just those
// bits of 2/π that do not add whole turns.
func reduceHuge(x float64) (quarters int, r, lo float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, math.NaN(), 0
	}
	b := math.Float64bits(math.Abs(x))
	mantissa, exponent := b&(1<<52-1)|1<<52, int(b>>52)-1075
	first := uint(exponent + 62) // the table starts with a word of zeros
	word := func(i uint) uint64 {
		return twoOverPi[first/64+i]<<(first%64) | twoOverPi[first/64+i+1]>>(64-first%64)
	}
	carried, _ := bits.Mul64(mantissa, word(2))
	top, bottom := bits.Mul64(mantissa, word(1))
	bottom, carry := bits.Add64(bottom, carried, 0)
	top += mantissa*word(0) + carry

	// top and bottom now hold quarter turns, with the point after two bits.
	quarters = int((top + 1<<61) >> 62)
	fraction := int64(top<<2) >> 2
	middle := uint64(fraction&1023)<<42 | bottom>>22
	r, lo = sum(float64(float64(fraction>>10)*0x1p-52), float64(float64(middle)*0x1p-104))
	r, lo = sum(r, mulAdd(float64(bottom&(1<<22-1)), 0x1p-126, lo))
	r, lo = sum(product(r, lo, halfPiHead, math.Pi/2-halfPiHead))
	if x < 0 {
		return -quarters, -r, -lo
	}
	return quarters, r, lo
}

const halfPiHead = 0x1.921fb5p0
