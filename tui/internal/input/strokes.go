package input

import (
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
)

// Most terminals send only strokes: one when a key goes down, then nothing for
// about half a second, then one at each auto-repeat. A second key ends the
// first key's repeats for good, whether or not it is still down. This file
// guesses the releases; docs/terminal.md gives the rules in a player's words.

// state is why a key is believed to be down.
type state uint8

const (
	reported  state = iota // the terminal said so, and will report the release
	struck                 // it may be a tap, or a hold that does not repeat yet
	repeating              // it is a hold
	carried                // a second direction silenced it, and it lasts as long as that does
	coasting               // a trigger or the other player silenced it, and it lasts until its player steers
)

const (
	// nudge is how long a tap holds one of a game's NudgeKeys.
	nudge = 110 * time.Millisecond
	// chord is how soon a second key must follow for both to count as held.
	chord = 250 * time.Millisecond
	// linger is how long a carried direction outlasts a tap on another.
	linger = 1200 * time.Millisecond
	// coast is how long a coasting direction outlasts the last stroke of any key.
	coast = 2500 * time.Millisecond
)

// run is the latest strokes, all of one key. Only that key can be repeating.
type run struct {
	key  engine.Key
	last time.Time
	gaps [3]time.Duration // between strokes, the latest last; zero for none
	// A stroke that comes when the first repeat is due may also be a second
	// tap. It is a tap if no repeat has followed it by doubtUntil.
	doubtUntil time.Time
}

func (k *Keyboard) stroke(key engine.Key, now time.Time) {
	defer k.prolongCoasting(now)
	if key != k.run.key {
		k.settleDoubt()
		k.run = run{key: key, last: now}
		k.silenceOthers(key, now)
		k.tap(key, now)
		return
	}
	gap, earlierGap := now.Sub(k.run.last), k.run.gaps[2]
	k.run.last, k.run.gaps = now, [3]time.Duration{k.run.gaps[1], earlierGap, max(gap, 1)}
	k.rhythm.learn(k.run.gaps)

	h := k.find(key)
	earliest, _ := k.rhythm.firstRepeat()
	switch {
	case h != nil && earlierGap != 0 && gap <= k.rhythm.nextRepeat():
		k.run.doubtUntil = time.Time{}
		h.state, h.repeated, h.since, h.until = repeating, true, now, now.Add(k.rhythm.nextRepeat())
	case h != nil && gap >= earliest && !k.nudges(key):
		k.run.doubtUntil = now.Add(k.rhythm.nextRepeat())
		k.awaitRepeat(h, now)
	default:
		if h != nil && gap <= chord {
			k.releaseCarried() // a double tap means "only this way"
		}
		k.tap(key, now)
	}
}

func (k *Keyboard) tap(key engine.Key, now time.Time) { k.awaitRepeat(k.press(key), now) }

// awaitRepeat holds a key until its first repeat is overdue, so that a hold
// starts with no stutter.
func (k *Keyboard) awaitRepeat(h *hold, now time.Time) {
	_, wait := k.rhythm.firstRepeat()
	if k.nudges(h.key) {
		wait = max(nudge, k.rhythm.nextRepeat())
	}
	h.state, h.since, h.until = struck, now, now.Add(wait)
}

func (k *Keyboard) settleDoubt() {
	if !k.run.doubtUntil.IsZero() {
		k.run.doubtUntil = time.Time{}
		k.tap(k.run.key, k.run.last)
	}
}

// silenceOthers decides the fate of the keys that can no longer repeat now
// that key has been struck. Those it leaves alone come up when they would have.
func (k *Keyboard) silenceOthers(key engine.Key, now time.Time) {
	for _, h := range slices.Clone(k.held) {
		own := k.samePlayer(h.key, key)
		switch {
		case h.state == reported, h.key == key:
		case own && opposed(h.key, key):
			k.release(h.key)
		case !k.steers(h.key):
		case !own, !k.steers(key):
			h.state = coasting
		case h.state == repeating, h.state == carried, now.Sub(h.since) <= chord:
			h.state, h.until = carried, time.Time{}
		case h.state == coasting:
			k.release(h.key)
		}
	}
}

func (k *Keyboard) prolongCoasting(now time.Time) {
	for _, h := range k.held {
		if h.state == coasting {
			h.until = now.Add(coast)
		}
	}
}

func (k *Keyboard) expire(now time.Time) {
	if !now.Before(k.run.doubtUntil) {
		k.settleDoubt()
	}
	for _, h := range slices.Clone(k.held) {
		if h.until.IsZero() || now.Before(h.until) {
			continue
		}
		k.release(h.key)
		if h.key == k.run.key {
			k.endCarry(h)
		}
	}
}

// endCarry deals with the keys carried by one that has just come up. Whoever
// held two directions has most likely let go of both, and so has whoever struck
// both at once. Whoever tapped the second is most likely still holding the first.
func (k *Keyboard) endCarry(ended *hold) {
	for _, h := range slices.Clone(k.held) {
		switch {
		case h.state != carried:
		case ended.repeated || !h.repeated:
			k.release(h.key)
		default:
			h.until = ended.since.Add(linger)
		}
	}
}

func (k *Keyboard) releaseCarried() {
	for _, h := range slices.Clone(k.held) {
		if h.state == carried {
			k.release(h.key)
		}
	}
}

func (k *Keyboard) nudges(key engine.Key) bool { return slices.Contains(k.game.NudgeKeys, key) }

func (k *Keyboard) samePlayer(a, b engine.Key) bool {
	return !k.hotseat || slices.Contains(rightHand, a) == slices.Contains(rightHand, b)
}

// rightHand is the keys of seat 1 in hot seat.
var rightHand = []engine.Key{
	engine.KeyUp, engine.KeyDown, engine.KeyLeft, engine.KeyRight, ",", ".", engine.KeyEnter,
}

// directions gives opposite keys opposite numbers.
var directions = map[engine.Key]int{
	"W": 1, engine.KeyUp: 1, "S": -1, engine.KeyDown: -1,
	"D": 2, engine.KeyRight: 2, "A": -2, engine.KeyLeft: -2,
	"E": 3, ".": 3, "Q": -3, ",": -3,
}

func (k *Keyboard) steers(key engine.Key) bool { return directions[key] != 0 && !k.nudges(key) }

func opposed(a, b engine.Key) bool { return directions[a] != 0 && directions[a] == -directions[b] }
