package snake

import (
	"fmt"
	"math"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

var (
	floorColor = picture.RGB(14, 17, 28)
	tileColor  = picture.RGB(19, 23, 37)
	wallColor  = picture.RGB(58, 68, 104)
)

// Draw shows the field, with words on top of sparks on top of snakes.
func (w *world) Draw(v engine.View) picture.Picture {
	var words, sparks, snakes, beams []picture.Picture
	for i := range w.snakes {
		s, p := &w.snakes[i], engine.Player(i)
		if len(s.trail) == 0 {
			continue
		}
		snakes = append(snakes, w.drawSnake(s, p.Color()))
		if !s.alive {
			sparks = append(sparks, drawCrash(s, p.Color(), w.clock-s.diedAt))
		} else if w.phase <= moving {
			beams = append(beams, drawBeam(s, p.Color()))
		}
		if w.phase == ready {
			words = append(words, drawName(s, p, v))
			if p == v.Player && !v.Watching {
				beams = append(beams, drawHalo(s, p.Color(), w.clock))
			}
		}
	}
	return picture.Overlay(
		w.drawNews(v), picture.Overlay(words...), picture.Overlay(sparks...),
		picture.Overlay(snakes...), walls, picture.Overlay(beams...), floor,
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

func (w *world) drawSnake(s *snake, color picture.Color) picture.Picture {
	last := len(s.trail) - 1
	head := s.head().centre()
	if s.alive && w.phase == moving { // slide into the newest cell
		toGo := float64(w.alarm-w.clock) / float64(w.moveTime())
		head = head.Sub(s.heading.times(toGo))
	}
	if !s.alive {
		color = color.Darker(min(0.5, (w.clock - s.diedAt).Seconds()))
	}

	parts := []picture.Picture{stretch(head, head).Colored(color.Lighter(0.6))}
	for i, from := last-1, head; i >= 0; i-- {
		const glowLength = 10
		glow := max(0, 1-float64(last-i)/glowLength)
		shade := 0.15 + 0.15*float64(i/2%2) // stripes
		to := s.trail[i].centre()
		parts = append(parts, stretch(from, to).Colored(color.Darker(shade).Mixed(color.Lighter(0.2), glow)))
		from = to
	}
	return picture.Overlay(parts...)
}

// drawBeam lights the way that a snake is about to go, so a turn shows at once.
func drawBeam(s *snake, color picture.Color) picture.Picture {
	var beam []picture.Picture
	at, way := s.head(), s.heading
	for i, faint := range []float64{0.75, 0.84, 0.92} {
		if i < len(s.turns) {
			way = s.turns[i]
		}
		beam = append(beam, stretch(at.centre(), at.next(way).centre()).Colored(color.Translucent(faint)))
		at = at.next(way)
	}
	return picture.Overlay(beam...).Clipped(columns, rows)
}

// drawHalo sends ripples in towards the viewer's own snake.
func drawHalo(s *snake, color picture.Color, clock time.Duration) picture.Picture {
	_, t := math.Modf(1.5 * clock.Seconds())
	ring := picture.ThickCircle(0.6, 6-4.5*t).Colored(color.Translucent(1 - t))
	return ring.At(s.trail[1].centre()).Clipped(columns, rows)
}

func drawName(s *snake, p engine.Player, v engine.View) picture.Picture {
	at := s.head().centre().Add(s.heading.times(2))
	if s.heading.y == 0 {
		at = s.head().centre().Add(up.times(2))
	}
	label := picture.Lettering(v.Names[p]).Colored(p.Color().Lighter(0.3)).At(at)
	if p != v.Player || v.Watching {
		return label
	}
	further := up
	if s.heading == down {
		further = down
	}
	return picture.Overlay(label, picture.Lettering("> YOU <").At(at.Add(further.times(1))))
}

// drawCrash marks the spot, and throws sparks from it for a moment.
func drawCrash(s *snake, color picture.Color, age time.Duration) picture.Picture {
	parts := []picture.Picture{picture.Lettering("><").At(s.head().centre())}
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

// drawNews names the round in the top wall, and says how it ended once the
// sparks have been seen.
func (w *world) drawNews(v engine.View) picture.Picture {
	title := picture.Lettering(fmt.Sprintf("ROUND %d", w.round)).Translated(0, (rows+1)/2.0)
	switch {
	case w.phase == ready:
		fuse := 12 * float64(w.alarm-w.clock) / float64(readyTime)
		return picture.Overlay(title, picture.Lettering("GET READY"),
			picture.SolidRectangle(fuse, 1).Colored(wallColor))
	case w.phase == moving || w.alarm-w.clock > crashTime-700*time.Millisecond:
		return title
	}

	news, color := "Nobody wins the round", picture.Gray
	for p, s := range w.snakes {
		if s.alive {
			news, color = v.Names[p]+" wins the round", engine.Player(p).Color()
		}
	}
	if w.present() < 2 {
		news = "Everyone else has left"
	}
	// Keep clear of the last crash.
	height := 5.0
	for _, s := range w.snakes {
		if len(s.trail) > 0 && !s.alive && s.diedAt == w.alarm-crashTime && s.head().y > rows/2 {
			height = -5
		}
	}
	banner := picture.Overlay(
		picture.Lettering(news),
		picture.SolidRectangle(20, 2).Colored(floorColor.Mixed(color, 0.15)),
		picture.SolidRectangle(21, 3).Colored(color),
	)
	return picture.Overlay(title, banner.Translated(0, height))
}

var walls = picture.Overlay(
	picture.SolidRectangle(columns+2, 1).Translated(0, (rows+1)/2.0),
	picture.SolidRectangle(columns+2, 1).Translated(0, -(rows+1)/2.0),
	picture.SolidRectangle(1, rows).Translated((columns+1)/2.0, 0),
	picture.SolidRectangle(1, rows).Translated(-(columns+1)/2.0, 0),
).Colored(wallColor)

// The floor is chequered, which helps the eye to judge a gap.
var floor = func() picture.Picture {
	var tiles []picture.Picture
	for x := range columns {
		for y := x % 2; y < rows; y += 2 {
			tiles = append(tiles, picture.SolidRectangle(1, 1).At(cell{x, y}.centre()))
		}
	}
	return picture.Overlay(
		picture.Overlay(tiles...).Colored(tileColor),
		picture.SolidRectangle(columns, rows).Colored(floorColor),
	)
}()
