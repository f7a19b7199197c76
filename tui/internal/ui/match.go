package ui

import (
	"fmt"
	"image"
	"strconv"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/raster"
)

// The scores take a row above the canvas; the controls and the status line
// take two below it.
const rowsAbove, rowsBelow = 1, 2

func (s *session) canvasArea() image.Rectangle {
	return image.Rectangle{image.Pt(0, rowsAbove), s.app.size.Sub(image.Pt(0, rowsBelow))}
}

func (s *session) viewport() raster.Viewport {
	return raster.CanvasOf(s.status.Game).Fit(s.canvasArea())
}

func (s *session) drawMatch(sheet ink.Sheet) {
	area := s.canvasArea()
	s.drawScores(sheet)
	s.drawControls(sheet, area.Max.Y)
	s.drawStatus(sheet, area.Max.Y+1)

	columns, rows := raster.CanvasOf(s.status.Game).LeastSize()
	fits := area.Dx() >= columns && area.Dy() >= rows
	if fits {
		s.app.rasterizer.Draw(sheet.Grid, s.viewport(), s.frame.Picture, sheet.Mode)
	}
	switch phase := s.status.Phase; {
	case s.dialog != noDialog:
	case phase == match.Over:
		s.drawResult(sheet, area)
	case !fits:
		s.drawTooSmall(sheet, image.Pt(columns, rows+rowsAbove+rowsBelow))
	case phase == match.Countdown:
		s.drawCountdown(sheet, area)
	case phase == match.CatchingUp:
		sheet.Panel(area, ink.Rule, progressBar(s.status.Progress, area.Dx(), sheet.Mode))
	case s.atCut():
		sheet.Panel(area, ink.Notice, ink.Bold(ink.Notice, "This replay is cut short"),
			ink.Text(ink.Plain, "The recording stops before the match ended."))
	case s.status.Activity != "": // on the canvas, which is where people look
		s.drawActivity(sheet, area)
	}
}

func (s *session) drawActivity(sheet ink.Sheet, area image.Rectangle) {
	lines := []ink.Line{ink.Text(ink.Notice, " "+capital(s.status.Activity)+" ").Lit(ink.Notice)}
	if left := s.status.GiveUpIn; left > 0 {
		words := fmt.Sprintf(" After a crash, the code %s takes the seat back. Giving up in %d s. ", s.status.Room.Code, (left+time.Second-1)/time.Second)
		lines = append(lines, ink.Text(ink.Plain, words).Lit(ink.Plain))
	}
	area.Max.Y = area.Min.Y + 2 + len(lines)
	sheet.Centre(area, lines...)
}

func (s *session) drawTooSmall(sheet ink.Sheet, least image.Point) {
	size, area := s.app.size, s.canvasArea()
	words := fmt.Sprintf("Make the window at least %d×%d.\nIt is %d×%d. The match goes on.", least.X, least.Y, size.X, size.Y)
	lines := ink.Wrap(ink.Notice, words, size.X)
	if area.Dy() < len(lines) {
		area = sheet.Bounds()
		sheet.Paint(area, ink.Paper)
	}
	sheet.Centre(area, lines...)
}

// drawCountdown is small, since people are looking for where they start.
func (s *session) drawCountdown(sheet ink.Sheet, area image.Rectangle) {
	seconds := min(max((-s.status.Now+time.Second-1)/time.Second, 1), match.CountdownLength/time.Second)
	digit := strconv.Itoa(int(seconds))
	color, who := ink.Accent, []ink.Line{ink.Text(ink.Plain, "You are watching")}
	if s.status.Hotseat {
		who = ink.Block([]ink.Line{
			ink.Join(ink.Text(ink.Plain, "WASD    "), s.badge(0, sheet.Mode)),
			ink.Join(ink.Text(ink.Plain, "Arrows  "), s.badge(1, sheet.Mode)),
		})
	} else if me := s.status.Me; me != match.Spectator {
		color, who[0] = colorOf(me), ink.Join(ink.Text(ink.Plain, "You are "), s.badge(me, sheet.Mode))
	}
	lines := ink.Large(digit, image.Pt(area.Dx(), max(area.Dy()/5, 4)), sheet.Mode, color)
	if lines == nil {
		lines = []ink.Line{ink.Bold(color, digit)}
	}
	sheet.Panel(area, color, append(append([]ink.Line{nil}, lines...), who...)...)
}

func (s *session) nameOf(p engine.Player) string {
	if p < 0 || int(p) >= len(s.status.Seats) {
		return ""
	}
	return s.status.Seats[p].Name
}
