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
	quarters, r, lo := reduce(x)
	return sinOfQuarters(quarters, r, lo)
}

// Cos is the cosine of x radians.
func Cos(x float64) float64 {
	quarters, r, lo := reduce(x)
	return sinOfQuarters(quarters+1, r, lo)
}

// Sincos is Sin(x) and Cos(x).
func Sincos(x float64) (sin, cos float64) {
	if math.Abs(x) < tinyAngle {
		return x, 1
	}
	quarters, r, lo := reduce(x)
	head, tail := cosParts(r, lo)
	sin, cos = r+sinTail(r, lo), head+tail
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
	top, topLo := sum(r, sinTail(r, lo))
	bottom, bottomLo := sum(cosParts(r, lo))
	if quarters&1 != 0 {
		top, topLo, bottom, bottomLo = -bottom, -bottomLo, top, topLo
	}
	q := top / bottom
	return mulAdd(mulAdd(-q, bottomLo, topLo), 1/bottom, q)
}

// Below tinyAngle, an angle is its own sine and tangent.
const tinyAngle = 0x1p-27

func sinOfQuarters(quarters int, r, lo float64) float64 {
	var y float64
	if quarters&1 == 0 {
		y = r + sinTail(r, lo)
	} else {
		head, tail := cosParts(r, lo)
		y = head + tail
	}
	return math.Float64frombits(math.Float64bits(y) ^ uint64(quarters&2)<<62)
}

// sinTail is sin(r+lo) - r for |r| ≤ π/4, from the Taylor series.
func sinTail(r, lo float64) float64 {
	z := float64(r * r)
	zz := float64(z * z)
	low := cubic(z, -1./6, 1./120, -1./5040, 1./362880)
	high := cubic(z, -1./39916800, 1./6227020800, -1./1307674368000, 1./355687428096000)
	return mulAdd(r*z, mulAdd(zz*zz, high, low), float64(lo*mulAdd(z, -0.5, 1)))
}

// cosParts is cos(r+lo) for |r| ≤ π/4, from the Taylor series.
func cosParts(r, lo float64) (head, tail float64) {
	z := float64(r * r)
	zz := float64(z * z)
	low := cubic(z, 1./24, -1./720, 1./40320, -1./3628800)
	high := cubic(z, 1./479001600, -1./87178291200, 1./20922789888000, -1./6402373705728000)
	head, tail = sum(1, float64(z*-0.5))
	return head, mulAdd(zz, mulAdd(zz*zz, high, low), mulAdd(-r, lo, tail))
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
	r, lo = sum(mulAdd(k, -quarter1, x), float64(k*-quarter2))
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
