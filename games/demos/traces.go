package demos

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

func tracesGame() engine.Game {
	return engine.Game{
		Name: "traces", Version: 1, Title: "Traces",
		About:      "Every mouse leaves fading circles. Bots mirror yours.",
		Controls:   "Move the mouse.",
		MinPlayers: 1, MaxPlayers: 8,
		Width: 38, Height: 20,
		Start:  func(engine.Setup) engine.World { return &traces{} },
		NewBot: mirrorBot,
	}
}

const fadeTime = 2 * time.Second

type traces struct {
	dots []dot // oldest first
}

type dot struct {
	player engine.Player
	at     picture.Point
	age    time.Duration
}

func (w *traces) Step(dt time.Duration) {
	for i := range w.dots {
		w.dots[i].age += dt
	}
	w.dots = slices.DeleteFunc(w.dots, func(d dot) bool { return d.age >= fadeTime })
}

func (w *traces) Handle(p engine.Player, e engine.Event) {
	if move, ok := e.(engine.MouseMove); ok {
		w.dots = append(w.dots, dot{player: p, at: move.At})
	}
}

func (w *traces) Draw(engine.View) picture.Picture {
	if len(w.dots) == 0 {
		return picture.Lettering("Move the mouse").Colored(picture.Gray)
	}
	var circles []picture.Picture
	for _, d := range slices.Backward(w.dots) {
		faded := d.age.Seconds() / fadeTime.Seconds()
		color := d.player.Color().Translucent(faded * faded)
		circles = append(circles, picture.SolidCircle(1.2*math.Exp(-1.5*faded)).Colored(color).At(d.at))
	}
	return picture.Overlay(circles...)
}

// mirrorBot follows the first player's mouse in a mirror, a moment later, and
// wanders while that mouse is still.
func mirrorBot(me engine.Player, r *rand.Rand) engine.Bot {
	// No two bots have both the same mirror and the same delay.
	mirror := []picture.Point{{X: -1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: -1}}[me%3]
	delay := time.Duration((me+2)/3) * 400 * time.Millisecond
	var at picture.Point
	heading := 2 * math.Pi * r.Float64()

	return func(_ time.Duration, w engine.World) []engine.Event {
		if seen, ok := w.(*traces).firstMouse(delay); ok && me != 0 {
			at = picture.Point{X: mirror.X * seen.X, Y: mirror.Y * seen.Y}
			return []engine.Event{engine.MouseMove{At: at}}
		}
		heading += r.Float64() - 0.5
		if math.Abs(at.X) > 15 || math.Abs(at.Y) > 6.5 { // turn for home
			heading += 0.3 * math.Remainder(at.Scale(-1).Angle()-heading, 2*math.Pi)
		}
		at = at.Add(picture.Point{X: 0.6}.Rotate(heading))
		return []engine.Event{engine.MouseMove{At: at}}
	}
}

// firstMouse is where the first player's mouse was some time ago, if it was
// moving then.
func (w *traces) firstMouse(ago time.Duration) (picture.Point, bool) {
	for _, d := range slices.Backward(w.dots) {
		if d.player == 0 && d.age >= ago {
			return d.at, d.age < ago+500*time.Millisecond
		}
	}
	return picture.Point{}, false
}
