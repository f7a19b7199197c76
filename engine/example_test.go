package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

// race is won by the first player to press Space three times.
type race struct {
	laps  []int
	clock time.Duration
}

func startRace(s engine.Setup) engine.World { return &race{laps: make([]int, s.Players)} }

func (w *race) Step(dt time.Duration) { w.clock += dt }

func (w *race) Handle(p engine.Player, e engine.Event) {
	if press, ok := e.(engine.KeyPress); ok && press.Key == engine.KeySpace {
		w.laps[p]++
	}
}

func (w *race) Draw(v engine.View) picture.Picture {
	var runners []picture.Picture
	for p, laps := range w.laps {
		runner := picture.SolidCircle(1).Colored(engine.Player(p).Color())
		runners = append(runners, runner.Translated(float64(3*laps), float64(2*p-7)))
	}
	// A win that was only predicted could still be taken back.
	if v.Settled.(*race).laps[v.Player] == 3 {
		return picture.Lettering("You won!")
	}
	return picture.Overlay(runners...)
}

func (w *race) Score() engine.Score {
	score := engine.Score{Points: w.laps}
	for p, laps := range w.laps {
		if laps >= 3 {
			score.Leaders, score.Over = append(score.Leaders, engine.Player(p)), true
		}
	}
	return score
}

var raceGame = engine.Game{Name: "race", MinPlayers: 2, MaxPlayers: 8, Start: startRace}

// A game is a world with three methods. Hand it to cli.Main to play it, or to a
// Log to drive it yourself.
func Example() {
	log, err := engine.NewLog(raceGame, 2, 1)
	if err != nil {
		panic(err)
	}
	if err := log.AddEvent(time.Second, 1, engine.KeyPress{Key: engine.KeySpace}); err != nil {
		panic(err)
	}
	world, err := log.State(2 * time.Second)
	if err != nil {
		panic(err)
	}
	fmt.Println(world.(*race).laps, world.(*race).clock)
	// Output: [0 1] 2s
}

// A late event takes effect at its own time.
func ExampleLog_State() {
	log, _ := engine.NewLog(raceGame, 2, 1)
	world, _ := log.State(time.Second)
	fmt.Println(world.(*race).laps)

	_ = log.AddEvent(900*time.Millisecond, 1, engine.KeyPress{Key: engine.KeySpace})
	world, _ = log.State(time.Second)
	fmt.Println(world.(*race).laps)
	// Output:
	// [0 0]
	// [0 1]
}

// The horizon waits for the player who has said least.
func ExampleLog_Horizon() {
	log, _ := engine.NewLog(raceGame, 2, 1)
	_ = log.AddPing(5*time.Second, 0)
	fmt.Println(log.Horizon())
	_ = log.AddPing(3*time.Second, 1)
	fmt.Println(log.Horizon())
	// Output:
	// 0s
	// 3s
}

func ExampleLog_AddPing() {
	log, _ := engine.NewLog(raceGame, 2, 1)
	_ = log.AddPing(2*time.Second, 0)
	err := log.AddPing(time.Second, 0)
	fmt.Println(errors.Is(err, engine.ErrTimeWentBack))
	fmt.Println(err)
	// Output:
	// true
	// a player's time went back: player 0 sent 1s after 2s
}

func ExampleScorer() {
	var world engine.Scorer = &race{laps: []int{1, 3}}
	fmt.Printf("%+v\n", world.Score())
	// Output: {Points:[1 3] Leaders:[1] Over:true}
}

func ExampleEvent() {
	for _, e := range []engine.Event{engine.KeyPress{Key: "W"}, engine.MouseMove{At: picture.Point{X: 2}}, engine.Leave{}} {
		switch e := e.(type) {
		case engine.KeyPress:
			fmt.Println("pressed", e.Key)
		case engine.MouseMove:
			fmt.Println("pointed at", e.At.X, e.At.Y)
		}
	}
	// Output:
	// pressed W
	// pointed at 2 0
}

// This bot taps Space about once a second.
func ExampleBot() {
	game := raceGame
	game.NewBot = func(me engine.Player, r *rand.Rand) engine.Bot {
		return func(now time.Duration, w engine.World) []engine.Event {
			if r.IntN(20) > 0 {
				return nil
			}
			return []engine.Event{engine.KeyPress{Key: engine.KeySpace}, engine.KeyRelease{Key: engine.KeySpace}}
		}
	}
}

func ExampleDrawing() {
	sun := engine.Drawing("sun", picture.SolidCircle(5).Colored(picture.Yellow))
	fmt.Println(sun.Name, sun.MaxPlayers)
	// Output: sun 1
}

func ExampleAnimation() {
	wheel := engine.Animation("wheel", func(seconds float64) picture.Picture {
		return picture.SolidRectangle(8, 8).Rotated(seconds)
	})
	fmt.Println(wheel.Name, wheel.MaxPlayers)
	// Output: wheel 1
}

func ExampleSolo() {
	game := engine.Solo("race", startRace)
	game.MaxPlayers = 4 // and now friends can join
	fmt.Println(game.MinPlayers, game.MaxPlayers)
	// Output: 1 4
}
