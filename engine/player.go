package engine

import "github.com/lsgame/lsgame/engine/picture"

// Player is a seat, counted from 0.
type Player int

// Color is the player's colour, as shown beside their name. The eight colours
// can be told apart by colour-blind players, and a terminal with no colour
// draws each with a glyph of its own.
func (p Player) Color() picture.Color { return playerColors[uint(p)%uint(len(playerColors))] }

var playerColors = [...]picture.Color{
	{R: 86, G: 180, B: 233, A: 255},
	{R: 230, G: 159, B: 0, A: 255},
	{R: 0, G: 178, B: 130, A: 255},
	{R: 224, G: 121, B: 177, A: 255},
	{R: 240, G: 228, B: 66, A: 255},
	{R: 213, G: 74, B: 0, A: 255},
	{R: 90, G: 100, B: 240, A: 255},
	{R: 235, G: 235, B: 235, A: 255},
}
