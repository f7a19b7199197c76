// Package snapbench times snapshots of a game's world against other ways of
// copying it. Only benchmarks import it.
package snapbench

import (
	"math/rand/v2"
	"testing"
	"time"

	clone "github.com/huandu/go-clone"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/lockstep"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/internal/snapshot"
)

// rollback is how far apart the two moments are that a restore goes between.
const rollback = 250 * time.Millisecond

// Run benchmarks the world that a full house of bots has made by a match time.
//
// byHand is the deep copy that the game's author would otherwise have to write.
// A Rand does not give its source away, so it is handed the copy of that.
//
// The library to beat is go-clone. Copystructure would copy nothing, since it
// skips unexported fields.
func Run[W engine.World](b *testing.B, g engine.Game, at time.Duration, byHand func(w W, dice *rand.Rand) W) {
	var latest *rand.PCG
	start := g.Start
	g.Start = func(s engine.Setup) engine.World {
		latest = rand.NewPCG(1, 2)
		s.Rand = rand.New(latest)
		return start(s)
	}
	world, moments := midMatch(b, g, at)
	source := latest // the predicted world is the last to start
	copyByHand := func() W {
		copied := *source
		return byHand(world.(W), rand.New(&copied))
	}
	copied, original := copyByHand(), snapshot.List(world)
	moments[0].Restore() // which shows through whatever the copy shares
	if d, found := snapshot.Diff(snapshot.List(copied), original); found {
		b.Fatalf("the copy by hand is wrong at %s: %s, want %s", d.Path, d.A, d.B)
	}

	baselines := []baseline{
		measure(b, "by-hand", func() { copyByHand() }),
		measure(b, "go-clone", func() { clone.Clone(world) }),
	}
	var into snapshot.Snapshot
	save := measure(b, "save", func() { must(b, into.Save(world)) }, baselines...)
	restore := measure(b, "restore", alternate(moments), baselines...)

	// Ten matches in one value are a world of ten times the size.
	var worlds []engine.World
	var all [2]snapshot.Snapshot
	var each [][2]snapshot.Snapshot
	for range 10 {
		world, moments := midMatch(b, g, at)
		worlds, each = append(worlds, world), append(each, moments)
	}
	for i := range all {
		for _, moments := range each {
			moments[i].Restore()
		}
		must(b, all[i].Save(worlds))
	}
	var large any = worlds // boxed once, outside the timing
	measure(b, "save-tenfold", func() { must(b, into.Save(large)) }, save)
	measure(b, "restore-tenfold", alternate(all), restore)
}

// midMatch gives a world, and its snapshots at two moments.
func midMatch(b *testing.B, g engine.Game, at time.Duration) (world engine.World, moments [2]snapshot.Snapshot) {
	r, err := lockstep.New(match.Header{Game: g, Version: g.Version, Seed: 1, Names: make([]string, g.MaxPlayers)}, nil)
	must(b, err)
	for now := time.Duration(0); now <= at; now += lockstep.BotRate {
		must(b, r.PingAll(now))
		for p := range engine.Player(g.MaxPlayers) {
			events, err := r.AskBot(now, p)
			must(b, err)
			for _, e := range events {
				must(b, r.AddEvent(now, p, e))
			}
		}
	}
	if _, over := r.Result(); over {
		b.Fatalf("the match was over before %v", at)
	}
	for i := range moments {
		world, err = r.State(at + time.Duration(i)*rollback)
		must(b, err)
		must(b, moments[i].Save(world))
	}
	return world, moments
}

// alternate restores each moment in turn, so that there is always work to do.
func alternate(moments [2]snapshot.Snapshot) func() {
	i := 0
	return func() {
		moments[i].Restore()
		i = 1 - i
	}
}

type baseline struct {
	name string
	ns   float64
}

// measure times f, and also reports it as a multiple of each baseline.
func measure(b *testing.B, name string, f func(), against ...baseline) baseline {
	result := baseline{name: name}
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			f()
		}
		result.ns = float64(b.Elapsed().Nanoseconds()) / float64(b.N)
		for _, other := range against {
			if other.ns > 0 { // it was not left out by -bench
				b.ReportMetric(result.ns/other.ns, "x-"+other.name)
			}
		}
	})
	return result
}

func must(b *testing.B, err error) {
	if err != nil {
		b.Fatal(err)
	}
}
