package lockstep

import (
	"cmp"
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/internal/snapshot"
	"github.com/lsgame/lsgame/internal/timeline"
)

// ReactsTo reports whether pressing the keys in turn, for a few seconds,
// changes a game's world. A game that fails reacts to nothing.
func ReactsTo(g engine.Game, keys ...engine.Key) bool {
	if len(keys) == 0 {
		return false
	}
	idle, pressed := tryKeys(g, nil), tryKeys(g, keys)
	if idle == nil || pressed == nil || slices.EqualFunc(idle, pressed, glimpse.sameWorld) {
		return false
	}
	// A game may note every key, and act on only a few. If it notes one that no
	// keyboard has, only what the player sees can tell.
	if unknown := tryKeys(g, []engine.Key{"Unknown"}); !slices.EqualFunc(idle, unknown, glimpse.sameWorld) {
		return !slices.EqualFunc(idle, pressed, glimpse.samePicture)
	}
	return true
}

// glimpse is a world at one moment.
type glimpse struct {
	hash    match.Hash
	picture picture.Picture
}

func (a glimpse) sameWorld(b glimpse) bool   { return a.hash == b.hash }
func (a glimpse) samePicture(b glimpse) bool { return snapshot.Identical(a.picture, b.picture) }

// tryKeys has player 0 hold each key in turn. The events fall between whole
// steps, so the steps are the same with no keys. It gives nil if the game fails.
func tryKeys(g engine.Game, keys []engine.Key) (seen []glimpse) {
	const length, leastHold = 6 * time.Second, 250 * time.Millisecond
	rate := cmp.Or(g.Rate, timeline.DefaultRate)
	hold := rate * max(1, leastHold/rate)

	g.NoSmoothing = true
	h := trial(g, g.Version, max(g.MinPlayers, min(2, g.MaxPlayers)))
	r, err := New(h, nil)
	if err != nil {
		return nil
	}
	for i, at := 0, time.Duration(0); at < length; i, at = i+1, at+hold {
		var press, release engine.Event
		if len(keys) > 0 {
			key := keys[i%len(keys)]
			press, release = engine.KeyPress{Key: key}, engine.KeyRelease{Key: key}
		}
		if r.sendAlone(at, press) != nil || r.sendAlone(at+hold, nil) != nil {
			return nil
		}
		hash, _ := r.settledHash() // an error would stay, for Frame to give
		frame, err := r.Frame(at+hold, 0, false)
		if err != nil || r.sendAlone(at+hold, release) != nil {
			return nil
		}
		seen = append(seen, glimpse{hash, frame.Picture})
	}
	return seen
}

// sendAlone adds player 0's event, if not nil, and pings for everyone.
func (r *Runner) sendAlone(at time.Duration, e engine.Event) (err error) {
	if e != nil {
		err = r.AddEvent(at, 0, e)
	}
	for p := range engine.Player(len(r.header.Names)) {
		err = cmp.Or(err, r.AddPing(at, p))
	}
	return err
}
