package engine_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

func wantError(t *testing.T, err, kind error, words ...string) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got %v, want %v", err, kind)
	}
	for _, w := range words {
		if !strings.Contains(err.Error(), w) {
			t.Errorf("%q is missing from: %v", w, err)
		}
	}
}

func TestARefusedCallLeavesTheLogAsItWas(t *testing.T) {
	ask := func(l *engine.Log, now time.Duration) error { _, err := l.State(now); return err }
	for name, c := range map[string]struct {
		call func(*engine.Log) error
		want error
	}{
		"an event in the past":  {func(l *engine.Log) error { return l.AddEvent(29*ms, 1, key("X")) }, engine.ErrTimeWentBack},
		"a ping in the past":    {func(l *engine.Log) error { return l.AddPing(9*ms, 0) }, engine.ErrTimeWentBack},
		"a negative time":       {func(l *engine.Log) error { return l.AddPing(-1, 0) }, engine.ErrTimeWentBack},
		"a seat too many":       {func(l *engine.Log) error { return l.AddEvent(time.Hour, 2, key("X")) }, engine.ErrUnknownPlayer},
		"a negative seat":       {func(l *engine.Log) error { return l.AddPing(time.Hour, -1) }, engine.ErrUnknownPlayer},
		"no event":              {func(l *engine.Log) error { return l.AddEvent(time.Hour, 0, nil) }, engine.ErrBadEvent},
		"a query about history": {func(l *engine.Log) error { return ask(l, 10*ms-1) }, engine.ErrBeforeHorizon},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLog(t, traceGame, 2)
			deliver(t, l, message{10 * ms, 0, "A"}, message{30 * ms, 1, "B"})
			wantError(t, c.call(l), c.want)
			if l.Horizon() != 10*ms {
				t.Errorf("the horizon moved to %v", l.Horizon())
			}
			deliver(t, l, message{20 * ms, 0, "C"}, message{30 * ms, 1, ""})
			wantTrace(t, l, 40*ms, "s10000 0A s10000 0C s10000 1B s10000")
		})
	}
}

func TestAGameThatCannotBePlayedIsRefusedWithTheMend(t *testing.T) {
	for words, spoil := range map[string]func(*engine.Game){
		"no Start":           func(g *engine.Game) { g.Start = nil },
		"Start returned nil": func(g *engine.Game) { g.Start = func(engine.Setup) engine.World { return (*trace)(nil) } },
		"its Rate is -1ns":   func(g *engine.Game) { g.Rate = -1 },
		"MaxPlayers is 9":    func(g *engine.Game) { g.MaxPlayers = 9 },
		"MaxPlayers is 0":    func(g *engine.Game) { g.MaxPlayers = 0 },
		"takes 3 to 8":       func(g *engine.Game) { g.MinPlayers = 3 },
		"takes 1 to 1":       func(g *engine.Game) { g.MaxPlayers = 1 },
	} {
		g := traceGame
		spoil(&g)
		_, err := engine.NewLog(g, 2, 1)
		wantError(t, err, engine.ErrBadGame, words)
	}
}

func TestAStartThatGivesOneWorldTwiceIsRefused(t *testing.T) {
	only := &trace{}
	_, err := newLog(t, gameOf(func(engine.Setup) engine.World { return only }), 1).State(0)
	wantError(t, err, engine.ErrBadGame, "same world twice")
}

func TestStartIsToldThePlayersAndTheVersion(t *testing.T) {
	var got engine.Setup
	g := gameOf(func(s engine.Setup) engine.World { got = s; return &trace{} })
	g.Version = 7
	if newLog(t, g, 3); got.Players != 3 || got.Version != 7 {
		t.Errorf("got %+v", got)
	}
}

// fragile breaks on a key, or when its fuse has burnt down.
type fragile struct {
	fuse  time.Duration
	units []struct{ mailbox any }
}

func (w *fragile) Draw(engine.View) picture.Picture { return picture.Blank() }

func (w *fragile) Step(dt time.Duration) {
	if w.fuse -= dt; w.fuse <= 0 {
		panic("boom\x1b[2J")
	}
}

func (w *fragile) Handle(p engine.Player, e engine.Event) {
	if e == key("C") {
		w.units = append(w.units, struct{ mailbox any }{make(chan int)})
	}
	w.reachFor(p)
}

func (w *fragile) reachFor(p engine.Player) { _ = w.units[p] }

var fragileGame = gameOf(func(engine.Setup) engine.World { return &fragile{fuse: time.Second} })

func TestAPanicEndsTheMatchWithTheTimeTheEventAndTheGamesOwnStack(t *testing.T) {
	l := newLog(t, fragileGame, 2)
	deliver(t, l, message{300 * ms, 1, "X"})
	_, err := l.State(400 * ms)
	wantError(t, err, engine.ErrPanic, "Handle at match time 300ms", `player 1's engine.KeyPress{Key:"X"}`,
		"index out of range", "(*fragile).reachFor", "(*fragile).Handle", "log_test.go:")
	if strings.Contains(err.Error(), "timeline") {
		t.Errorf("the engine's frames are in the stack: %v", err)
	}
	_, again := l.State(0)
	for _, later := range []error{again, l.AddPing(time.Second, 0), l.AddEvent(time.Second, 0, key("A"))} {
		wantError(t, later, err)
	}
}

func TestAPanicIsCaughtWhileSettlingAndStarting(t *testing.T) {
	err := newLog(t, fragileGame, 1).AddPing(time.Minute, 0)
	wantError(t, err, engine.ErrPanic, "Step at match time 1s: boom[2J")

	_, err = engine.NewLog(gameOf(func(engine.Setup) engine.World { panic("no") }), 1, 1)
	wantError(t, err, engine.ErrPanic, "Start at match time 0s: no")
}

func TestAWorldThatCannotBeSavedIsRefusedAsSoonAsThatShows(t *testing.T) {
	type chatty struct {
		trace
		inbox chan string
	}
	_, err := engine.NewLog(gameOf(func(engine.Setup) engine.World { return &chatty{inbox: nil} }), 1, 1)
	wantError(t, err, engine.ErrUnsavable, "world.inbox is a channel")

	l := newLog(t, fragileGame, 1)
	deliver(t, l, message{ms, 0, "C"})
	_, err = l.State(ms)
	wantError(t, err, engine.ErrUnsavable, "world.units[].mailbox is a channel")
}

func TestChangingTheAnswerOfStateHasNoLastingEffect(t *testing.T) {
	l := newLog(t, traceGame, 1)
	for _, now := range []time.Duration{0, rate, rate, rate + ms} {
		w, err := l.State(now)
		must(t, err)
		clear(w.(*trace).calls)
		w.Handle(0, key("X"))
	}
	wantTrace(t, l, 2*rate, "s62500 s62500")
}

func TestAnAnimationMayBeAClosure(t *testing.T) {
	var asked float64
	l := newLog(t, engine.Animation("a", func(seconds float64) picture.Picture { asked = seconds; return picture.Blank() }), 1)
	w, err := l.State(1500 * ms)
	must(t, err)
	if w.Draw(engine.View{}); asked != 1.5 {
		t.Errorf("the frame was drawn for %v s, want 1.5", asked)
	}
}
