package check

import (
	"fmt"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/snapshot"
)

const advice = "Step and Handle may depend only on the world and their arguments: " +
	"not on package-level variables, the clock, the order of a map, or random numbers other than Setup.Rand. " +
	"`lsgame vet` finds the line."

// compare plays a script both ways, side by side, and looks after every move.
func (t trial) compare(s script, watch *stopwatch) (played time.Duration, events int, err error) {
	a, err := t.newStraight(s, watch)
	if err != nil {
		return 0, 0, err
	}
	b, err := t.newLate(s)
	if err != nil {
		return 0, 0, err
	}
	for began := time.Now(); !a.over && a.at < s.length && time.Since(began) < patience; {
		if err := a.move(); err != nil {
			return 0, 0, err
		}
		if err := agree(a, b.predict, b.settle); err != nil {
			return 0, 0, err
		}
	}
	return a.at, a.played, nil
}

// agree compares the straight world with others at the same match time.
func agree(a *straight, others ...func(at time.Duration) (engine.World, error)) error {
	want, err := snapshot.Hash(a.world)
	if err != nil {
		return err
	}
	for _, other := range others {
		world, err := other(a.at)
		if err != nil {
			return err
		}
		got, err := snapshot.Hash(world)
		if err != nil {
			return err
		}
		if got != want {
			theirs := snapshot.List(world)
			a.saved.Restore() // in case the two share what differs
			return drift(a.at, snapshot.List(a.world), theirs)
		}
	}
	return nil
}

func drift(at time.Duration, straight, late snapshot.Listing) error {
	d, found := snapshot.Diff(straight, late)
	if !found {
		return fmt.Errorf("%w: at match time %v, the worlds hold the same values but share them differently.\n%s", ErrDrift, at, advice)
	}
	return fmt.Errorf("%w: at match time %v, %s is\n    %s when played straight, but\n    %s with late events.\n%s",
		ErrDrift, at, d.Path, d.A, d.B, advice)
}

// opening lists a new world, once it has seen that Start gives the same twice.
func (t trial) opening() (snapshot.Listing, error) {
	world, err := t.start()
	if err != nil {
		return nil, err
	}
	first := snapshot.List(world)
	return first, t.opensAs(first)
}

// opensAs finds a Start that draws lots of its own, or that hands out data which
// an earlier match has changed.
func (t trial) opensAs(first snapshot.Listing) error {
	world, err := t.start()
	if err != nil {
		return err
	}
	if d, found := snapshot.Diff(first, snapshot.List(world)); found {
		return fmt.Errorf("%w: at match time 0s, %s is\n    %s after one call of Start, but\n    %s after a later one.\n"+
			"Start must build a new world from its Setup alone, and share nothing that changes. `lsgame vet` finds the line.",
			ErrDrift, d.Path, d.A, d.B)
	}
	return nil
}
