package engine_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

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

func TestAnswersAreThoseOfCodeWorld(t *testing.T) {
	data, err := os.ReadFile("testdata/conformance/schedules.jsonl")
	must(t, err)
	answers := 0
	for i, line := range strings.Split(strings.TrimSpace(string(data)), "\n") {
		var schedule struct {
			Players int
			Ops     []struct {
				Op, Trace string
				Player    engine.Player
				US        int64
				Key       engine.Key
			}
		}
		must(t, json.Unmarshal([]byte(line), &schedule))
		l := newLog(t, traceGame, schedule.Players)
		for _, op := range schedule.Ops {
			switch at := time.Duration(op.US) * time.Microsecond; op.Op {
			case "event":
				must(t, l.AddEvent(at, op.Player, engine.KeyPress{Key: op.Key}))
			case "ping":
				must(t, l.AddPing(at, op.Player))
			case "state":
				answers++
				if got := traceAt(t, l, at); got != op.Trace {
					t.Errorf("line %d, at %v:\n got %s\nwant %s", i+1, at, got, op.Trace)
				}
			}
		}
	}
	if answers != 236 {
		t.Errorf("checked %d answers, want 236", answers)
	}
}
