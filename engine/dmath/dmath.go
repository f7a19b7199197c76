// Package dmath is sine, exponential and the rest, with the same bits on every
// machine. Use it instead of package math in a game's Start, Step, Handle and
// Score: math.Sin gives slightly different answers on different processors,
// and a slight difference is enough for two players' worlds to drift apart.
//
// Each function takes the same arguments and has the same special cases as its
// namesake in package math, and is within 2 ulp of the true value. Functions
// that are exact, such as math.Sqrt, math.Abs, math.Floor and math.Mod, are
// safe already and are not repeated here.
//
// The bits are a promise: recorded matches depend on them, so they never
// change, not even for a more accurate answer.
package dmath

import "math"

// Everything here is built from +, -, *, / and square root, which IEEE 754
// defines to the last bit. The one freedom left to the compiler is to fuse a
// product with an addition, and float64(a*b) takes that away.

// mulAdd is a*b + c, rounded twice.
func mulAdd(a, b, c float64) float64 { return float64(a*b) + c }

// cubic is c0 + c1*x + c2*x² + c3*x³, in two halves that run side by side.
func cubic(x, c0, c1, c2, c3 float64) float64 {
	return float64(float64(x*x)*(float64(x*c3)+c2)) + (float64(x*c1) + c0)
}

// sum is a+b and what rounding took from it. It needs |a| ≥ |b|, or an exact sum.
func sum(a, b float64) (hi, lo float64) {
	hi = a + b
	return hi, (a - hi) + b
}

// split cuts x into a head of 26 bits and the rest. The product of two heads
// is exact.
func split(x float64) (head, rest float64) {
	head = math.Float64frombits(math.Float64bits(x) &^ (1<<27 - 1))
	return head, x - head
}

// product is (x+lo) * (head+rest), where head has 26 bits, as an exact part
// and a far smaller one.
func product(x, lo, head, rest float64) (exact, small float64) {
	xHead, xRest := split(x)
	return float64(xHead * head), float64((xRest+lo)*head) + float64(x*rest)
}

// nearest rounds x, which must be under 2³¹ in size, to a whole number. Adding
// the shift pushes the fraction off the end and leaves the number in the low bits.
func nearest(x float64) (float64, int) {
	const shift = 3 << 51
	shifted := x + shift
	return shifted - shift, int(int32(math.Float64bits(shifted)))
}

// twoTo is 2ⁿ, for n from -1022 to 1023.
func twoTo(n int) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// pair is a number of about twice the usual precision: hi + lo.
type pair struct{ hi, lo float64 }

const leastNormal = 0x1p-1022
