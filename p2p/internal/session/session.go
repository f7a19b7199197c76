// Package session is one peer's part in one match, from the countdown to the
// result: it spreads the streams, agrees on who is in, and compares worlds.
// It has no I/O, clock or goroutine, and knows nothing of lobbies or of how
// links are made.
package session

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/clock"
	"github.com/lsgame/lsgame/p2p/internal/history"
	"github.com/lsgame/lsgame/p2p/internal/message"
	"github.com/lsgame/lsgame/p2p/internal/stream"
)

// Config is what a session starts from.
type Config struct {
	Setup    message.Setup
	Game     engine.Game
	Me       message.Person // it only watches unless Setup has its key
	Autoplay bool
	Observe  match.Observer
}

// Session is a running match. Times named local are the caller's own clock.
//
// A peer is a member while the roster says that it holds its seat. Any other
// peer follows: it has no vote, and nobody waits for it.
type Session struct {
	config  Config
	me      agree.Member // the seat that this peer's key proves, or Nobody
	names   []string
	poll    agree.Poll
	history *history.History
	clock   clock.Clock
	links   []*Link
	members [limits.Players]member
	parted  agree.Set // members whose processes have ended
	err     error

	local    time.Duration
	horizon  time.Duration // the runner's, as of progress
	progress time.Duration // when the horizon last moved
	vouched  time.Duration // the furthest horizon of a member in this view
	backlog  bool          // the history has more to feed
	nextBot  time.Duration
	ballots  ballots
	ending   ending
	leaving  bool
	news     string

	update message.Update // reused for sending
}

// member is the latest word of one member, heard from it or passed on.
type member struct {
	stance message.Stance
	beat   int
	alive  time.Duration // when it last showed that it both hears and is heard
}

// ErrAbandoned ends a match for those who follow it.
var ErrAbandoned = errors.New("all the players have left the match; ask one of them for a new code")

// OffenceError says that the other peers have put this one out for good.
type OffenceError struct{ Reason agree.Reason }

func (e OffenceError) Error() string {
	return fmt.Sprintf("you were dropped because your lsgame %v; check that everyone runs the same build", e.Reason)
}

// New joins a match whose clock shows now.
func New(c Config, local, now time.Duration) (*Session, error) {
	s := &Session{config: c, me: c.Setup.SeatOf(c.Me.Key), names: c.Setup.Names(), clock: clock.New(local, now)}
	var holders []match.PeerID
	for _, p := range c.Setup.People {
		holders = append(holders, p.ID)
	}
	s.poll.Roster = agree.NewRoster(holders)
	s.Wake(local)

	header := match.Header{Game: c.Game, Version: c.Game.Version, Seed: c.Setup.Seed, Limit: c.Setup.Limit, Names: s.names}
	var err error
	s.history, err = history.New(match.Started{Header: header, Me: engine.Player(s.me)}, s.poll.Roster, c.Observe)
	return s, err
}

// Setup is what the match started from.
func (s *Session) Setup() *message.Setup { return &s.config.Setup }

// Now is the match time as of the last call.
func (s *Session) Now() time.Duration { return s.clock.Now() }

// Err is what ended the match before its result, if anything has.
func (s *Session) Err() error { return s.err }

func (s *Session) fail(err error) {
	if s.err == nil && !s.ending.final {
		s.err = err
	}
}

// Wake starts the timeouts anew, for a machine that slept has heard nobody.
func (s *Session) Wake(local time.Duration) {
	s.local, s.progress, s.ballots.allHeard = local, local, local
	for m := range s.members {
		s.members[m].alive = local
	}
}

// Advance does what is due by a local time. Send should follow.
func (s *Session) Advance(local time.Duration) {
	s.tick(local)
	if s.playing() {
		s.runBots()
		if s.writing() {
			s.own().Ping(s.stamp())
		}
		s.vote()
		s.feed()
		s.conclude()
		s.checkContact()
	}
}

// playing is false once this peer only serves the others what it holds.
func (s *Session) playing() bool { return s.err == nil && !s.leaving && !s.ending.final }

// holds reports whether a peer is the member in a seat.
func (s *Session) holds(peer match.PeerID, seat agree.Member) bool {
	return s.poll.Members.Has(seat) && s.poll.Holders[seat] == peer
}

// Member reports whether this peer holds a seat in the match now.
func (s *Session) Member() bool { return s.holds(s.config.Me.ID, s.me) }

// others is the members but this peer.
func (s *Session) others() agree.Set {
	if s.Member() {
		return s.poll.Members &^ agree.Of(s.me)
	}
	return s.poll.Members
}

func (s *Session) tick(local time.Duration) {
	s.local = local
	floor := -match.CountdownLength
	// A return during the countdown must not cut it short.
	if s.Member() && s.clock.Now() >= 0 {
		floor = s.poll.Since[s.me]
	}
	s.clock.Advance(local, floor, s.ceiling(), !s.Member())
}

// ceiling is the match time at which the clock stands and waits.
func (s *Session) ceiling() time.Duration {
	horizon := max(s.history.Runner.Horizon(), s.vouched)
	if result, over := s.history.Runner.Result(); over {
		horizon = min(horizon, result.At)
	}
	return min(horizon+clock.Lead, stream.MaxTime)
}

func (s *Session) feed() {
	frozen, trusted := s.poll.Frozen, stream.MaxTime
	if s.resultIsFixed() {
		frozen = 0
	} else if !s.Member() {
		trusted = s.vouched
	}
	var err error
	if s.backlog, err = s.history.Feed(frozen, trusted); err != nil {
		s.fail(err)
	}
	if horizon := s.history.Runner.Horizon(); horizon != s.horizon {
		s.horizon, s.progress = horizon, s.local
	}
}

// behind reports whether the world is too far in the past to be played.
func (s *Session) behind() bool {
	return s.backlog || s.history.Runner.Horizon()+2*clock.Lead < max(s.clock.Now(), s.vouched)
}

func (s *Session) checkContact() {
	switch {
	case s.me != agree.Nobody && s.poll.Why[s.me].Offence():
		s.fail(OffenceError{s.poll.Why[s.me]})
	case !s.backlog && s.poll.Goodbyes()|s.parted == s.poll.Members:
		s.fail(ErrAbandoned)
	case s.local-s.progress >= limits.Stall:
		who := cmp.Or(s.list(s.silent(unreachable)&^agree.Of(s.me)), "the other players")
		s.fail(fmt.Errorf("%w with %s for a minute; if they are still playing, check your network and join again", match.ErrLost, who))
	}
}

// Leave says goodbye. The session goes on serving the others until Released.
func (s *Session) Leave() {
	if !s.leaving && s.Member() {
		mine := &s.poll.Votes[s.me]
		mine.View, mine.Goodbye, mine.Holds = s.poll.View(), true, s.history.Holds()
		stance := s.members[s.me].stance
		stance.Vote = *mine
		s.publish(stance)
	}
	s.leaving = true
}

// Released reports whether no peer needs this one any longer.
func (s *Session) Released() bool {
	for _, l := range s.links {
		switch {
		case l.final || l.Member() && s.poll.Votes[l.seat].Goodbye:
		case s.ending.final && (l.Live() || l.Member() && s.local-l.heard < limits.Silence):
			return false
		case s.Member() && l.Member() && l.Live():
			return false
		}
	}
	return true
}
