package demos

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

const botRate = 50 * time.Millisecond

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func start[W engine.World](g engine.Game, players int, seed uint64) W {
	return g.Start(engine.Setup{Players: players, Version: g.Version, Rand: seeded(seed)}).(W)
}

func press(w engine.World, p engine.Player, keys ...engine.Key) {
	for _, key := range keys {
		w.Handle(p, engine.KeyPress{Key: key})
	}
}

// runBot lets one bot's turn of time pass, and gives what it did.
func runBot(w engine.World, p engine.Player, bot engine.Bot) []engine.Event {
	w.Step(botRate)
	events := bot(0, w)
	for _, e := range events {
		w.Handle(p, e)
	}
	return events
}

func TestSmileyStandsStill(t *testing.T) {
	w := start[engine.World](smiley(), 1, 0)
	before := w.Draw(engine.View{})
	w.Step(time.Second)
	press(w, 0, engine.KeySpace)
	if before == picture.Blank() || !reflect.DeepEqual(before, w.Draw(engine.View{})) {
		t.Error("the picture is blank, or has changed")
	}
}

func TestTracesFadeAway(t *testing.T) {
	w := start[*traces](tracesGame(), 8, 0)
	w.Handle(0, engine.MouseMove{At: picture.Point{X: 1}})
	w.Step(fadeTime / 2)
	w.Handle(7, engine.MouseMove{At: picture.Point{Y: 2}})
	w.Step(fadeTime / 2)
	if want := []dot{{7, picture.Point{Y: 2}, fadeTime / 2}}; !slices.Equal(w.dots, want) {
		t.Errorf("got %v, want %v", w.dots, want)
	}
}

func TestTheBotMirrorsTheFirstMouseAfterADelay(t *testing.T) {
	const turnsBehind = 8
	w, bot := start[*traces](tracesGame(), 3, 0), mirrorBot(1, seeded(1))
	for turn := range 60 {
		w.Handle(0, engine.MouseMove{At: picture.Point{X: float64(turn) / 4, Y: 3}})
		w.Handle(2, engine.MouseMove{At: picture.Point{X: 5, Y: 5}})
		got := runBot(w, 1, bot)
		then := turn + 1 - turnsBehind
		want := []engine.Event{engine.MouseMove{At: picture.Point{X: -float64(then) / 4, Y: 3}}}
		if slices.Equal(got, want) != (then >= 0) {
			t.Fatalf("on turn %d it sent %v; the mirror image is %v", turn, got, want)
		}
	}
}

func TestTheBotWandersOverTheCanvasWhileThatMouseIsStill(t *testing.T) {
	g := tracesGame()
	for seed := range uint64(16) {
		me := engine.Player(seed % 8)
		w, bot := start[*traces](g, 8, 0), mirrorBot(me, seeded(seed))
		w.Handle(0, engine.MouseMove{})
		quarters := map[[2]bool]bool{}
		for range 2000 {
			at := runBot(w, me, bot)[0].(engine.MouseMove).At
			if math.Abs(at.X) > g.Width/2 || math.Abs(at.Y) > g.Height/2 {
				t.Fatalf("seed %d: it strayed to %v", seed, at)
			}
			quarters[[2]bool{at.X > 0, at.Y > 0}] = true
		}
		if len(quarters) < 4 {
			t.Errorf("seed %d: it kept to %v", seed, quarters)
		}
	}
}

func TestTheColumnMarksEveryStepInTheColorOfTheLastDigit(t *testing.T) {
	const ms = time.Millisecond
	log, err := engine.NewLog(columnGame(), 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	err = cmp.Or(log.AddEvent(1400*ms, 0, engine.KeyPress{Key: "X"}), log.AddEvent(700*ms, 1, engine.KeyPress{Key: "3"}))
	w, stateErr := log.State(1500 * ms)
	if err = cmp.Or(err, stateErr); err != nil {
		t.Fatal(err)
	}
	want := []band{{0, 500 * ms, 0}, {500 * ms, 700 * ms, 0}, {700 * ms, 1200 * ms, 3}, {1200 * ms, 1400 * ms, 3}, {1400 * ms, 1500 * ms, 3}}
	if got := w.(*column).bands; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if w, err = log.State(time.Hour); err != nil || len(w.(*column).bands) > 10 {
		t.Errorf("after an hour: %v, %v", w, err)
	}
}

func energy(d pendulum) float64 {
	a, v := d.angle, d.speed
	return v.X*v.X + v.Y*v.Y/2 + v.X*v.Y*math.Cos(a.X-a.Y) + gravity*(3-2*math.Cos(a.X)-math.Cos(a.Y))
}

func TestPendulumsKeepTheirEnergyAndDriftApart(t *testing.T) {
	for seed := range uint64(3) {
		w := start[*pendulums](pendulumGame(), 2, seed)
		before := energy(w.each[0])
		w.Step(10 * time.Minute)
		if after := energy(w.each[0]); !(math.Abs(after-before) < 0.01*before) {
			t.Errorf("seed %d: the energy went from %v to %v", seed, before, after)
		}
		if apart := w.each[0].angle.Distance(w.each[1].angle); !(apart > 1) {
			t.Errorf("seed %d: they are only %v apart", seed, apart)
		}
	}
}

func TestAPendulumSwingsTheSameHoweverTimeIsSliced(t *testing.T) {
	whole, sliced := start[*pendulums](pendulumGame(), 1, 0), start[*pendulums](pendulumGame(), 1, 0)
	whole.Step(7 * time.Second)
	for range 1000 {
		sliced.Step(7 * time.Millisecond)
	}
	if whole.each[0] != sliced.each[0] {
		t.Errorf("the angles are %v and %v", whole.each[0].angle, sliced.each[0].angle)
	}
}

func TestPushesMoveOnlyOnesOwnPendulumAndOnlySoFar(t *testing.T) {
	w := start[*pendulums](pendulumGame(), 2, 0)
	if press(w, 1, "D", engine.KeyRight, engine.KeyRight, "A"); w.each[0].speed.X != 0 || w.each[1].speed.X != 2 {
		t.Fatalf("the speeds are %v and %v", w.each[0].speed, w.each[1].speed)
	}
	for range 10_000 {
		press(w, 1, "D", "D", "D")
		if w.Step(tick); !(energy(w.each[1]) < 150) {
			t.Fatalf("the energy reached %v", energy(w.each[1]))
		}
	}
}
