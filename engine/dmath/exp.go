package dmath

import "math"

// ln 2 as a head of 32 bits, which whole numbers multiply exactly, and the rest.
const (
	ln2Head = 0x1.62e42feep-1
	ln2Rest = math.Ln2 - ln2Head
)

const expSteps = 64

// Exp is e to the power x.
func Exp(x float64) float64 {
	if math.Abs(x) < 700 {
		head, tail, n := expParts(x, 0)
		return float64((head + tail) * twoTo(n))
	}
	return expOfSum(x, 0)
}

// Exp2 is 2 to the power x.
func Exp2(x float64) float64 {
	const head = 0x1.62e42f8p-1
	if !(math.Abs(x) < 2000) {
		return expOfSum(x, 0)
	}
	return expOfSum(sum(product(x, 0, head, math.Ln2-head)))
}

// expOfSum is exp(x+lo) for any x.
func expOfSum(x, lo float64) float64 {
	switch {
	case x > 711:
		return math.Inf(1)
	case x < -746:
		return 0
	case math.IsNaN(x):
		return math.NaN()
	}
	head, tail, n := expParts(x, lo)
	// In two halves, since 2ⁿ may be out of range when the answer is not.
	return float64((head + tail) * twoTo(n>>1) * twoTo(n-n>>1))
}

// expParts is exp(x+lo) as (head+tail)·2ⁿ. It takes out the nearest power of
// 2^(1/64), which leaves little enough for the Taylor series.
func expParts(x, lo float64) (head, tail float64, n int) {
	k, steps := nearest(float64(x * (expSteps / math.Ln2)))
	r := mulAdd(k, -ln2Head/expSteps, x) + mulAdd(k, -ln2Rest/expSteps, lo)
	z := float64(r * r)
	p := mulAdd(z, cubic(r, 1./2, 1./6, 1./24, 1./120), mulAdd(z*z, z*(1./720), r))
	t := &expTable[steps&(expSteps-1)]
	return t.hi, mulAdd(t.hi, p, t.lo), steps >> 6
}

// Sinh is the hyperbolic sine of x.
func Sinh(x float64) float64 {
	a := math.Abs(x)
	if a < 1 {
		z := float64(x * x)
		zz := float64(z * z)
		low := cubic(z, 1./6, 1./120, 1./5040, 1./362880)
		high := cubic(z, 1./39916800, 1./6227020800, 1./1307674368000, 1./355687428096000)
		return mulAdd(x*z, mulAdd(zz*zz, high, low), x)
	}
	return math.Copysign(halfExps(a, -1), x)
}

// Cosh is the hyperbolic cosine of x.
func Cosh(x float64) float64 { return halfExps(math.Abs(x), 1) }

// halfExps is (exp(x) + sign·exp(-x)) / 2, for x ≥ 0.
func halfExps(x, sign float64) float64 {
	if !(x < 20) {
		return expOfSum(sum(min(x, 1000)-ln2Head, -ln2Rest))
	}
	head, tail, n := expParts(x, 0)
	inverse := sign * twoTo(-2*n) / (head + tail)
	return float64((head + (tail + inverse)) * twoTo(n-1))
}

// Tanh is the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	switch a := math.Abs(x); {
	case a < tinyAngle:
		return x
	case a < 0.625:
		// Lambert's continued fraction, x/(1 + z/(3 + z/(5 + … z/15))), multiplied out.
		z := float64(x * x)
		top := cubic(z, 675675, 45045, 594, 1)
		bottom := mulAdd(z, cubic(z, 945945, 51975, 630, 1), 2027025)
		return x - x*z*top/bottom
	case a > 20:
		return math.Copysign(1, x)
	default:
		return math.Copysign(1-2/(Exp(a+a)+1), x)
	}
}
