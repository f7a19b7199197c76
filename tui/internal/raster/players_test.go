package raster

import (
	"strings"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
	"github.com/lsgame/lsgame/tui/internal/cell"
)

const seats engine.Player = 8

func linear(c cell.Color) (r, g, b float64) {
	r8, g8, b8 := c.RGB()
	return colorful.Color{R: float64(r8) / 255, G: float64(g8) / 255, B: float64(b8) / 255}.LinearRgb()
}

// contrast is the WCAG ratio.
func contrast(c, d cell.Color) float64 {
	_, y1, _ := colorful.LinearRgbToXyz(linear(c))
	_, y2, _ := colorful.LinearRgbToXyz(linear(d))
	return (max(y1, y2) + 0.05) / (min(y1, y2) + 0.05)
}

// visions act on linear RGB. They are the full deficiencies of Machado,
// Oliveira and Fernandes (2009), doi:10.1109/TVCG.2009.113.
var visions = map[string][9]float64{
	"full colour":  {1, 0, 0, 0, 1, 0, 0, 0, 1},
	"protanopia":   {0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998},
	"deuteranopia": {0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881},
	"tritanopia":   {1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900},
}

func TestTheColorBlindCanTellPlayersApart(t *testing.T) {
	const leastDifference = 12 // CIEDE2000, on which about 2 can just be seen
	for name, m := range visions {
		for _, depth := range []cell.Depth{cell.TrueColor, cell.Colors256} {
			seen := func(p engine.Player) colorful.Color {
				r, g, b := linear(depth.Nearest(cell.ColorOf(p.Color())))
				return colorful.LinearRgb(m[0]*r+m[1]*g+m[2]*b, m[3]*r+m[4]*g+m[5]*b, m[6]*r+m[7]*g+m[8]*b).Clamped()
			}
			for p := range seats {
				for q := range p {
					if d := 100 * seen(p).DistanceCIEDE2000(seen(q)); d < leastDifference {
						t.Errorf("with %s at depth %d, players %d and %d differ by %.1f", name, depth, p, q, d)
					}
				}
			}
		}
	}
}

func TestPlayersStandOutFromTheFloor(t *testing.T) {
	for p := range seats {
		if got := contrast(cell.ColorOf(p.Color()), cell.ColorOf(Floor)); got < 4 {
			t.Errorf("player %d has a contrast of %.1f", p, got)
		}
	}
}

func TestEachPlayerLooksDifferentInEveryMode(t *testing.T) {
	for _, mode := range everyMode {
		seen := map[cell.Cell]engine.Player{draw(picture.Blank(), mode).At(20, 10): -1}
		for p := range seats {
			c := draw(picture.SolidCircle(5).Colored(p.Color()), mode).At(20, 10)
			if other, ok := seen[c]; ok {
				t.Errorf("in %+v, players %d and %d are both %+v", mode, p, other, c)
			}
			seen[c] = p
		}
	}
}

func TestShadesOfAPlayersColorKeepTheirGlyph(t *testing.T) {
	for p := range seats {
		for amount := 0.0; amount < 0.75; amount += 0.05 {
			c := p.Color()
			for _, shade := range []picture.Color{c.Lighter(amount), c.Darker(amount), c.Translucent(amount), c.Lighter(amount).Translucent(0.5)} {
				g := draw(picture.SolidCircle(5).Colored(shade), cell.Mode{Depth: cell.NoColor})
				if got := g.At(20, 10).Text; got != Glyph(p) {
					t.Errorf("player %d's shade %v is drawn as %q, want %q", p, shade, got, Glyph(p))
				}
			}
		}
	}
}

func TestOtherColorsAreNobodys(t *testing.T) {
	colors := []picture.Color{picture.Red, picture.Orange, picture.Yellow, picture.Green, picture.Cyan, picture.Blue, picture.Purple, picture.Pink, picture.Brown}
	for level := 0; level < 256; level += 3 {
		colors = append(colors, picture.RGB(uint8(level), uint8(level), uint8(level)))
	}
	for _, c := range colors {
		if g := draw(picture.SolidCircle(5).Colored(c), cell.Mode{ASCII: true}); strings.ContainsAny(g.String(), playerGlyphs) {
			t.Errorf("%v is drawn as a player:\n%s", c, g)
		}
	}
}

func TestGlyphsShowWhichHalfOfACellIsTaken(t *testing.T) {
	trail := func(c picture.Color, x, y float64) picture.Picture {
		return picture.SolidRectangle(4, 1).Colored(c).Translated(x, y)
	}
	first, second := engine.Player(0).Color(), engine.Player(1).Color()
	p := picture.Overlay(
		trail(first, -4, 1.5), trail(first, 0, 0.5), trail(first, 4, 1.5), trail(second, 4, 0.5),
		trail(picture.White, -4, -0.5), trail(picture.White, 0, -1.5), trail(picture.White, 4, -0.5), trail(picture.White, 4, -1.5),
	)
	for mode, want := range map[cell.Mode]string{
		{Depth: cell.NoColor}: "@▀@▀@▄@▄@#@#\n▀▀▀▀▄▄▄▄████",
		{ASCII: true}:         `@"@"@_@_@#@#` + "\n" + `""""____****`,
	} {
		if got := drawGame(engine.Game{Width: 12, Height: 4, Grid: true}, 12, 2, p, mode).String(); got != want {
			t.Errorf("in %+v got\n%s\nwant\n%s", mode, got, want)
		}
	}
}
