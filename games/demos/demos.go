// Package demos holds the examples of Breitner and Smith's paper "Lock-step
// simulation is child's play", one to a file. Start with smiley.go.
//
// Like any game, they know nothing of networks or terminals.
package demos

import "github.com/lsgame/lsgame/engine"

// Games returns smiley, traces, column, pendulum and cards.
func Games() []engine.Game {
	return []engine.Game{smiley(), tracesGame(), columnGame(), pendulumGame(), cardsGame()}
}

// tap is what a bot sends to press a key once.
func tap(key engine.Key) []engine.Event {
	return []engine.Event{engine.KeyPress{Key: key}, engine.KeyRelease{Key: key}}
}
