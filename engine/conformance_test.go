package engine_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lsgame/lsgame/engine"
)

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
