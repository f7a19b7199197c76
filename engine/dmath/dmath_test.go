package dmath

import (
	"encoding/binary"
	"flag"
	"fmt"
	"hash/fnv"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var samples = flag.Int("samples", 150, "arguments to try in each range against math/big")

// span draws arguments. It must give the same ones on every machine.
type span func(r *rand.Rand) float64

func between(low, high float64) span {
	return func(r *rand.Rand) float64 { return low + float64(r.Float64()*(high-low)) }
}

// sized draws positive numbers from 2^low to 2^high, evenly by exponent.
func sized(low, high int) span {
	return func(r *rand.Rand) float64 {
		return math.Ldexp(math.Float64frombits(1023<<52|r.Uint64()>>12), low+r.IntN(high-low))
	}
}

func around(centre float64, distance span) span {
	return func(r *rand.Rand) float64 { return centre + math.Copysign(distance(r), float64(r.IntN(2)-1)) }
}

func whole(low, high int) span {
	return func(r *rand.Rand) float64 { return float64(low + r.IntN(high-low)) }
}

// quarterTurns draws the angles at which reduction cancels most.
func quarterTurns(r *rand.Rand) float64 {
	return rounded(mul(num(float64(1+r.IntN(2<<r.IntN(40)))), scaled(exactPi(), -1)))
}

type function struct {
	name       string
	ours, math func(x, y float64) float64
	exact      func(x, y *big.Float) *big.Float
	spans      [][2]span // the first is typical of games
	pinned     string    // a hash of the answers' bits
}

func unary(name, pinned string, ours, std func(float64) float64, exact func(*big.Float) *big.Float, spans ...span) function {
	f := function{
		name: name, pinned: pinned,
		ours:  func(x, _ float64) float64 { return ours(x) },
		math:  func(x, _ float64) float64 { return std(x) },
		exact: func(x, _ *big.Float) *big.Float { return exact(x) },
	}
	for _, s := range spans {
		f.spans = append(f.spans, [2]span{s, whole(0, 1)})
	}
	return f
}

func functions() []function {
	anySize := around(0, sized(-1074, 1024))
	angles := []span{between(-10, 10), between(-1e6, 1e6), around(0, sized(-40, 0)), around(0, sized(18, 1024)), quarterTurns}
	sines := []span{between(-1, 1), around(0, sized(-40, 0)), around(0.5, sized(-50, -3)), between(0.999, 1)}
	positive := []span{between(0, 100), sized(-1074, 1024), around(1, sized(-52, -1)), between(0.98, 1.02)}
	hyperbolic := []span{between(-3, 3), between(-25, 25), between(-710, 710), around(0, sized(-40, 0))}
	sin := func(x *big.Float) *big.Float { return exactSin(x, 0) }
	cos := func(x *big.Float) *big.Float { return exactSin(x, 1) }
	return []function{
		unary("Sin", "69fff682b46f18ea", Sin, math.Sin, sin, angles...),
		unary("Cos", "4b96ef1b593272aa", Cos, math.Cos, cos, angles...),
		unary("Tan", "6aff0d58222acfe3", Tan, math.Tan, func(x *big.Float) *big.Float { return quo(sin(x), cos(x)) }, angles...),
		unary("Asin", "2f8c4df229e116e7", Asin, math.Asin, func(x *big.Float) *big.Float { return exactAtan2(x, otherLeg(x)) }, sines...),
		unary("Acos", "0a4af1569c37545c", Acos, math.Acos, func(x *big.Float) *big.Float { return exactAtan2(otherLeg(x), x) }, sines...),
		unary("Atan", "04ef9854fa7d72fb", Atan, math.Atan, exactAtan, between(-4, 4), between(0, 0.2), anySize, sized(-8, 8)),
		unary("Exp", "930947c279f58ddf", Exp, math.Exp, exactExp, between(-10, 10), between(-745, 709.7), between(-745, -700), around(0, sized(-60, 0))),
		unary("Exp2", "7103379c1f82b7cb", Exp2, math.Exp2, func(x *big.Float) *big.Float { return exactExp(mul(x, exactLn2())) },
			between(-10, 10), between(-1074, 1023.9)),
		unary("Log", "1586b269ce869716", Log, math.Log, exactLog, positive...),
		unary("Log2", "9f91c593ca0f584f", Log2, math.Log2, func(x *big.Float) *big.Float { return quo(exactLog(x), exactLn2()) }, positive...),
		unary("Log10", "71e1711558bfd529", Log10, math.Log10, func(x *big.Float) *big.Float { return quo(exactLog(x), exactLog(num(10))) }, positive...),
		unary("Sinh", "049dc8af899f820a", Sinh, math.Sinh, exactSinh, hyperbolic...),
		unary("Cosh", "5066104749f7e8d1", Cosh, math.Cosh, exactCosh, hyperbolic...),
		unary("Tanh", "9fbef38e01bb18b4", Tanh, math.Tanh, func(x *big.Float) *big.Float { return quo(exactSinh(x), exactCosh(x)) }, hyperbolic...),
		unary("Cbrt", "aefef59d7a2f4f4d", Cbrt, math.Cbrt, func(x *big.Float) *big.Float { return exactExp(quo(exactLog(x), num(3))) }, positive...),
		{
			name: "Atan2", pinned: "5a647187ea2dfee1", ours: Atan2, math: math.Atan2, exact: exactAtan2,
			spans: [][2]span{{between(-10, 10), between(-10, 10)}, {between(0, 1), between(1, 20)}, {anySize, anySize}},
		},
		{
			name: "Hypot", pinned: "bbc3e3bfb75e9ae4", ours: Hypot, math: math.Hypot,
			exact: func(x, y *big.Float) *big.Float { return sqrt(add(mul(x, x), mul(y, y))) },
			spans: [][2]span{
				{between(-10, 10), between(-10, 10)}, {sized(1000, 1023), sized(1000, 1023)},
				{sized(-1074, -1000), sized(-1074, -1000)}, {sized(-1074, 1023), sized(-1074, 1023)},
			},
		},
		{
			name: "Pow", pinned: "1e8ca3a2c0a60038", ours: Pow, math: math.Pow,
			exact: func(x, y *big.Float) *big.Float { return exactExp(mul(y, exactLog(x))) },
			spans: [][2]span{
				{between(0, 10), between(-5, 5)}, {between(0.1, 10), whole(-300, 300)},
				{between(0.98, 1.02), between(-30000, 30000)}, {sized(-1022, 1022), between(-1, 1)},
			},
		},
	}
}

// each visits n seeded arguments from each of f's spans.
func (f function) each(n int, visit func(x, y float64)) {
	for i, s := range f.spans {
		r := rand.New(rand.NewPCG(1, uint64(i)))
		for range n {
			visit(s[0](r), s[1](r))
		}
	}
}

// ulps is the error of got, in units of the last place of the true answer.
func ulps(got float64, exact *big.Float) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	return math.Abs(rounded(scaled(sub(num(got), exact), -max(exact.MantExp(nil)-53, -1074))))
}

func TestAnswersAreWithinTwoUlp(t *testing.T) {
	for _, f := range functions() {
		t.Run(f.name, func(t *testing.T) {
			var worst, worstX, worstY float64
			f.each(*samples, func(x, y float64) {
				if e := ulps(f.ours(x, y), f.exact(num(x), num(y))); e > worst {
					worst, worstX, worstY = e, x, y
				}
			})
			t.Logf("off by at most %.2f ulp, at (%v, %v)", worst, worstX, worstY)
			if worst > 2 {
				t.Fail()
			}
		})
	}
}

// Recorded matches depend on these bits. If this fails, mend the code.
func TestBitsNeverChange(t *testing.T) {
	for _, f := range functions() {
		h := fnv.New64a()
		f.each(2000, func(x, y float64) {
			h.Write(binary.BigEndian.AppendUint64(nil, math.Float64bits(f.ours(x, y))))
		})
		if got := fmt.Sprintf("%016x", h.Sum64()); got != f.pinned {
			t.Errorf("%s: the answers hash to %s, want %s", f.name, got, f.pinned)
		}
	}
}

func TestSpecialCasesAreThoseOfMath(t *testing.T) {
	var specials []float64
	for _, x := range []float64{0, 0.5, 1, 2, 3, 1e6 + 1, 1e300, math.MaxFloat64, 0x1p-1022, math.Inf(1), math.NaN()} {
		specials = append(specials, x, -x)
	}
	for _, f := range functions() {
		for _, x := range specials {
			for _, y := range specials {
				got, want := f.ours(x, y), f.math(x, y)
				if f.name == "Atan2" && x != 0 {
					want = math.Copysign(want, x) // math loses the sign when y/x underflows
				}
				if !alike(got, want) {
					t.Errorf("%s(%v, %v) = %v, but math gives %v", f.name, x, y, got, want)
				}
			}
		}
	}
}

// alike lets ordinary numbers differ by math's own error, and nothing else.
func alike(a, b float64) bool {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.IsNaN(a) && math.IsNaN(b)
	}
	return math.Signbit(a) == math.Signbit(b) && (a == b || math.Abs(a-b) < 1e-9*min(math.Abs(a), math.Abs(b)))
}

func TestWholeAnswersAreExact(t *testing.T) {
	check := func(call string, n int, got, want float64) {
		if got != want {
			t.Errorf("%s = %v for n = %d, want %v", call, got, n, want)
		}
	}
	for n := -1074; n < 1024; n++ {
		check("Exp2(n)", n, Exp2(float64(n)), math.Ldexp(1, n))
		check("Pow(2, n)", n, Pow(2, float64(n)), math.Ldexp(1, n))
		check("Log2(2ⁿ)", n, Log2(math.Ldexp(1, n)), float64(n))
		check("Cbrt(n³)", n, Cbrt(float64(n*n*n)), float64(n))
		check("Pow(n, 3)", n, Pow(float64(n), 3), float64(n*n*n))
		check("Hypot(3n, 4n)", n, Hypot(float64(3*n), float64(4*n)), math.Abs(float64(5*n)))
	}
	for n := range 23 {
		check("Pow(10, n)", n, Pow(10, float64(n)), math.Pow10(n))
		check("Log10(10ⁿ)", n, Log10(math.Pow10(n)), float64(n))
	}
}

func TestSincosIsSinAndCos(t *testing.T) {
	functions()[0].each(500, func(x, _ float64) {
		if sin, cos := Sincos(x); sin != Sin(x) || cos != Cos(x) {
			t.Errorf("Sincos(%v) = %v, %v, want %v, %v", x, sin, cos, Sin(x), Cos(x))
		}
	})
}

func TestAnglesClosestToAQuarterTurnKeepTheirPrecision(t *testing.T) {
	for _, x := range []float64{0x1.6c6cbc45dc8dep5, 0x1.39c6fd67805a7p18, 6381956970095103 * 0x1p797} {
		for quarters, got := range []float64{Sin(x), Cos(x)} {
			if e := ulps(got, exactSin(num(x), float64(quarters))); e > 2 {
				t.Errorf("at %x: off by %.2f ulp", x, e)
			}
		}
	}
}
