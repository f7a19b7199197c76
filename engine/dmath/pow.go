package dmath

import "math"

// Pow is x to the power y.
func Pow(x, y float64) float64 {
	// The usual small powers need only one rounding.
	switch {
	case y == 2:
		return float64(x * x)
	case y == 0 || x == 1:
		return 1
	case y == 1:
		return x
	case y == -1:
		return 1 / x
	case y == 0.5 && x > 0:
		return math.Sqrt(x)
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	case !math.Signbit(x):
		return powOfPositive(x, y)
	}
	switch half := float64(y * 0.5); {
	case y != math.Trunc(y) && positiveAndFinite(-x):
		return math.NaN()
	case y == math.Trunc(y) && half != math.Trunc(half):
		return -powOfPositive(-x, y)
	}
	return powOfPositive(-x, y)
}

// powOfPositive is exp(y·log x), for x ≥ 0.
func powOfPositive(x, y float64) float64 {
	if x == 1 {
		return 1
	}
	if !positiveAndFinite(x) || math.Abs(y) > 0x1p70 {
		if (x > 1) == (y > 0) {
			return math.Inf(1)
		}
		return 0
	}
	hi, lo := sum(logParts(x))
	head, rest := split(y)
	return expOfSum(sum(product(hi, lo, head, rest)))
}

// Hypot is the square root of x² + y², even where the squares would overflow.
func Hypot(x, y float64) float64 {
	if squares := float64(x*x) + float64(y*y); squares > 0x1p-900 && squares < 0x1p900 {
		return math.Sqrt(squares)
	}
	return scaledHypot(x, y)
}

func scaledHypot(x, y float64) float64 {
	switch {
	case math.IsInf(x, 0) || math.IsInf(y, 0):
		return math.Inf(1)
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	}
	scale := 0x1p600
	if math.Abs(x)+math.Abs(y) > 1 {
		scale = 0x1p-600
	}
	x, y = x*scale, y*scale
	return math.Sqrt(float64(x*x)+float64(y*y)) / scale
}

// Cbrt is the cube root of x.
func Cbrt(x float64) float64 {
	a, scale := math.Abs(x), 1.0
	switch {
	case !positiveAndFinite(a):
		return x
	case a < 0x1p-900:
		a, scale = float64(a*0x1p300), 0x1p-100
	case a > 0x1p900:
		a, scale = float64(a*0x1p-300), 0x1p100
	}
	// A third of the bits is a third of the exponent: a guess within 4%.
	const bias = 2 * 1023 << 52 / 3
	y := math.Float64frombits(math.Float64bits(a)/3 + bias - 1<<52/30)
	// One step of Halley's method, cut to 17 bits so that its cube is exact.
	cube := float64(y * y * y)
	y *= (cube + a + a) / (cube + cube + a)
	y = math.Float64frombits(math.Float64bits(y) &^ (1<<36 - 1))
	// The root is y·(1+e)^(-1/3), from the binomial series.
	e := mulAdd(y*y, y, -a) / a
	root := mulAdd(float64(y*e), cubic(e, -1./3, 2./9, -14./81, 35./243), y)
	return math.Copysign(root*scale, x)
}
