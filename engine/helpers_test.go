package engine_test

import (
	"fmt"
	"strings"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

const (
	ms   = time.Millisecond
	rate = time.Second / 16
)

func key(k engine.Key) engine.Event { return engine.KeyPress{Key: k} }

// trace is a world that is its own history of calls.
type trace struct{ calls []string }

func (w *trace) Step(dt time.Duration) {
	w.calls = append(w.calls, fmt.Sprint("s", dt.Microseconds()))
}

func (w *trace) Handle(p engine.Player, e engine.Event) {
	w.calls = append(w.calls, fmt.Sprintf("%d%s", p, e.(engine.KeyPress).Key))
}

func (w *trace) Draw(engine.View) picture.Picture { return picture.Blank() }
func (w *trace) String() string                   { return strings.Join(w.calls, " ") }

func gameOf(start func(engine.Setup) engine.World) engine.Game {
	return engine.Game{Name: "test", MinPlayers: 1, MaxPlayers: 8, Start: start}
}

var traceGame = gameOf(func(engine.Setup) engine.World { return &trace{} })

// fataler is a *testing.T, a *testing.B or a *rapid.T.
type fataler interface {
	Helper()
	Fatal(args ...any)
}

func must(t fataler, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

func newLog(t fataler, g engine.Game, players int) *engine.Log {
	t.Helper()
	l, err := engine.NewLog(g, players, 1)
	must(t, err)
	return l
}

func traceAt(t fataler, l *engine.Log, now time.Duration) string {
	t.Helper()
	w, err := l.State(now)
	must(t, err)
	return w.(*trace).String()
}

func wantTrace(t fataler, l *engine.Log, now time.Duration, want string) {
	t.Helper()
	if got := traceAt(t, l, now); got != want {
		t.Fatal(fmt.Sprintf("at %v:\n got %s\nwant %s", now, got, want))
	}
}

// message is an event, or a ping if its key is empty.
type message struct {
	At     time.Duration
	Player engine.Player
	Key    engine.Key
}

func deliver(t fataler, l *engine.Log, messages ...message) {
	t.Helper()
	for _, m := range messages {
		if m.Key == "" {
			must(t, l.AddPing(m.At, m.Player))
		} else {
			must(t, l.AddEvent(m.At, m.Player, key(m.Key)))
		}
	}
}
