package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/timeline"
)

const (
	frame = time.Second / 60
	// tries is how often in a row a call must be slow. A busy machine or the
	// garbage collector may hold up any one call, but not all of them.
	tries = 8
)

// stopwatch times a game's calls.
type stopwatch struct{ steps []time.Duration }

// time makes a call, and fails if it cannot be done within a frame.
func (w *stopwatch) time(method string, at time.Duration, call, undo func()) error {
	best := time.Duration(math.MaxInt64)
	for range tries {
		began := time.Now()
		if err := timeline.Guard(method, at, call); err != nil {
			return err
		}
		if best = min(best, time.Since(began)); best <= frame {
			if method == "Step" {
				w.steps = append(w.steps, best)
			}
			return nil
		}
		undo()
	}
	return fmt.Errorf("%w: %s at match time %v takes %v, and a whole frame has only %v; give it less to do",
		ErrSlow, method, at, rounded(best), rounded(frame))
}

// warning is empty unless the usual step is too slow for a rollback to fit in a
// frame. That depends on the machine, so it is no failure.
func (w *stopwatch) warning(g engine.Game) string {
	if len(w.steps) == 0 {
		return ""
	}
	slices.Sort(w.steps)
	usual := w.steps[len(w.steps)/2]
	replayed := lateness/cmp.Or(g.Rate, timeline.DefaultRate) + 1
	if budget := frame / replayed; usual > budget {
		return fmt.Sprintf("warning: Step is slow. It usually takes %v, and a late event can replay %d steps in one frame; aim for under %v.",
			rounded(usual), replayed, rounded(budget))
	}
	return ""
}

func rounded(d time.Duration) time.Duration { return d.Round(10 * time.Microsecond) }
