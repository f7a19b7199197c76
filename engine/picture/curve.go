package picture

import "slices"

// Curve is a smooth line through points.
func Curve(points ...Point) Picture { return ThickCurve(0, points...) }

// ThickCurve is a [Curve] with a thickness.
func ThickCurve(thickness float64, points ...Point) Picture {
	return ThickPolyline(thickness, smoothed(points, false)...)
}

// ClosedCurve is a [Curve] that returns smoothly to its first point.
func ClosedCurve(points ...Point) Picture { return ThickClosedCurve(0, points...) }

// ThickClosedCurve is a [ClosedCurve] with a thickness.
func ThickClosedCurve(thickness float64, points ...Point) Picture {
	return ThickPolygon(thickness, smoothed(points, true)...)
}

// SolidClosedCurve is a filled [ClosedCurve].
func SolidClosedCurve(points ...Point) Picture { return SolidPolygon(smoothed(points, true)...) }

// linesPerSpan is enough that no terminal shows the corners.
const linesPerSpan = 16

// smoothed joins each point to the next with a cubic Bézier curve, cut into
// short lines. A span's handles are a third of its own length, so it neither
// loops nor overshoots when its neighbours are much longer.
func smoothed(points []Point, closed bool) []Point {
	points = slices.Compact(slices.Clone(points))
	if last := len(points) - 1; closed && last > 0 && points[0] == points[last] {
		points = points[:last]
	}
	n := len(points)
	if n < 3 {
		return points
	}
	spans, at := n, func(i int) Point { return points[(i+n)%n] }
	if !closed {
		spans, at = n-1, func(i int) Point { return points[min(max(i, 0), n-1)] }
	}
	heading := func(i int) Point {
		in, out := at(i).Sub(at(i-1)), at(i+1).Sub(at(i))
		return in.Unit().Add(out.Unit()).Unit()
	}

	out := make([]Point, 0, spans*linesPerSpan+1)
	for i := range spans {
		from, to := at(i), at(i+1)
		reach := from.Distance(to) / 3
		leave, arrive := from.Add(heading(i).Scale(reach)), to.Sub(heading(i+1).Scale(reach))
		for line := range linesPerSpan {
			out = append(out, bezier(from, leave, arrive, to, float64(float64(line)/linesPerSpan)))
		}
	}
	if !closed {
		out = append(out, points[n-1])
	}
	return out
}

func bezier(a, b, c, d Point, t float64) Point {
	along := func(p, q Point) Point { return p.Add(q.Sub(p).Scale(t)) }
	a, b, c = along(a, b), along(b, c), along(c, d)
	return along(along(a, b), along(b, c))
}
