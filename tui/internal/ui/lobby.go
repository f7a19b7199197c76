package ui

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/cell"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
)

// guests are the other machines in the room: the players', then the watchers'.
func (s *session) guests() (peers []match.Peer) {
	for _, seat := range s.status.Seats {
		if !seat.Bot {
			peers = append(peers, seat.Peer)
		}
	}
	if s.status.Room != nil {
		peers = append(peers, s.status.Room.Watchers...)
	}
	return slices.DeleteFunc(peers, func(p match.Peer) bool { return p.Path == match.Here })
}

// hasGuests says whether leaving would close a lobby on someone.
func (s *session) hasGuests() bool {
	return s.status.Phase == match.Lobby && s.status.Room.Hosting && len(s.guests()) > 0
}

// chosenGuest is the one that the arrows have reached.
func (s *session) chosenGuest() (match.Peer, bool) {
	guests := s.guests()
	if len(guests) == 0 {
		return match.Peer{}, false
	}
	return guests[min(int(s.guest), len(guests)-1)], true
}

func (s *session) canStart() bool {
	return s.status.Room.Hosting && len(s.status.Seats) >= s.status.Game.MinPlayers
}

func (s *session) lobbyKey(k input.Key) {
	switch k.Name {
	case enter:
		if s.canStart() {
			s.match.Do(match.StartNow{})
		} else if s.status.Room.Hosting {
			s.app.problem = fmt.Sprintf("%s needs %d players. Wait for a friend, or host again with a bot.",
				titleOf(s.status.Game), s.status.Game.MinPlayers)
		}
	case "X", engine.KeyDelete:
		if guest, ok := s.chosenGuest(); ok && s.status.Room.Hosting {
			s.match.Do(match.Remove{Peer: guest.ID})
		}
	default:
		s.guest.move(k, len(s.guests()))
	}
}

func (s *session) lobbyHints() ink.Line {
	var keys []string
	if s.canStart() {
		keys = append(keys, "Enter", "start now")
	}
	if s.hasGuests() {
		keys = append(keys, "↑↓", "choose", "X", "remove guest")
	}
	return hints(append(keys, helpKey, "help", "Esc", "leave")...)
}

func (s *session) drawLobby(sheet ink.Sheet) {
	body := s.app.chrome(sheet, titleOf(s.status.Game), s.lobbyHints())
	width := body.Dx() - 2
	invitation, remarks := s.invitation(width), s.remarks(width)
	spare := body.Dy() - len(invitation) - len(remarks) - 2
	roster := s.roster(width, max(spare-5, min(spare, 4)), sheet.Mode)

	room := image.Pt(width-2, min(spare-len(roster), max(body.Dy()/3, 8)))
	code := s.status.Room.Code
	lines := ink.Large(code, room, sheet.Mode, ink.Accent)
	if len(code) > 4 {
		lines = ink.Large(code[:4]+" "+code[4:], room, sheet.Mode, ink.Accent)
	}
	lines = slices.Concat(lines, []ink.Line{nil}, invitation, []ink.Line{nil}, roster, []ink.Line{nil}, remarks)
	sheet.Centre(body, ink.Squeeze(lines, body.Dy())...)
}

// invitation is wrapped and never cut, since people type it.
func (s *session) invitation(width int) []ink.Line {
	room := s.status.Room
	command := s.app.program + " join " + room.Code
	if room.Server != "" {
		command += " --server " + quoted(room.Server)
	}
	lines := labelled("A friend types", ink.Bold(ink.Bright, command), width)
	if room.Fallback != "" {
		lines = append(lines, labelled("If that finds nothing, add", ink.Text(ink.Plain, "--server "+quoted(room.Fallback)), width)...)
	}
	return lines
}

func labelled(label string, words ink.Line, width int) []ink.Line {
	if line := ink.Spaced(2, ink.Text(ink.Quiet, label), words); line.Width() <= width {
		return []ink.Line{line}
	}
	return append([]ink.Line{ink.Text(ink.Quiet, label)}, ink.Wrap(words[0].Fg, words[0].Text, width)...)
}

// quoted keeps a shell from expanding an address, such as one of IPv6.
func quoted(address string) string {
	if strings.ContainsAny(address, "[]?&*;# ") {
		return `"` + address + `"`
	}
	return address
}

func (s *session) remarks(width int) []ink.Line {
	waiting := "waiting for the host to start"
	switch missing := s.status.Room.Capacity - len(s.status.Seats); {
	case missing == 1:
		waiting = "waiting for 1 more player"
	case missing > 1:
		waiting = fmt.Sprintf("waiting for %d more players", missing)
	}
	lines := ink.Wrap(ink.Plain, capital(cmp.Or(s.status.Activity, waiting)), width)
	if s.status.Room.Guessing {
		lines = append(lines, ink.Wrap(ink.Notice, "Someone typed a wrong code. Check that you know everyone here.", width)...)
	}
	return append(lines, ink.Wrap(ink.Notice, s.freshNews(), width)...)
}

const rosterColumn = 38

// roster lists the seats and the watchers, in two columns if one is too long.
// Where even that is, it scrolls with the chosen guest.
func (s *session) roster(width, height int, mode cell.Mode) (lines []ink.Line) {
	entries, chosen := s.entries(min(rosterColumn, width), mode)
	columns := 1
	if len(entries) > min(height, max(4, height/3)) && width >= 2*rosterColumn+2 {
		columns = 2
	}
	for row := range slices.Chunk(entries, columns) {
		lines = append(lines, ink.Spaced(2, row...))
	}
	if lines = ink.Block(lines); len(lines) <= height {
		return lines
	}
	first, end := cursor(chosen/columns).window(len(lines), height-1)
	hidden := len(entries) - (min(end*columns, len(entries)) - first*columns)
	return append(lines[first:end], ink.Text(ink.Quiet, fmt.Sprintf("and %d more ↑↓", hidden)))
}

func (s *session) entries(width int, mode cell.Mode) (entries []ink.Line, chosen int) {
	guest, anyGuest := s.chosenGuest()
	add := func(name ink.Line, detail ink.Line, isChosen bool) {
		mark := "  "
		if isChosen {
			if chosen = len(entries); s.status.Room.Hosting {
				mark = "▸ "
			}
		}
		entries = append(entries, ink.Between(width, ink.Join(ink.Text(ink.Bright, mark), name), ink.Join(detail, ink.Space(2))))
	}
	for p, seat := range s.status.Seats {
		detail := link(seat.Peer)
		if seat.Bot {
			detail = ink.Text(ink.Quiet, "bot")
		}
		add(badge(engine.Player(p), seat.Name, mode), detail, anyGuest && !seat.Bot && seat.Peer == guest)
	}
	for range s.status.Room.Capacity - len(s.status.Seats) {
		add(ink.Text(ink.Rule, "○ free seat"), nil, false)
	}
	for _, watcher := range s.status.Room.Watchers {
		name := ink.Join(ink.Text(ink.Plain, "· "+watcher.Name), ink.Text(ink.Quiet, " watches"))
		add(name, link(watcher), anyGuest && watcher == guest)
	}
	return entries, chosen
}

// link says how a peer is reached.
func link(p match.Peer) ink.Line {
	switch p.Path {
	case match.Here:
		return ink.Text(ink.Plain, "you")
	case match.Pending:
		return ink.Text(ink.Notice, "connecting")
	case match.Relayed:
		return ink.Spaced(1, ink.Text(ink.Notice, "relayed"), roundTrip(p, " ms"))
	}
	return ink.Spaced(1, ink.Text(ink.Quiet, "direct"), roundTrip(p, " ms"))
}

// roundTrip is coloured by how it feels, and empty until it is measured.
func roundTrip(p match.Peer, unit string) ink.Line {
	color := ink.Good
	switch {
	case p.RoundTrip <= 0:
		return nil
	case p.RoundTrip > 300*time.Millisecond:
		color = ink.Bad
	case p.RoundTrip > 120*time.Millisecond:
		color = ink.Notice
	}
	return ink.Text(color, fmt.Sprint(max(p.RoundTrip.Round(time.Millisecond).Milliseconds(), 1), unit))
}
