package raster

import (
	"github.com/lsgame/lsgame/tui/internal/cell"
)

// tones are the characters for whatever is no player's.
type tones struct {
	upper, lower string
	full         [3]string // from dim to bright
}

var (
	blockTones = tones{"▀", "▄", [3]string{"░", "▒", "█"}}
	asciiTones = tones{`"`, "_", [3]string{":", "+", "*"}}
)

// tone is how bright a pixel is, from 0 (as good as floor) to 3.
func tone(c rgb) int {
	switch level := (c.luma() + max(c.r, c.g, c.b)) / 2; {
	case level < 56:
		return 0
	case level < 110:
		return 1
	case level < 170:
		return 2
	}
	return 3
}

// glyphs fills a row of cells on a terminal with no colours or no half blocks.
func (f *film) glyphs(row []cell.Cell, y int, mode cell.Mode) {
	set := &blockTones
	if mode.ASCII {
		set = &asciiTones
	}
	background := mode.Depth.Nearest(floor.color())
	before := ""
	for x := range row {
		top := 2*y*f.width + x
		glyph, color := f.playerGlyph(top, top+f.width, before, set)
		if glyph == "" {
			glyph, color = set.glyph(f.unclaimed(top), f.unclaimed(top+f.width))
		}
		row[x] = cell.Cell{Text: glyph, Style: cell.Style{Fg: mode.Depth.Nearest(color), Bg: background}, Width: 1}
		before = glyph
	}
}

// playerGlyph is the glyph for a cell that a player holds a pixel of, or "".
// A glyph fills its cell, so along a line of half cells every other one says
// instead which half it is, or who has the other half.
func (f *film) playerGlyph(top, bottom int, before string, set *tones) (string, cell.Color) {
	own, other, half := f.claims[top], f.claims[bottom], set.upper
	if !own.holds() {
		own, other, half = other, own, set.lower
	}
	if !own.holds() {
		return "", cell.Default
	}
	player := own.seat()
	if before == Glyph(player) {
		if !other.holds() {
			return half, cell.ColorOf(player.Color())
		}
		player = other.seat()
	}
	return Glyph(player), cell.ColorOf(player.Color())
}

func (t *tones) glyph(top, bottom rgb) (string, cell.Color) {
	switch upper, lower := tone(top), tone(bottom); {
	case upper == 0 && lower == 0:
		return " ", cell.Default
	case lower == 0:
		return t.upper, top.color()
	case upper == 0:
		return t.lower, bottom.color()
	case upper > lower:
		return t.full[upper-1], top.color()
	default:
		return t.full[lower-1], bottom.color()
	}
}
