package picture

import "strconv"

// CoordinatePlane is graph paper for the default canvas, with numbered axes.
// Overlay it on a picture to see where things are.
func CoordinatePlane() Picture {
	const edge = 10
	var numbers, rules []Picture
	for n := -8; n <= 8; n += 2 {
		if n == 0 {
			continue
		}
		at := float64(n)
		rules = append(rules, Polyline(Point{at, -edge}, Point{at, edge}), Polyline(Point{-edge, at}, Point{edge, at}))
		if n%4 == 0 {
			number := Lettering(strconv.Itoa(n))
			numbers = append(numbers, number.Translated(at, -1), number.Translated(-1, at))
		}
	}
	axes := Overlay(Polyline(Point{-edge, 0}, Point{edge, 0}), Polyline(Point{0, -edge}, Point{0, edge}))
	return Overlay(
		Overlay(numbers...),
		axes.Colored(Gray.Lighter(0.4).Translucent(0.3)),
		Overlay(rules...).Colored(Gray.Translucent(0.7)),
	)
}
