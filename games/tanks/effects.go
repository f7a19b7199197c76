package tanks

import (
	"time"

	"github.com/lsgame/lsgame/engine/picture"
)

var scorch = picture.SolidCircle(0.9).Colored(picture.Black.Translucent(0.75))

// drawShell has a tail in its owner's colour, and turns red before it explodes.
func drawShell(s shell, age time.Duration) picture.Picture {
	color := s.owner.Color()
	tip := color.Lighter(0.75)
	if age > fuseTime-300*time.Millisecond {
		tip = flames[2]
	}
	return picture.Overlay(
		picture.SolidCircle(0.36).Colored(tip).At(s.at),
		picture.ThickPolyline(0.35, s.at, s.at.Sub(s.way.Scale(1.2))).Colored(color.Translucent(0.3)),
	)
}

// frameOf is how far an effect has got, from 0 to 1. It moves in a few jumps,
// like a flip book, because a terminal pays for every cell that changes.
func frameOf(age, length time.Duration) float64 {
	return float64(age.Truncate(70*time.Millisecond)) / float64(length)
}

func drawBlast(b blast, age time.Duration) picture.Picture {
	t := frameOf(age, 280*time.Millisecond)
	if t >= 1 {
		return picture.Blank()
	}
	return fireball(blastReach-tankRadius, t).At(b.at)
}

// flames go from hot to cold.
var flames = []picture.Color{
	picture.RGB(255, 250, 215), picture.RGB(255, 205, 70), picture.RGB(255, 120, 35), picture.RGB(196, 44, 62),
}

// fireball grows, and burns out from its hottest flame to its coldest.
func fireball(radius, t float64) picture.Picture {
	radius *= 1 - 0.4*(1-t)*(1-t)
	var layers []picture.Picture
	for i, flame := range flames {
		size := (float64(i+2)/5 - t) / (1 - t)
		if size > 0 {
			layers = append(layers, picture.SolidCircle(radius*size).Colored(flame.Translucent(t*t)))
		}
	}
	return picture.Overlay(layers...)
}

// drawDestruction throws pieces of a tank out of a larger fireball.
func drawDestruction(at picture.Point, color picture.Color, age time.Duration) picture.Picture {
	t := frameOf(age, 630*time.Millisecond)
	if t >= 1 {
		return picture.Blank()
	}
	var parts []picture.Picture
	for i := range 10 {
		flown := picture.Point{X: (1 - (1-t)*(1-t)) * float64(4+i%3)}.Rotate(2.4 * float64(i))
		parts = append(parts, picture.SolidRectangle(0.5, 0.5).Colored(color.Translucent(t*t)).At(flown))
	}
	return picture.Overlay(picture.Overlay(parts...), fireball(3.2, t)).At(at)
}
