package ui

import (
	"image"
	"slices"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
)

// home is the menu's first page.
type home struct {
	app    *App
	cursor cursor
}

// A choice is also made by its first letter.
type choice struct {
	name, about string
	take        func(a *App)
}

var choices = []choice{
	{"Play", "alone, against bots, or two at one keyboard", func(a *App) { a.openSetup(false) }},
	{"Host", "get a code to give to your friends", func(a *App) { a.openSetup(true) }},
	{"Join", "type the code that a friend gave you", func(a *App) { a.open(&join{app: a}) }},
	{"Watch", "look on at a friend's match", func(a *App) { a.open(&join{app: a, watch: true}) }},
	{"Replays", "see a saved match again", func(a *App) { a.open(&replays{app: a, files: a.launcher.Replays()}) }},
	{"Name", "change what the others call you", func(a *App) { a.open(newRename(a)) }},
	{"Quit", "", (*App).back},
}

func (h *home) key(k input.Key) {
	if i := slices.IndexFunc(choices, func(c choice) bool { return engine.Key(c.name[:1]) == k.Name }); i >= 0 {
		h.cursor, k.Name = cursor(i), enter
	}
	switch k.Name {
	case enter, engine.KeySpace:
		choices[h.cursor].take(h.app)
	case input.Escape:
		h.app.back()
	case "S": // W means Watch here, so S does not mean down
	default:
		h.cursor.move(k, len(choices))
	}
}

func (h *home) draw(s ink.Sheet) {
	body := h.app.chrome(s, "", hints("↑↓", "choose", "Enter", "go", "Esc", "quit"))
	rows := make([]ink.Line, len(choices))
	for i, c := range choices {
		name := ink.Join(ink.Bold(ink.Bright, c.name[:1]).With(cell.Underline), ink.Bold(ink.Bright, c.name[1:]))
		rows[i] = ink.Join(name.Pad(10), ink.Text(ink.Quiet, c.about))
	}
	list := h.cursor.list(rows, min(ink.Widest(rows)+listMargin+1, body.Dx()), body.Dy())

	colors := []cell.Color{colorOf(0), colorOf(6), colorOf(3), colorOf(5), colorOf(1), colorOf(4)}
	room := image.Pt(min(body.Dx()-4, 100), body.Dy()-len(list)-4)
	lines := ink.Large("LSGAME", room, s.Mode, colors...)
	lines = append(lines, nil, ink.Text(ink.Plain, "Real-time games with friends, in a terminal"), nil, nil)
	lines = ink.Squeeze(append(lines, list...), body.Dy())
	if len(lines) > body.Dy() {
		lines = list
	}
	drawTrails(s, body, ink.Middle(body, image.Pt(ink.Widest(lines), len(lines))))
	s.Centre(body, lines...)
}
