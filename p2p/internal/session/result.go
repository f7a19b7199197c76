package session

import (
	"time"

	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/message"
)

// ending is what this peer knows of the final result.
type ending struct {
	final   bool // this peer has shown it
	rematch bool

	known bool // another has: the one in seat, as of view
	seat  agree.Member
	view  int
	end   message.End
}

func (e *ending) hear(seat agree.Member, view int, end message.End) {
	if !e.final && (!e.known || view < e.view) {
		e.known, e.seat, e.view, e.end = true, seat, view, end
	}
}

// resultIsFixed reports whether the streams, as this peer knows them, are sure
// to stand up to the end. No vote can then matter to it any more.
func (s *Session) resultIsFixed() bool { return s.ending.known && s.ending.view <= s.poll.View() }

// Over reports whether the result is final.
func (s *Session) Over() bool { return s.ending.final }

// AskRematch tells the others that this peer would play again.
func (s *Session) AskRematch() { s.ending.rematch = s.ending.final && s.me != agree.Nobody }

// Rematch reports whether this peer has asked for one.
func (s *Session) Rematch() bool { return s.ending.rematch }

// conclude shows the result once a majority has claimed it, or a peer has seen
// that one did.
func (s *Session) conclude() {
	result, over := s.history.Runner.Result()
	mine := message.End{At: result.At, Hash: result.Hash}
	if over && s.Member() && s.poll.Votes[s.me].Promised == 0 {
		stance := s.members[s.me].stance
		stance.Claims, stance.End = true, mine
		s.publish(stance)
	}
	same := func(m agree.Member, theirs message.End) bool {
		if over && theirs != mine {
			s.drifted(m, min(mine.At, theirs.At))
		} else if !over && s.horizon > theirs.At {
			s.drifted(m, theirs.At)
		}
		return over && theirs == mine
	}
	var claims agree.Set
	for m := range s.poll.Members.All() {
		if stance := &s.members[m].stance; stance.Claims && stance.Vote.View == s.poll.View() && same(m, stance.End) {
			claims |= agree.Of(m)
		}
	}
	if (s.resultIsFixed() && same(s.ending.seat, s.ending.end) || claims.MajorityOf(s.poll.Members)) && s.err == nil {
		s.ending.final, s.ending.end = true, mine
		s.config.Observe(result)
	}
}

// compare checks the peer's checkpoints, as far as this peer has its own.
func (l *Link) compare(first int, theirs []match.Hash) {
	s := l.session
	for mine := s.history.Hashes; first <= l.checked && l.checked < min(len(mine), first+len(theirs)); l.checked++ {
		if theirs[l.checked-first] != mine[l.checked] {
			s.drifted(l.seat, time.Duration(l.checked+1)*time.Second)
			return
		}
	}
}

func (s *Session) drifted(other agree.Member, at time.Duration) {
	between := []string{s.names[other], s.config.Me.Name}
	if s.me != agree.Nobody {
		between = []string{s.names[min(s.me, other)], s.names[max(s.me, other)]}
	}
	s.fail(&match.DesyncError{At: at, Between: between})
}
