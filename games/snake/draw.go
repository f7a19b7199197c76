package snake

import (
	"math"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

// Draw shows the field, with words on top of sparks on top of snakes.
func (w *world) Draw(v engine.View) picture.Picture {
	var words, sparks, snakes, lights []picture.Picture
	for i := range w.snakes {
		s, p := &w.snakes[i], engine.Player(i)
		if len(s.trail) == 0 {
			continue
		}
		snakes = append(snakes, w.drawSnake(s, p.Color()))
		if !s.alive {
			sparks = append(sparks, drawCrash(s, p.Color(), w.clock-s.diedAt))
		} else if w.phase <= moving {
			lights = append(lights, drawBeam(s, p.Color()))
		}
		if w.phase == ready {
			mine := p == v.Player && !v.Watching
			words = append(words, w.drawName(s, v.Names[p], p.Color(), mine))
			if mine {
				lights = append(lights, drawHalo(s, p.Color(), w.clock))
			}
		}
	}
	return picture.Overlay(
		w.drawNews(v), picture.Overlay(words...), picture.Overlay(sparks...),
		picture.Overlay(snakes...), walls, picture.Overlay(lights...), floor,
	)
}

// centre is where a cell lies on the canvas.
func (c cell) centre() picture.Point {
	return picture.Point{X: float64(c.x) - (columns-1)/2.0, Y: float64(c.y) - (rows-1)/2.0}
}

func (d direction) times(length float64) picture.Point {
	return picture.Point{X: float64(d.x), Y: float64(d.y)}.Scale(length)
}

// stretch is a piece of snake between two points in line. It stops just short
// of a cell's top and right edges, which parts neighbouring trails on a screen
// large enough to show the gap.
func stretch(from, to picture.Point) picture.Picture {
	const gap = 0.2
	middle := from.Add(to).Scale(0.5)
	return picture.SolidRectangle(math.Abs(to.X-from.X)+1-gap, math.Abs(to.Y-from.Y)+1-gap).
		Translated(middle.X-gap/2, middle.Y-gap/2)
}

// drawSnake is striped, and glows towards the head until it crashes.
func (w *world) drawSnake(s *snake, color picture.Color) picture.Picture {
	head := s.head().centre()
	if s.alive && w.phase == moving { // slide into the newest cell
		toGo := float64(w.alarm-w.clock) / float64(w.moveTime())
		head = head.Sub(s.heading.times(math.Floor(4*toGo) / 4))
	}
	faded := 0.0
	if !s.alive {
		faded = min(0.35, (w.clock - s.diedAt).Seconds())
	}

	parts := []picture.Picture{drawEyes(s.heading).At(head), stretch(head, head).Colored(color.Lighter(0.85))}
	last := len(s.trail) - 1
	for i, from := last-1, head; i >= 0; i-- {
		const glowLength = 8
		glow := max(0, 1-float64(last-i)/glowLength)
		stripe := 0.05 + 0.17*float64(i/2%2)
		shade := color.Darker(stripe*(1-glow) + faded)
		if s.alive && glow > 0.5 {
			shade = color.Lighter(glow - 0.5)
		}
		to := s.trail[i].centre()
		parts = append(parts, stretch(from, to).Colored(shade))
		from = to
	}
	return picture.Overlay(parts...)
}

func drawEyes(heading direction) picture.Picture {
	eye, side := picture.SolidCircle(0.13).Colored(picture.Black), direction{heading.y, heading.x}
	return picture.Overlay(eye.At(side.times(0.25)), eye.At(side.times(-0.25))).Translated(-0.125, -0.125)
}

// drawBeam lights the way that a snake is about to go, so a turn shows at once.
func drawBeam(s *snake, color picture.Color) picture.Picture {
	var beam []picture.Picture
	at, way := s.head(), s.heading
	for i, faint := range []float64{0.8, 0.88, 0.94} {
		if i < len(s.turns) {
			way = s.turns[i]
		}
		at = at.next(way)
		beam = append(beam, stretch(at.centre().Sub(way.times(0.2)), at.centre()).Colored(color.Translucent(faint)))
	}
	return picture.Overlay(beam...)
}

// drawHalo sends ripples in towards the viewer's own snake.
func drawHalo(s *snake, color picture.Color, clock time.Duration) picture.Picture {
	_, t := math.Modf(1.5 * clock.Seconds())
	return picture.ThickCircle(0.6, 5-3.5*t).Colored(color.Translucent(1 - 0.7*t)).At(s.trail[1].centre())
}

// drawName puts neighbours' names on different lines, where long ones fit.
func (w *world) drawName(s *snake, name string, color picture.Color, mine bool) picture.Picture {
	lane := s.head().x * w.present() / columns
	at := s.head().centre().Add(up.times(float64(2 + 2*(lane%2))))
	if s.heading != up {
		at = s.head().centre().Add(up.times(2))
	}
	if mine {
		name = "> " + name + " <"
	}
	return picture.Lettering(name).Colored(color.Lighter(0.3)).At(at)
}

// drawCrash marks the spot, and throws sparks from it for a moment.
func drawCrash(s *snake, color picture.Color, age time.Duration) picture.Picture {
	parts := []picture.Picture{
		picture.Lettering("><").At(s.head().centre()),
		picture.SolidRectangle(1, 1).Colored(crashColor).At(s.head().centre()),
	}
	if t := age.Seconds() / 0.8; t < 1 {
		spot := s.head().centre().Add(s.heading.times(0.5))
		flown := 1 - (1-t)*(1-t)
		for i := range 14 {
			spark := picture.SolidRectangle(0.5, 0.5).Colored(picture.White.Mixed(color, 2*t).Translucent(t * t))
			reach := flown * float64(3+i%3)
			sin, cos := math.Sincos(2.4 * float64(i))
			parts = append(parts, spark.Translated(spot.X+reach*cos, spot.Y+reach*sin))
		}
		flash := picture.White.Mixed(color, 3*t).Translucent(1.6 * t)
		parts = append(parts, picture.SolidCircle(0.8+2*flown).Colored(flash).At(spot))
	}
	return picture.Overlay(parts...)
}
