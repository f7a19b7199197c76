package dmath

import "math"

// π/2 as the nearest float64, and what that leaves out.
const (
	halfPi   = 0x1.921fb54442d18p0
	halfPiLo = math.Pi/2 - halfPi
)

// complement is π/2 - (head+tail).
func complement(head, tail float64) float64 {
	hi, lo := sum(halfPi, -head)
	return hi + (lo + halfPiLo - tail)
}

// Asin is the angle, from -π/2 to π/2, whose sine is x.
func Asin(x float64) float64 {
	switch a := math.Abs(x); {
	case a < tinyAngle:
		return x
	case a <= 0.5:
		return x + asinTail(x, float64(x*x))
	case a <= 1:
		return math.Copysign(complement(acosParts(a)), x)
	}
	return math.NaN()
}

// Acos is the angle, from 0 to π, whose cosine is x.
func Acos(x float64) float64 {
	a := math.Abs(x)
	if a <= 0.5 {
		return halfPi - (x + (asinTail(x, float64(x*x)) - halfPiLo))
	}
	if !(a <= 1) {
		return math.NaN()
	}
	head, tail := acosParts(a)
	if x > 0 {
		return head + tail
	}
	return 2*halfPi - (head + (tail - 2*halfPiLo))
}

// acosParts is acos(x) for x from ½ to 1, as 2·asin √((1-x)/2).
func acosParts(x float64) (head, tail float64) {
	z := float64((1 - x) * 0.5)
	s := math.Sqrt(z)
	return s + s, asinTail(s+s, z)
}

// asinTail is x·z·P(z), which is asin(x) - x when z = x² ≤ ¼.
func asinTail(x, z float64) float64 {
	c := &asinSeries
	zz := float64(z * z)
	z4 := float64(zz * zz)
	p := mulAdd(z4, c[12], cubic(z, c[8], c[9], c[10], c[11]))
	p = mulAdd(z4, p, cubic(z, c[4], c[5], c[6], c[7]))
	p = mulAdd(z4, p, cubic(z, c[0], c[1], c[2], c[3]))
	return float64(x * z * p)
}

// Atan is the angle, from -π/2 to π/2, whose tangent is x.
func Atan(x float64) float64 {
	switch a := math.Abs(x); {
	case a <= 1:
		head, tail := atanParts(a)
		return math.Copysign(head+tail, x)
	case a > 1:
		return math.Copysign(complement(atanParts(1/a)), x)
	}
	return math.NaN()
}

// Atan2 is the angle, from -π to π, of the point (x, y). Note the order.
func Atan2(y, x float64) float64 {
	short, long := math.Abs(y), math.Abs(x)
	// The answer is quarters·π/2 + sign·atan(short/long).
	quarters, sign := 0.0, 1.0
	if short > long {
		short, long, quarters, sign = long, short, 1, -1
	}
	if math.Signbit(x) {
		quarters, sign = 2-quarters, -sign
	}
	slope := short / long
	if math.IsNaN(slope) {
		if short != long {
			return math.NaN()
		}
		slope = min(short, 1) // two zeros, or two infinities
	}
	head, tail := atanParts(slope)
	hi, lo := sum(float64(quarters*halfPi), float64(sign*head))
	return math.Copysign(hi+mulAdd(sign, tail, mulAdd(quarters, halfPiLo, lo)), y)
}

// atanParts is atan(x) for x from 0 to 1. It turns back by the nearest angle
// in the table, which leaves one small enough for the Taylor series.
func atanParts(x float64) (head, tail float64) {
	if x < 1./16 {
		z := float64(x * x)
		p := cubic(z, 1./5, -1./7, 1./9, mulAdd(z, 1./13, -1./11))
		return x, float64(x * z * mulAdd(z, p, -1./3))
	}
	k, i := nearest(float64(x * atanSteps))
	c := float64(k * (1. / atanSteps))
	t := (x - c) / mulAdd(x, c, 1)
	z := float64(t * t)
	p := mulAdd(z, mulAdd(z, -1./7, 1./5), -1./3)
	return atanTable[i].hi, mulAdd(t*z, p, atanTable[i].lo) + t
}

const atanSteps = 64
