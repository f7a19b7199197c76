package raster

import (
	"math"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/scene"
)

// playerGlyphs are dense, unlike each other, and used for nothing else.
const playerGlyphs = "@#OX%&$W"

// Glyph is the character that a player is drawn with when [cell.Mode.Glyphs].
func Glyph(p engine.Player) string {
	i := uint(p) % uint(len(playerGlyphs))
	return playerGlyphs[i : i+1]
}

// claim says how much of a pixel is in a player's colour. Blending would lose
// that, and with few colours or none it is what matters most.
type claim struct {
	player uint8
	share  float32
}

// leastClaim is low enough that a shape the size of a pixel always shows.
const leastClaim = 0.24

func (c claim) holds() bool         { return c.share >= leastClaim }
func (c claim) seat() engine.Player { return engine.Player(c.player) }

// add keeps the larger claim, and sums those of one player.
func (c *claim) add(other claim, share float32) {
	switch share *= other.share; {
	case other.player == c.player:
		c.share += share
	case share > c.share:
		*c = claim{other.player, share}
	}
}

// claimOf finds the player of whose colour c is a lighter or darker shade.
// A darker shade claims less, just as a translucent one does.
func claimOf(c scene.Color) (claim, bool) {
	for p := range engine.Player(len(playerGlyphs)) {
		own := rgbOf(scene.Color(p.Color()))
		if amount, ok := shadeOf(rgbOf(c), own, rgb{}); ok {
			return claim{uint8(p), 1 - amount}, true
		}
		if _, ok := shadeOf(rgbOf(c), own, rgb{255, 255, 255}); ok {
			return claim{uint8(p), 1}, true
		}
	}
	return claim{}, false
}

// shadeOf says whether c lies on the way from base to end, and how far along.
// Near the end all colours look alike, so that part does not count.
func shadeOf(c, base, end rgb) (amount float32, ok bool) {
	const rounding = 1.2
	way, gone := end.plus(base, -1), c.plus(base, -1)
	amount = (gone.r*way.r + gone.g*way.g + gone.b*way.b) / (way.r*way.r + way.g*way.g + way.b*way.b)
	miss := gone.plus(way, -amount)
	off := math.Sqrt(float64(miss.r*miss.r + miss.g*miss.g + miss.b*miss.b))
	return amount, amount > -0.01 && amount < 0.81 && off < rounding
}
