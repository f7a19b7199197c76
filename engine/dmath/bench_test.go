package dmath

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

var sink float64

// BenchmarkAgainstMath times each function beside its namesake in math, on
// arguments typical of games. The target for x-math is at most 2.
func BenchmarkAgainstMath(b *testing.B) {
	a, positive, unit := arguments(between(-10, 10)), arguments(between(0, 10)), arguments(between(-1, 1))
	for _, c := range []struct {
		name       string
		ours, math func(i int) float64
	}{
		{"Sin", func(i int) float64 { return Sin(a[i]) }, func(i int) float64 { return math.Sin(a[i]) }},
		{"Cos", func(i int) float64 { return Cos(a[i]) }, func(i int) float64 { return math.Cos(a[i]) }},
		{"Sincos", func(i int) float64 { return both(Sincos(a[i])) }, func(i int) float64 { return both(math.Sincos(a[i])) }},
		{"Tan", func(i int) float64 { return Tan(a[i]) }, func(i int) float64 { return math.Tan(a[i]) }},
		{"Asin", func(i int) float64 { return Asin(unit[i]) }, func(i int) float64 { return math.Asin(unit[i]) }},
		{"Acos", func(i int) float64 { return Acos(unit[i]) }, func(i int) float64 { return math.Acos(unit[i]) }},
		{"Atan", func(i int) float64 { return Atan(a[i]) }, func(i int) float64 { return math.Atan(a[i]) }},
		{"Atan2", func(i int) float64 { return Atan2(a[i], a[i^1]) }, func(i int) float64 { return math.Atan2(a[i], a[i^1]) }},
		{"Exp", func(i int) float64 { return Exp(a[i]) }, func(i int) float64 { return math.Exp(a[i]) }},
		{"Exp2", func(i int) float64 { return Exp2(a[i]) }, func(i int) float64 { return math.Exp2(a[i]) }},
		{"Log", func(i int) float64 { return Log(positive[i]) }, func(i int) float64 { return math.Log(positive[i]) }},
		{"Log2", func(i int) float64 { return Log2(positive[i]) }, func(i int) float64 { return math.Log2(positive[i]) }},
		{"Log10", func(i int) float64 { return Log10(positive[i]) }, func(i int) float64 { return math.Log10(positive[i]) }},
		{"Pow", func(i int) float64 { return Pow(positive[i], a[i^1]) }, func(i int) float64 { return math.Pow(positive[i], a[i^1]) }},
		{"Hypot", func(i int) float64 { return Hypot(a[i], a[i^1]) }, func(i int) float64 { return math.Hypot(a[i], a[i^1]) }},
		{"Cbrt", func(i int) float64 { return Cbrt(a[i]) }, func(i int) float64 { return math.Cbrt(a[i]) }},
		{"Sinh", func(i int) float64 { return Sinh(a[i]) }, func(i int) float64 { return math.Sinh(a[i]) }},
		{"Cosh", func(i int) float64 { return Cosh(a[i]) }, func(i int) float64 { return math.Cosh(a[i]) }},
		{"Tanh", func(i int) float64 { return Tanh(a[i]) }, func(i int) float64 { return math.Tanh(a[i]) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			// The two take turns and each keeps its best, so other work on the
			// machine does not tilt the ratio.
			ours, std := math.Inf(1), math.Inf(1)
			for b.Loop() {
				ours, std = min(ours, timeCalls(c.ours)), min(std, timeCalls(c.math))
			}
			b.ReportMetric(ours, "ns/op")
			b.ReportMetric(std, "math-ns/op")
			b.ReportMetric(ours/std, "x-math")
		})
	}
}

const argumentCount = 1024

func arguments(s span) *[argumentCount]float64 {
	var xs [argumentCount]float64
	r := rand.New(rand.NewPCG(1, 1))
	for i := range xs {
		xs[i] = s(r)
	}
	return &xs
}

// timeCalls is the mean time of a call, in nanoseconds.
func timeCalls(call func(i int) float64) float64 {
	began := time.Now()
	for i := range argumentCount {
		sink = call(i)
	}
	return float64(time.Since(began)) / argumentCount
}

func both(sin, cos float64) float64 { return sin + cos }
