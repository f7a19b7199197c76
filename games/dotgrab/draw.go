package dotgrab

import (
	"fmt"
	"math"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

var (
	floorColor = picture.RGB(16, 14, 30)
	fenceColor = picture.RGB(74, 66, 112)
	starColor  = picture.RGB(255, 214, 110)
)

// Draw shows the field, with words on top of grabbers on top of dots.
func (w *world) Draw(v engine.View) picture.Picture {
	var words, grabbers []picture.Picture
	for i := range w.grabbers {
		g, p := &w.grabbers[i], engine.Player(i)
		if g.away {
			continue
		}
		grabbers = append(grabbers, w.drawGrabber(g, p.Color()))
		if w.clock < g.enteredAt+readyTime {
			words = append(words, picture.Lettering(v.Names[p]).Colored(p.Color()).At(g.at).Translated(0, 2))
		}
	}
	left := (readyTime + raceTime - max(w.clock, readyTime)).Seconds()
	clock := picture.Lettering(fmt.Sprintf("%.0f", math.Ceil(left))).Translated(0, height/2)
	return picture.Overlay(clock, picture.Overlay(words...), picture.Overlay(grabbers...), w.drawDots(), scenery)
}

func (w *world) drawGrabber(g *grabber, color picture.Color) picture.Picture {
	mouth := 0.6
	if w.clock < g.ateAt+100*time.Millisecond {
		mouth = 0.1
	}
	return picture.SolidSector(radius, mouth, 2*math.Pi-mouth).Colored(color).Rotated(g.facing.Angle()).At(g.at)
}

func (w *world) drawDots() picture.Picture {
	var dots []picture.Picture
	for x := range columns {
		for y, worth := range w.field.worth[x] {
			switch at := (spot{x, y}).at(); worth {
			case dot:
				dots = append(dots, picture.SolidCircle(0.4).At(at))
			case star:
				dots = append(dots, picture.SolidCircle(0.8).Colored(starColor).At(at))
			}
		}
	}
	return picture.Overlay(dots...)
}

var scenery = picture.Overlay(
	picture.SolidRectangle(width, height).Colored(floorColor),
	picture.SolidRectangle(width+2*fence, height+2*fence).Colored(fenceColor),
)
