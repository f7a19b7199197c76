package demos

import (
	"math"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

func smiley() engine.Game {
	eye := picture.SolidCircle(1.5)
	mouth := picture.ThickArc(1.5, 5.5, -0.9*math.Pi, -0.1*math.Pi)
	face := picture.Overlay(eye.Translated(-3.5, 3), eye.Translated(3.5, 3), mouth)
	head := picture.SolidCircle(9.5)

	g := engine.Drawing("smiley", picture.Overlay(face.Colored(picture.Black), head.Colored(picture.Yellow)))
	g.Version, g.Title, g.About = 1, "Smiley", "A still picture: the smallest program there is."
	return g
}
