package cell

import (
	"image"
	"strings"
	"testing"
)

func TestPrintKeepsTheLayout(t *testing.T) {
	for name, c := range map[string]struct {
		column     int
		text, want string
	}{
		"plain":                      {0, "ab", "ab界世"},
		"over a wide cell's left":    {2, "a", "世a 世"},
		"over a wide cell's right":   {3, "a", "世 a世"},
		"across two wide cells":      {1, "日", " 日 世"},
		"wide at the edge":           {5, "日", "世界"},
		"from outside":               {-1, "abc", "bc界世"},
		"control characters":         {0, "\x1ba\u009b\u202eb", "ab界世"},
		"an accent on nothing":       {0, "\u0301ab", "ab界世"},
		"a tower of accents":         {0, "a" + strings.Repeat("\u0301", 99) + "b", "?b界世"},
		"wider than any cell can be": {0, "\u2e3bb", "?b界世"},
	} {
		g := NewGrid(6, 1)
		g.Print(0, 0, "世界世", Style{})
		end := g.Print(c.column, 0, c.text, Style{})
		if got := g.String(); got != c.want || end != c.column+Width(c.text) {
			t.Errorf("%s: got %q ending at %d, want %q", name, got, end, c.want)
		}
	}
}

func TestFillLeavesNoHalfOfAWideCell(t *testing.T) {
	g := NewGrid(8, 1)
	g.Print(0, 0, "a世界世b", Style{})
	g.Fill(image.Rect(2, -5, 6, 5), Style{})
	if got, want := g.String(), "a      b"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPaletteColorIsItsOwnNearest(t *testing.T) {
	for n := range 256 {
		depth, want := Colors256, Indexed(uint8(n))
		if n < 16 {
			depth = Colors16
		}
		if got := depth.Nearest(RGB(want.RGB())); got != want {
			t.Errorf("colour %d became %d", n, uint8(got))
		}
	}
}

func TestSlateDoesNotTurnTeal(t *testing.T) {
	for level := uint8(60); level < 200; level++ {
		if r, g, b := Colors256.Nearest(RGB(level, level+8, level+28)).RGB(); g > r && g >= b {
			t.Errorf("at level %d it is %d, %d, %d", level, r, g, b)
		}
	}
}

func TestSixteenColorsKeepTheHue(t *testing.T) {
	for c, want := range map[Color]uint8{
		RGB(20, 22, 30): black, RGB(70, 76, 96): bright + black, RGB(120, 40, 40): red,
		RGB(150, 160, 250): bright + blue, RGB(60, 140, 80): green, Indexed(226): bright + yellow,
	} {
		if got := Colors16.Nearest(c); got != Indexed(want) {
			t.Errorf("%06x became colour %d, want %d", c, uint8(got), want)
		}
	}
}

func TestASCIIStandsInForEverythingElse(t *testing.T) {
	var got string
	for c := range Characters("╭─ Zoe\u0308 Ångström → 世…ß") {
		c.Fg = RGB(1, 2, 3)
		plain := Mode{Depth: NoColor, ASCII: true}.Adapt(c)
		if plain.Width != c.Width || plain.Fg != Default {
			t.Errorf("%+v became %+v", c, plain)
		}
		got += plain.Text
	}
	if want := "+- Zoe Angstrom > ?.?"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
