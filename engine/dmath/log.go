package dmath

import "math"

// Log is the natural logarithm of x.
func Log(x float64) float64 {
	if !positiveAndFinite(x) {
		return logOfSpecial(x)
	}
	hi, lo := logParts(x)
	return hi + lo
}

// Log2 is the logarithm of x to base 2.
func Log2(x float64) float64 {
	const head = 0x1.715476p0
	return scaledLog(x, head, math.Log2E-head)
}

// Log10 is the logarithm of x to base 10.
func Log10(x float64) float64 {
	const head = 0x1.bcb7b1p-2
	return scaledLog(x, head, math.Log10E-head)
}

// scaledLog is log(x) * (head+rest), rounded once, so that Log10(1000) is 3.
func scaledLog(x, head, rest float64) float64 {
	if !positiveAndFinite(x) {
		return logOfSpecial(x)
	}
	hi, lo := logParts(x)
	hiHead, hiRest := split(hi)
	return mulAdd(hiHead, head, mulAdd(hiRest+lo, head+rest, float64(hiHead*rest)))
}

func positiveAndFinite(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

func logOfSpecial(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x > 0:
		return x
	}
	return math.NaN()
}

// logCell serves the numbers close to 1/inverse. The inverse has so few bits
// that x·inverse - 1 is exact, and hi so few that adding n·ln2Head is.
type logCell struct{ inverse, hi, lo float64 }

// The cells divide the numbers from about ¾ to 1½ evenly by their bits, with 1
// in the middle of a cell, so that a logarithm close to 0 loses nothing.
const (
	logCells    = 128
	logCellSize = 1 << 52 / logCells
	logStart    = 0x3fe8_0000_0000_0000 - logCellSize/2
)

// logParts is log(x) to about 66 bits, as Pow needs, for a positive finite x.
func logParts(x float64) (hi, lo float64) {
	n := 0
	if x < leastNormal {
		x, n = x*0x1p54, -54
	}
	// x = m·2ⁿ, and m = (1+r)/inverse.
	offset := math.Float64bits(x) - logStart
	k := float64(n + int(int64(offset)>>52))
	m := offset&(1<<52-1) + logStart
	cell := &logTable[offset/logCellSize%logCells]
	mHead, mRest := split(math.Float64frombits(m))
	r := mulAdd(mHead, cell.inverse, -1) + float64(mRest*cell.inverse)

	// log(1+r) = r - r²/2 + r³/3 - …, the first two terms without rounding.
	head, rest := split(r)
	hi, lo1 := sum(mulAdd(k, ln2Head, cell.hi), r)
	hi, lo2 := sum(hi, float64(head*head*-0.5))
	z := float64(r * r)
	p := mulAdd(z*z, mulAdd(z, 1./9, mulAdd(r, -1./8, 1./7)), cubic(r, 1./3, -1./4, 1./5, -1./6))
	lo = mulAdd(rest*-0.5, r+head, mulAdd(k, ln2Rest, cell.lo))
	return hi, mulAdd(r*z, p, lo+(lo1+lo2))
}
