// Marked is an endless Tanks that also shows a Greek letter, which F1 moves on
// by one. That lets a benchmark find one key's effect in a busy screen's output.
package main

import (
	"math/rand/v2"
	"time"

	"github.com/lsgame/lsgame/cli"
	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
	"github.com/lsgame/lsgame/games/tanks"
)

type marked struct {
	engine.World
	presses int
}

func (m *marked) Handle(p engine.Player, e engine.Event) {
	if e == (engine.KeyPress{Key: engine.KeyF1}) {
		m.presses++
	}
	m.World.Handle(p, e)
}

func (m *marked) Draw(v engine.View) picture.Picture {
	v.Settled = v.Settled.(*marked).World
	return picture.Overlay(picture.Lettering(string('α'+rune(m.presses%16))), m.World.Draw(v))
}

func main() {
	inner, g := tanks.Game(), tanks.Game()
	g.Start = func(s engine.Setup) engine.World { return &marked{World: inner.Start(s)} }
	g.NudgeKeys = append(g.NudgeKeys, engine.KeyF1)
	g.NewBot = func(me engine.Player, r *rand.Rand) engine.Bot {
		bot := inner.NewBot(me, r)
		return func(now time.Duration, w engine.World) []engine.Event { return bot(now, w.(*marked).World) }
	}
	cli.Main(g)
}
