package ui

import (
	"image"
	"regexp"
	"strconv"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
)

func (s *session) badge(p engine.Player, mode cell.Mode) ink.Line { return badge(p, s.nameOf(p), mode) }

// drawScores gives each seat an equal share of the top row at most. The seat
// whose view this is, is lit.
func (s *session) drawScores(sheet ink.Sheet) {
	row := image.Rect(0, 0, s.app.size.X, 1)
	sheet.Paint(row, ink.Raised)
	share := row.Dx() / max(len(s.status.Seats), 1)
	var chips []ink.Line
	for i, seat := range s.status.Seats {
		p := engine.Player(i)
		var points ink.Line
		if i < len(s.frame.Points) {
			points = ink.Bold(ink.Bright, " "+strconv.Itoa(s.frame.Points[i]))
		}
		var mark ink.Line
		if share >= crowded || sheet.Mode.Glyphs() { // otherwise the name's colour will do
			mark = ink.Join(token(p, sheet.Mode), ink.Space(1))
		}
		room := share - mark.Width() - points.Width() - 2
		name := shortName(colorOf(p), seat.Name, room)
		if seat.Gone {
			name = shortName(ink.Quiet, seat.Name, room).With(cell.Strike)
		}
		chip := ink.Join(ink.Space(1), mark, name, points, ink.Space(1))
		if p == s.status.Viewing && !s.status.Hotseat && len(s.status.Seats) > 1 {
			chip = chip.Lit(colorOf(p))
		}
		chips = append(chips, chip)
	}
	spare := row.Dx() - ink.Join(chips...).Width()
	sheet.Centre(row, ink.Spaced(min(spare/max(len(chips), 1), 3), chips...))
}

var numbered = regexp.MustCompile(`^(.+) (\d)$`)

// shortName keeps the number that tells namesakes and bots apart.
func shortName(color cell.Color, name string, width int) ink.Line {
	whole := ink.Text(color, name)
	if parts := numbered.FindStringSubmatch(name); parts != nil && whole.Width() > width && width > 0 {
		return ink.Join(ink.Text(color, parts[1]).Cut(width-1), ink.Text(color, parts[2]))
	}
	return whole.Cut(width)
}

// crowded is the least share of the top row with room for a token.
const crowded = 13

func (s *session) drawControls(sheet ink.Sheet, y int) {
	line := ink.Text(ink.Quiet, s.status.Game.Controls)
	switch {
	case s.status.Replay != nil:
		s.drawTimeline(sheet, y)
		return
	case s.status.Phase == match.Over && s.result.hidden:
		line = ink.Spaced(3, hints(hideKey, "show the result"), s.resultHints())
	case s.status.Phase == match.Over:
		line = hints(hideKey, "hide the result")
	case s.status.Me == match.Spectator:
		line = ink.Spaced(3, ink.Join(ink.Text(ink.Quiet, "Watching "), s.badge(s.status.Viewing, sheet.Mode)), hints("Tab", "next player"))
	}
	sheet.Centre(image.Rect(0, y, s.app.size.X, y+1), line)
}

// drawStatus fits what it can: news first, then round trips, then the keys.
func (s *session) drawStatus(sheet ink.Sheet, y int) {
	keys := hints(helpKey, "help", "Esc", "leave")
	if s.status.Replay != nil {
		sheet.Strip(y, ink.Raised, playbackHints(s.status.Paused), keys)
		return
	}
	left := ink.Spaced(2, s.clock(), ink.Bold(ink.Bright, titleOf(s.status.Game)))
	if news := s.freshNews(); news != "" {
		left = ink.Spaced(2, s.clock(), ink.Text(ink.Notice, news))
	}
	room := s.app.size.X - left.Width() - 4
	named, short := s.roundTrips(sheet.Mode)
	for _, right := range []ink.Line{ink.Spaced(3, named, keys), ink.Spaced(3, short, keys), short} {
		if right.Width() <= room {
			sheet.Strip(y, ink.Raised, left, right)
			return
		}
	}
	sheet.Strip(y, ink.Raised, left, nil)
}

// clock counts down to a limit, and up if there is none.
func (s *session) clock() ink.Line {
	if s.status.Limit == 0 || s.status.Phase == match.Over {
		return ink.Text(ink.Plain, clock(s.status.Now))
	}
	left := s.status.Limit - max(s.status.Now, 0)
	color := ink.Plain
	if left <= 10*time.Second {
		color = ink.Notice
	}
	return ink.Text(color, clock(left+time.Second-1)+" to go")
}

// newsTime is how long news stays on the screen.
const newsTime = 10 * time.Second

func (s *session) freshNews() string {
	if s.looked.Sub(s.newsAt) > newsTime {
		return ""
	}
	return s.news
}

// roundTrips lists the other players' by name, and by token alone.
func (s *session) roundTrips(mode cell.Mode) (named, short ink.Line) {
	for i, seat := range s.status.Seats {
		if seat.Bot || seat.Gone || seat.Path == match.Here {
			continue
		}
		p := engine.Player(i)
		long, brief := roundTrip(seat.Peer, "ms"), roundTrip(seat.Peer, "")
		if long == nil || seat.Path == match.Pending {
			long, brief = ink.Text(ink.Quiet, "–"), ink.Text(ink.Quiet, "–")
		}
		named = ink.Spaced(2, named, ink.Spaced(1, s.badge(p, mode), long))
		short = ink.Spaced(1, short, ink.Join(token(p, mode), brief))
	}
	if short != nil {
		short = ink.Join(ink.Text(ink.Quiet, "ping "), short, ink.Text(ink.Quiet, " ms"))
	}
	if room := s.status.Room; room != nil && len(room.Watchers) > 0 {
		named = ink.Spaced(3, named, ink.Text(ink.Quiet, strconv.Itoa(len(room.Watchers))+" watching"))
	}
	return named, short
}
