package ui

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
	"github.com/lsgame/lsgame/tui/internal/raster"
)

const enter = engine.KeyEnter

// textWidth is the widest that a paragraph is easy to read.
const textWidth = 72

// chrome draws the bars above and below a page, and any problem. It returns
// the room that is left.
func (a *App) chrome(s ink.Sheet, title string, keys ink.Line) image.Rectangle {
	heading := ink.Bold(ink.Accent, a.program)
	if title != "" {
		heading = ink.Join(heading, ink.Text(ink.Quiet, " › "), ink.Bold(ink.Bright, title))
	}
	body := s.Bounds()
	s.Strip(0, ink.Raised, heading, ink.Text(ink.Quiet, a.launcher.Name()).Cut(body.Dx()/3))
	s.Strip(body.Max.Y-1, ink.Raised, keys, nil)
	body.Min.Y, body.Max.Y = 1, body.Max.Y-1
	if a.problem != "" {
		lines := ink.Wrap(ink.Bad, capital(a.problem), min(body.Dx()-4, 2*textWidth))
		for i := range lines {
			lines[i] = lines[i].With(cell.Bold)
		}
		below := body
		body.Max.Y = max(body.Max.Y-len(lines)-1, body.Min.Y)
		below.Min.Y = body.Max.Y
		s.Centre(below, lines...)
	}
	return body
}

// hints takes keys and what they do, by turns.
func hints(pairs ...string) ink.Line {
	var parts []ink.Line
	for pair := range slices.Chunk(pairs, 2) {
		parts = append(parts, ink.Join(ink.Bold(ink.Plain, pair[0]), ink.Text(ink.Quiet, " "+pair[1])))
	}
	return ink.Spaced(3, parts...)
}

// cursor is the chosen row of a list.
type cursor int

// move takes the keys that move through a list of n rows.
func (c *cursor) move(k input.Key, n int) {
	const page = 10
	at := int(*c)
	switch k.Name {
	case engine.KeyUp, "W":
		at = (at + n - 1) % max(n, 1)
	case engine.KeyDown, "S":
		at = (at + 1) % max(n, 1)
	case engine.KeyPageUp:
		at -= page
	case engine.KeyPageDown:
		at += page
	case engine.KeyHome:
		at = 0
	case engine.KeyEnd:
		at = n
	}
	*c = cursor(max(min(at, n-1), 0))
}

// list lights the chosen row, and keeps it in view within height rows.
func (c cursor) list(rows []ink.Line, width, height int) []ink.Line {
	first, end := c.window(len(rows), height)
	var lines []ink.Line
	for i := first; i < end; i++ {
		mark := "   "
		switch {
		case i == int(c):
			mark = " ▸ "
		case i == first && first > 0:
			mark = " ↑ "
		case i == end-1 && end < len(rows):
			mark = " ↓ "
		}
		line := ink.Join(ink.Text(ink.Quiet, mark), rows[i]).Cut(width - 1).Pad(width)
		if i == int(c) {
			line = line.Lit(ink.Accent)
		}
		lines = append(lines, line)
	}
	return lines
}

// listMargin is the columns that a list needs beyond its rows.
const listMargin = 4

func (c cursor) window(n, height int) (first, end int) {
	height = max(height, 1)
	first = max(min(int(c)-height/2, n-height), 0)
	return first, min(first+height, n)
}

func colorOf(p engine.Player) cell.Color { return cell.ColorOf(p.Color()) }

// token is what a player looks like on the canvas.
func token(p engine.Player, mode cell.Mode) ink.Line {
	if mode.Glyphs() {
		return ink.Bold(colorOf(p), raster.Glyph(p))
	}
	return ink.Text(colorOf(p), "●")
}

// badge is a player's token and name.
func badge(p engine.Player, name string, mode cell.Mode) ink.Line {
	return ink.Join(token(p, mode), ink.Text(colorOf(p), " "+name))
}

func titleOf(g engine.Game) string { return cmp.Or(g.Title, g.Name) }

// clock writes a time as minutes and seconds, or with hours if it has any.
func clock(d time.Duration) string {
	seconds := int(max(d, 0) / time.Second)
	if seconds >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

// capital makes a sentence of a phrase that starts with a small ASCII letter.
func capital(phrase string) string {
	if phrase == "" || phrase[0] < 'a' || phrase[0] > 'z' {
		return phrase
	}
	return string(phrase[0]-'a'+'A') + phrase[1:]
}
