package picture_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/lsgame/lsgame/engine/picture"
)

func TestPointsMeasureAndTurn(t *testing.T) {
	p := picture.Point{X: 3, Y: 4}
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"Length", p.Length(), 5},
		{"Distance", p.Distance(picture.Point{X: -2, Y: -8}), 13},
		{"Dot", p.Dot(picture.Point{X: 2, Y: -1}), 2},
		{"Angle", picture.Point{Y: -2}.Angle(), -math.Pi / 2},
		{"Unit", p.Unit().Distance(picture.Point{X: 0.6, Y: 0.8}), 0},
		{"Unit of a tiny point", p.Scale(1e-200).Unit().Length(), 1},
		{"Unit of zero", picture.Point{}.Unit().Length(), 0},
		{"Rotate", p.Rotate(math.Pi / 2).Distance(picture.Point{X: -4, Y: 3}), 0},
	} {
		if !(math.Abs(c.got-c.want) < 1e-15) {
			t.Errorf("%s: got %v, want %v", c.name, c.got, c.want)
		}
	}
}

// Fused, this step would end 2⁻⁶⁰ from the origin. Only a processor that fuses,
// such as arm64, can fail the test.
func TestMotionIsNeverFused(t *testing.T) {
	for _, speed := range []float64{1 + 0x1p-30, -1 - 0x1p-30} {
		start := picture.Point{X: -1 - 0x1p-29, Y: -1 - 0x1p-29}
		if end := start.Add(picture.Point{X: speed, Y: speed}.Scale(speed)); end != (picture.Point{}) {
			t.Errorf("ended at %v", end)
		}
	}
}

func ExamplePoint() {
	var ship picture.Point
	heading, speed, seconds := math.Pi/6, 4.0, 0.5
	ship = ship.Add(picture.Point{X: speed}.Rotate(heading).Scale(seconds))
	fmt.Printf("%.2f\n", ship)
	// Output: {1.73 1.00}
}
