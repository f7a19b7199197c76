package ui

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/text"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
)

// field is a line of text being typed.
type field struct{ before, after string } // the caret

// longestField has room for a whole join command with a server.
const longestField = 512

func (f *field) text() string { return f.before + f.after }

func (f *field) insert(typed string) {
	if len(f.text())+len(typed) <= longestField {
		f.before += text.Clean(typed)
	}
}

func (f *field) edit(k input.Key) {
	last := ""
	for characters := uniseg.NewGraphemes(f.before); characters.Next(); {
		last = characters.Str()
	}
	next, rest, _, _ := uniseg.FirstGraphemeClusterInString(f.after, -1)
	switch k.Name {
	case engine.KeyBackspace:
		f.before = strings.TrimSuffix(f.before, last)
	case engine.KeyDelete:
		f.after = rest
	case engine.KeyLeft:
		*f = field{strings.TrimSuffix(f.before, last), last + f.after}
	case engine.KeyRight:
		*f = field{f.before + next, rest}
	case engine.KeyHome:
		*f = field{after: f.text()}
	case engine.KeyEnd:
		*f = field{before: f.text()}
	case input.ClearLine:
		*f = field{}
	default:
		f.insert(k.Text)
	}
}

// box draws the field in a frame, scrolled to keep the caret in view.
func (f *field) box(width int) []ink.Line {
	inner := max(width-4, 2)
	var line ink.Line
	room := inner - 2
	for _, c := range slices.Backward(slices.Collect(cell.Characters(f.before))) {
		if room -= int(c.Width); room < 0 {
			break
		}
		line = ink.Join(ink.Bold(ink.Bright, c.Text), line)
	}
	under, rest, _, _ := uniseg.FirstGraphemeClusterInString(f.after+" ", -1)
	line = ink.Join(line, ink.Text(ink.Bright, under).Lit(ink.Accent), ink.Bold(ink.Bright, strings.TrimRight(rest, " ")))
	edge := strings.Repeat("─", inner+2)
	return []ink.Line{
		ink.Text(ink.Rule, "╭"+edge+"╮"),
		ink.Join(ink.Text(ink.Rule, "│ "), line.Pad(inner), ink.Text(ink.Rule, " │")),
		ink.Text(ink.Rule, "╰"+edge+"╯"),
	}
}
