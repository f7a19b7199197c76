package ui

import (
	"fmt"
	"image"
	"slices"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
	"github.com/lsgame/lsgame/tui/internal/raster"
)

// setup is where a game is picked, to play or to host.
type setup struct {
	app      *App
	games    []engine.Game
	cursor   cursor
	wishes   wishes
	focus    int // the option that the arrows change
	previews map[cursor]picture.Picture
}

func (a *App) openSetup(hosting bool) {
	games := slices.DeleteFunc(slices.Clone(a.launcher.Games()), func(g engine.Game) bool { return hosting && g.MaxPlayers < 2 })
	if len(games) == 0 {
		a.problem = "Every game here is for one player, so nobody could join. Choose Play instead."
		return
	}
	a.open(&setup{app: a, games: games, wishes: wishes{hosting: hosting}, previews: map[cursor]picture.Picture{}})
}

func (p *setup) plan() match.Plan { return p.wishes.plan(p.games[p.cursor]) }

func (p *setup) key(k input.Key) {
	options := p.wishes.options(p.plan())
	switch k.Name {
	case input.Escape:
		p.app.back()
	case enter, engine.KeySpace:
		if p.wishes.hosting {
			p.app.begin(p.app.launcher.Host(p.plan()))
		} else {
			p.app.begin(p.app.launcher.Play(p.plan()))
		}
	case engine.KeyTab:
		p.focus = (p.focus + 1) % len(options)
	case input.Backtab:
		p.focus = (p.focus + len(options) - 1) % len(options)
	case engine.KeyLeft, "A", "-":
		options[p.focus].change(-1)
	case engine.KeyRight, "D", "+", "=":
		options[p.focus].change(+1)
	default:
		p.cursor.move(k, len(p.games))
	}
}

func (p *setup) draw(s ink.Sheet) {
	title, verb := "Play", "play"
	if p.wishes.hosting {
		title, verb = "Host", "host"
	}
	body := p.app.chrome(s, title, hints("↑↓", "game", "Enter", verb, "←→", "change", "Tab", "next option", "Esc", "back"))
	body = ink.Middle(body, image.Pt(min(body.Dx()-2, 152), min(max(body.Dy()-2, 8), 40)))

	width := min(max(body.Dx()/5, 22), body.Dx())
	below := body
	if below.Dx()-width-2 >= 4*optionWidth { // line up with the preview
		below.Min.X += width + 2
	}
	about := ink.Text(ink.Plain, p.games[p.cursor].About)
	lines := ink.Squeeze(append([]ink.Line{nil, about, nil}, p.optionLines(below.Dx())...), body.Dy()/2)
	body.Max.Y -= len(lines)
	below.Min.Y = body.Max.Y
	s.Centre(below, lines...)

	rows := make([]ink.Line, len(p.games))
	for i, g := range p.games {
		rows[i] = ink.Between(width-listMargin, ink.Bold(ink.Bright, titleOf(g)), ink.Text(ink.Quiet, seatRange(g)))
	}
	for i, line := range p.cursor.list(rows, width, body.Dy()) {
		s.Write(body.Min.X, body.Min.Y+i, line)
	}
	body.Min.X += width + 2
	p.drawPreview(s, body)
}

func seatRange(g engine.Game) string {
	if g.MinPlayers == g.MaxPlayers {
		return fmt.Sprint(g.MaxPlayers)
	}
	return fmt.Sprintf("%d–%d", g.MinPlayers, g.MaxPlayers)
}

func (p *setup) drawPreview(s ink.Sheet, area image.Rectangle) {
	if area.Dx() < 16 || area.Dy() < 6 {
		return
	}
	g := p.games[p.cursor]
	if _, known := p.previews[p.cursor]; !known {
		p.previews[p.cursor] = p.app.launcher.Preview(g)
	}
	p.app.rasterizer.Draw(s.Grid, raster.CanvasOf(g).Fit(area), p.previews[p.cursor], s.Mode)
}

const optionWidth = 20

// optionLines sets the options side by side, over a word on the one in focus.
func (p *setup) optionLines(width int) []ink.Line {
	options := p.wishes.options(p.plan())
	each := min(width/len(options), optionWidth)
	var names, values ink.Line
	for i, o := range options {
		name, value := ink.Text(ink.Quiet, o.name), ink.Bold(ink.Bright, o.value)
		if i == p.focus {
			name, value = ink.Text(ink.Accent, o.name), ink.Text(ink.Plain, " ◂ "+o.value+" ▸ ").Lit(ink.Accent)
		}
		centred := func(l ink.Line) ink.Line { return ink.Join(ink.Space((each-l.Width())/2), l).Pad(each) }
		names, values = append(names, centred(name)...), append(values, centred(value)...)
	}
	return []ink.Line{names, values, ink.Text(ink.Quiet, options[p.focus].about)}
}
