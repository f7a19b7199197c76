package session

import (
	"fmt"
	"time"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/message"
)

// ballots is the timing of the agreement. Its safety depends on none of it.
type ballots struct {
	highest  agree.Ballot
	seen     time.Duration // when highest was first seen
	minority time.Duration // when this peer last heard no majority
	allHeard time.Duration // since when every member is heard, in this view
	accused  agree.Verdicts
}

// Accuse asks the others to drop the peer for an offence.
func (l *Link) Accuse(offence agree.Reason) {
	if l.Member() {
		l.session.ballots.accused[l.seat] = offence
	}
}

// ready reports whether this peer asks for its seat back.
func (s *Session) ready() bool {
	return s.me != agree.Nobody && !s.Member() && s.playing() && !s.behind() && s.silent(lately) != s.poll.Members
}

func (s *Session) vote() {
	if s.silent(lately) != 0 {
		s.ballots.allHeard = s.local
	}
	for s.Member() {
		holds := s.history.Holds()
		stance := s.members[s.me].stance
		stance.Accuses, stance.Knock = s.ballots.accused, s.knock()
		s.publish(stance)
		if holds.Short(&s.poll.Owed) == 0 {
			s.lead(&holds)
			s.poll.Answer(s.me, &holds)
		}
		stance = s.members[s.me].stance
		stance.Vote = s.poll.Votes[s.me]
		s.publish(stance)
		change, decided := s.poll.Decided(&holds)
		if !decided {
			return
		}
		s.apply(change)
	}
}

// publish makes a stance this member's own.
func (s *Session) publish(stance message.Stance) {
	if mine := &s.members[s.me].stance; stance != *mine {
		stance.Serial++
		*mine = stance
	}
}

// knocking reports whether the peer waits for its seat.
func (l *Link) knocking() bool {
	return l.ready && !l.Member() && l.Live() && l.view == l.session.poll.View()
}

// knock is a peer that waits at one of this member's links for an empty seat.
func (s *Session) knock() agree.Arrival {
	for _, l := range s.links {
		if l.knocking() && s.vacant(l.seat) {
			return agree.Arrival{Peer: l.peer, Member: l.seat}
		}
	}
	return agree.Arrival{}
}

func (s *Session) vacant(m agree.Member) bool {
	return (s.poll.Seats &^ s.poll.Members).Has(m) && !s.poll.Why[m].Offence()
}

// lead opens a ballot if one is needed, and this is the first of the members
// that would stay.
func (s *Session) lead(holds *agree.Holdings) {
	b, highest := &s.ballots, s.poll.Highest()
	if highest.Promised != b.highest {
		b.highest, b.seen = highest.Promised, s.local
	}
	agenda := s.agenda()
	if agenda == (agree.Agenda{}) && highest.Promised == 0 {
		return
	}
	out := agenda.Out.Set()
	staying := s.poll.Members &^ out
	if !s.poll.Quorum(staying&^s.silent(unreachable), s.poll.Departed(holds)) {
		b.minority = s.local
		return
	}
	if staying.First() != s.me || s.local-b.minority < turn && s.silent(limits.Silence)&^s.poll.Dead() != 0 {
		return
	}
	switch owner := highest.Promised.Owner(); {
	case highest.Promised == 0:
	case owner != s.me:
		if staying.Has(owner) && s.local-b.seen < turn {
			return
		}
	case agenda == highest.Agenda:
		return
	case s.poll.Votes[s.me].Accepted == highest.Promised && out&^highest.Agenda.Out.Set() == 0:
		return // nobody that it waits for has failed
	}
	// An empty agenda is worth a ballot too: it thaws what an earlier one froze.
	s.poll.Open(s.me, agenda, holds)
}

// agenda is the change that this member would like now.
func (s *Session) agenda() (a agree.Agenda) {
	condemn := func(set agree.Set, why agree.Reason) {
		for m := range set.All() {
			a.Out[m] = why
		}
	}
	condemn(s.stuck(), agree.Stuck)
	condemn(s.silent(limits.Silence), agree.Silent)
	for _, l := range s.links {
		if l.knocking() && s.silent(lately).Has(l.seat) {
			a.Out[l.seat] = agree.Restarted
			s.poll.Discount(l.seat)
			// Of two, neither drops the other: the seat changes hands.
			if s.poll.Members.Len() == 2 {
				a.In = agree.Arrival{Peer: l.peer, Member: l.seat}
			}
		}
	}
	condemn((s.poll.Goodbyes()|s.parted)&^a.In.Set(), agree.Quit)
	for m := range s.poll.Members.All() {
		stance := &s.members[m].stance
		for accused := range (stance.Accuses.Set() & s.poll.Members).All() {
			if why := stance.Accuses[accused]; why.Offence() {
				a.Out[accused] = why
			}
		}
		if a.In.Peer == 0 && a.Out[m] == agree.None && stance.Knock.Peer != 0 && s.vacant(stance.Knock.Member) {
			a.In = stance.Knock
		}
	}
	for m := range (s.ballots.accused.Set() | s.parted).All() {
		s.poll.Discount(m)
	}
	return a
}

// stuck is the members that are heard, and yet have held the match up for long.
func (s *Session) stuck() (set agree.Set) {
	if s.local-max(s.progress, s.ballots.allHeard) < overdue {
		return 0
	}
	ballot := s.poll.Highest().Promised
	_, over := s.history.Runner.Result()
	for m := range s.others().All() {
		v := &s.poll.Votes[m]
		if ballot != 0 && (v.View != s.poll.View() || v.Promised == 0) || ballot == 0 && !over && s.history.Time(m) <= s.horizon {
			set |= agree.Of(m)
		}
	}
	return set
}

// apply takes in a change that has been decided.
func (s *Session) apply(c agree.Change) {
	s.poll.Apply(c)
	s.vouched, s.ballots.allHeard = 0, s.local
	for m := range c.Touches().All() {
		s.members[m], s.ballots.accused[m] = member{alive: s.local}, agree.None
		s.parted &^= agree.Of(m)
		if s.news = s.names[m] + " is back"; !s.poll.Members.Has(m) {
			s.news = fmt.Sprint(s.names[m], " ", c.Out[m])
		}
	}
	undone := s.history.Mark(&c) && s.playing()
	for _, l := range s.links {
		l.wants, l.flows = 0, [limits.Players]flow{}
		if undone {
			l.checked = 0
		}
	}
	if undone {
		s.backlog = true
		s.fail(s.history.Rebuild())
	}
	if s.Member() && !s.leaving {
		s.poll.Votes[s.me] = agree.Vote{View: s.poll.View()}
		s.publish(message.Stance{Serial: s.members[s.me].stance.Serial, Vote: s.poll.Votes[s.me]})
	}
}
