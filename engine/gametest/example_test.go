package gametest_test

import (
	"testing"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/gametest"
	"github.com/lsgame/lsgame/engine/picture"
)

// lift rises faster each time that anyone presses Up.
type lift struct {
	speed  int
	height time.Duration
}

func (w *lift) Step(dt time.Duration) { w.height += dt * time.Duration(w.speed) }

func (w *lift) Handle(_ engine.Player, e engine.Event) {
	if e == (engine.KeyPress{Key: engine.KeyUp}) {
		w.speed++
	}
}

func (w *lift) Draw(engine.View) picture.Picture {
	return picture.SolidRectangle(2, 3).Translated(0, w.height.Seconds())
}

var liftGame = engine.Game{
	Name: "lift", MinPlayers: 1, MaxPlayers: 4,
	Start: func(engine.Setup) engine.World { return &lift{} },
}

var t *testing.T // in a real test, the argument of the test function

func ExampleCheck() {
	gametest.Check(t, liftGame)
}

func ExamplePlay() {
	m := gametest.Play(t, liftGame, 2, 1)
	m.Send(1, engine.KeyPress{Key: engine.KeyUp})
	m.Wait(3 * time.Second)
	if got := m.World().(*lift).height; got != 3*time.Second {
		t.Errorf("the lift is at %v", got)
	}
}
