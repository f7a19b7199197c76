package picture

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/lsgame/lsgame/internal/scene"
)

// How pictures look is tested where they are drawn, in tui/internal/raster.

func TestNothingCanBeMadeOfBlank(t *testing.T) {
	changed := Blank().Colored(Red).Translated(1, 2).Rotated(1).Scaled(2, 2).Reflected(1).Clipped(1, 1)
	for _, p := range []Picture{changed, Overlay(), Overlay(Blank(), Picture{})} {
		if p != Blank() {
			t.Errorf("got %+v", p.root())
		}
	}
}

func TestAPictureNeverChanges(t *testing.T) {
	build := func(points []Point, layers []Picture) Picture {
		return Overlay(Polyline(points...), SolidPolygon(points...), ClosedCurve(points...), Overlay(layers...))
	}
	points, layers := []Point{{0, 0}, {1, 2}, {1, 2}, {3, 1}}, []Picture{Circle(1), Circle(2)}
	want := build(slices.Clone(points), slices.Clone(layers))
	got := build(points, layers)
	if points[2] != (Point{1, 2}) {
		t.Errorf("the caller's points became %v", points)
	}
	clear(points)
	clear(layers)
	_ = got.Colored(Red).Translated(1, 1)
	if !reflect.DeepEqual(got, want) {
		t.Error("the picture changed with its ingredients")
	}
}

func TestACurvePassesSmoothlyThroughItsPoints(t *testing.T) {
	points := []Point{{-8, 0}, {-7.5, 0.5}, {0, 6}, {0, 6}, {7, -2}, {1, -5}}
	for name, p := range map[string]Picture{"open": Curve(points...), "closed": ClosedCurve(points...)} {
		path := p.root().Points
		for _, point := range points {
			if !slices.Contains(path, scene.Point(point)) {
				t.Errorf("the %s curve misses %v", name, point)
			}
		}
		if p.root().Closed {
			path = append(slices.Clone(path), path[:2]...)
		}
		for i := 2; i < len(path); i++ {
			in, out := Point(path[i-1]).Sub(Point(path[i-2])), Point(path[i]).Sub(Point(path[i-1]))
			if !(in.Unit().Dot(out.Unit()) > math.Cos(0.35)) {
				t.Errorf("the %s curve has a corner at %v", name, path[i-1])
			}
		}
	}
}

func TestACurveOfFewPointsIsStraight(t *testing.T) {
	for _, points := range [][]Point{{}, {{1, 1}}, {{1, 1}, {4, 2}}} {
		if !reflect.DeepEqual(Curve(points...), Polyline(points...)) {
			t.Errorf("through %v it is %v", points, Curve(points...).root().Points)
		}
	}
}

func TestColorsMix(t *testing.T) {
	c := Color{200, 100, 0, 100}
	for name, pair := range map[string][2]Color{
		"mixed":       {c.Mixed(Color{0, 200, 40, 200}, 0.25), {150, 125, 10, 125}},
		"lighter":     {c.Lighter(0.2), {211, 131, 51, 100}},
		"darker":      {c.Darker(0.25), {150, 75, 0, 100}},
		"translucent": {c.Translucent(0.75), {200, 100, 0, 25}},
		"too much":    {c.Mixed(Blue, math.Inf(1)), Blue},
		"too little":  {c.Mixed(Blue, -1), c},
		"NaN":         {c.Mixed(Blue, math.NaN()), c},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
}
