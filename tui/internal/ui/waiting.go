package ui

import (
	"cmp"
	"fmt"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
)

// drawWaiting shows that a match is connecting or catching up.
func (s *session) drawWaiting(sheet ink.Sheet) {
	body := s.app.chrome(sheet, titleOf(s.status.Game), hints("Esc", "give up"))
	doing, progress := "connecting", s.spinner()
	if s.status.Phase == match.CatchingUp {
		doing, progress = "catching up with the match", progressBar(s.status.Progress, body.Dx(), sheet.Mode)
	}
	words := ink.Wrap(ink.Bright, capital(cmp.Or(s.status.Activity, doing)), min(body.Dx()-4, textWidth))
	sheet.Centre(body, append(words, nil, progress)...)
}

// spinner is a light that runs along a row of dots.
func (s *session) spinner() ink.Line {
	dots := make([]ink.Line, 6)
	lit := int(s.looked.UnixMilli()/spinnerPace.Milliseconds()) % len(dots)
	for i := range dots {
		if dots[i] = ink.Text(ink.Rule, "·"); i == lit || (i+1)%len(dots) == lit {
			dots[i] = ink.Text(colorOf(engine.Player(i)), "●")
		}
	}
	return ink.Spaced(1, dots...)
}

func progressBar(share float64, room int, mode cell.Mode) ink.Line {
	return ink.Join(ink.Bar(min(room-12, 40), share, mode), ink.Text(ink.Plain, fmt.Sprintf(" %3.0f%%", 100*share)))
}
