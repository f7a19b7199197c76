package engine

import "github.com/lsgame/lsgame/engine/picture"

// Player is a seat, counted from 0.
type Player int

// Color is the player's colour, as shown beside their name. The eight colours
// can be told apart by colour-blind players. A terminal with no colour draws
// each, and its lighter and darker shades, with a glyph of its own.
func (p Player) Color() picture.Color { return playerColors[uint(p)%uint(len(playerColors))] }

// None is a shade of another, or of gray, so that a lighter or darker one is
// still known for its player's.
var playerColors = [...]picture.Color{
	{R: 77, G: 210, B: 245, A: 255},  // sky
	{R: 230, G: 167, B: 20, A: 255},  // amber
	{R: 48, G: 146, B: 94, A: 255},   // green
	{R: 222, G: 80, B: 165, A: 255},  // pink
	{R: 250, G: 250, B: 70, A: 255},  // yellow
	{R: 232, G: 32, B: 20, A: 255},   // red
	{R: 123, G: 125, B: 250, A: 255}, // violet
	{R: 222, G: 247, B: 227, A: 255}, // pearl
}
