package ui

import (
	"strings"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
)

// replays lists the saved matches.
type replays struct {
	app    *App
	files  []match.ReplayFile
	cursor cursor
}

func (p *replays) key(k input.Key) {
	switch chosen := k.Name == enter || k.Name == engine.KeySpace; {
	case k.Name == input.Escape, chosen && len(p.files) == 0:
		p.app.back()
	case chosen:
		p.app.begin(p.app.launcher.Replay(p.files[p.cursor].Path))
	default:
		p.cursor.move(k, len(p.files))
	}
}

func (p *replays) draw(s ink.Sheet) {
	if len(p.files) == 0 {
		s.Centre(p.app.chrome(s, "Replays", hints("Esc", "back")),
			ink.Bold(ink.Bright, "No replays yet"), nil,
			ink.Text(ink.Plain, "When a match ends, press "+keepKey+" to keep its replay."))
		return
	}
	body := p.app.chrome(s, "Replays", hints("↑↓", "choose", "Enter", "watch", "Esc", "back"))
	rows := make([]ink.Line, len(p.files))
	for i, f := range p.files {
		rows[i] = ink.Join(
			ink.Text(ink.Quiet, f.Saved.Format("2006-01-02 15:04   ")),
			ink.Bold(ink.Bright, p.title(f.Game)).Pad(12),
			ink.Text(ink.Plain, " "+strings.Join(f.Names, ", ")))
	}
	width := min(body.Dx()-2, 100)
	lines := append(p.cursor.list(rows, width, body.Dy()-5), nil)
	s.Centre(body, append(lines, ink.Wrap(ink.Quiet, p.files[p.cursor].Path, width)...)...)
}

func (p *replays) title(game string) string {
	for _, g := range p.app.launcher.Games() {
		if g.Name == game {
			return titleOf(g)
		}
	}
	return game
}
