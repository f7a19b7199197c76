package tanks

import (
	"time"

	"github.com/lsgame/lsgame/engine/picture"
)

var scorch = picture.SolidCircle(0.9).Colored(picture.Black.Translucent(0.7))

func drawShell(s shell) picture.Picture {
	color := s.owner.Color()
	return picture.Overlay(
		picture.SolidCircle(0.33).Colored(color.Lighter(0.7)).At(s.at),
		picture.ThickPolyline(0.3, s.at, s.at.Sub(s.way)).Colored(color.Translucent(0.4)),
	)
}

// frameOf is how far an effect has got, from 0 to 1. It moves in a few jumps,
// like a flip book, because a terminal pays for every cell that changes.
func frameOf(age, length time.Duration) float64 {
	return float64(age.Truncate(70*time.Millisecond)) / float64(length)
}

// drawBlast is a flash that opens into a ring of fire.
func drawBlast(b blast, age time.Duration) picture.Picture {
	t := frameOf(age, 280*time.Millisecond)
	if t >= 1 {
		return picture.Blank()
	}
	return fireball(blastReach-tankRadius, t).At(b.at)
}

func fireball(radius, t float64) picture.Picture {
	outer := radius * (1 - 0.5*(1-t)*(1-t))
	thickness := outer * (1 - t)
	flame := picture.Yellow.Mixed(picture.Red, 0.2+t).Translucent(0.8 * t)
	return picture.Overlay(
		picture.SolidCircle(radius*max(0, 0.38-0.6*t)).Colored(picture.Yellow.Lighter(0.8-t)),
		picture.ThickCircle(thickness, outer-thickness/2).Colored(flame),
	)
}

// drawDestruction throws pieces of a tank out of a larger fireball.
func drawDestruction(at picture.Point, color picture.Color, age time.Duration) picture.Picture {
	t := frameOf(age, 630*time.Millisecond)
	if t >= 1 {
		return picture.Blank()
	}
	var parts []picture.Picture
	for i := range 10 {
		flown := picture.Point{X: 1}.Rotate(2.4 * float64(i)).Scale((1 - (1-t)*(1-t)) * float64(3+i%3))
		parts = append(parts, picture.SolidRectangle(0.5, 0.5).Colored(color.Translucent(t*t)).At(flown))
	}
	return picture.Overlay(picture.Overlay(parts...), fireball(3, t)).At(at)
}
