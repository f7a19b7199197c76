package session

import (
	"errors"
	"time"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/message"
	"github.com/lsgame/lsgame/p2p/internal/stream"
)

// Receive takes in an update, and gives the sender's offence if it is one.
func (l *Link) Receive(local time.Duration, u *message.Update) agree.Reason {
	s := l.session
	if u.Round != uint8(s.config.Setup.Round) || u.Serial != 0 && u.Serial <= l.serial {
		return agree.None
	}
	s.local = local
	if l.seat != agree.Nobody && !s.learn(u.FirstChange, u.Changes) {
		return agree.Malformed
	}
	if u.Serial == 0 {
		l.backlogWaited = true
	} else {
		l.note(u)
	}
	// Past a cut, a stream's bytes are numbered anew. So nothing about streams
	// or worlds means the same in two views.
	if u.View != s.poll.View() || !l.source() {
		return agree.None
	}
	for i := range u.Parts {
		if offence := l.take(&u.Parts[i], u.Deaf); offence != agree.None {
			return offence
		}
	}
	if !s.Member() {
		s.vouched = max(s.vouched, u.Horizon)
	}
	l.compare(u.FirstHash, u.Hashes)
	return agree.None
}

// note records what an update says of its sender.
func (l *Link) note(u *message.Update) {
	s := l.session
	l.serial, l.heard = u.Serial, s.local
	if !u.Deaf {
		l.answered = s.local
		if l.seated() {
			s.members[l.seat].alive = s.local
		}
	}
	l.view, l.ready, l.final, l.rematch = u.View, u.Ready, u.Final, u.Final && u.Rematch
	l.wants, l.unchecked = 0, u.Checked
	if u.View == s.poll.View() {
		for _, w := range u.Wants {
			l.wants |= agree.Of(w.Member) & s.poll.Seats
			l.flows[w.Member].acked, l.flows[w.Member].stance = w.Len, w.Stance
		}
	}
	if u.Final && l.seat != agree.Nobody {
		s.ending.hear(l.seat, u.View, u.End)
	}
	if u.Timed {
		if delay, ok := l.meter.Read(s.local, u.Stamp); ok && u.Running && l.Member() {
			s.clock.Observe(int(l.seat), s.local, u.Now+delay)
		}
	}
}

// learn applies the changes that come next, and reports false for one that cannot.
func (s *Session) learn(first int, changes []agree.Change) bool {
	for i, c := range changes {
		if first+i == s.poll.View() {
			if !s.poll.Allows(c.Agenda) {
				return false
			}
			s.apply(c)
		}
	}
	return true
}

func (l *Link) take(p *message.Part, deaf bool) agree.Reason {
	s, m := l.session, p.Member
	if !s.poll.Seats.Has(m) {
		return agree.Malformed
	}
	if m == s.me && s.writing() {
		return agree.None
	}
	switch err := s.history.Streams[m].Merge(p.From, p.Data, p.Ping, s.latestStamp()); {
	case errors.Is(err, stream.ErrAhead):
		// For a peer that only passes it on, the stamp may have been in time.
		if m == l.seat {
			return agree.TooFarAhead
		}
	case errors.Is(err, stream.ErrTooFast):
		return agree.TooFast
	case err != nil:
		return agree.Malformed
	}
	if !s.others().Has(m) {
		return agree.None
	}
	known := &s.members[m]
	if p.Beat > known.beat && !deaf {
		known.beat, known.alive = p.Beat, s.local
	}
	if p.Stance != nil && p.Stance.Serial > known.stance.Serial {
		known.stance, s.poll.Votes[m] = *p.Stance, p.Stance.Vote
	}
	return agree.None
}

// latestStamp is the latest that an honest peer can have sent. No clock leads
// the horizon by much, and the horizon waits for every member.
func (s *Session) latestStamp() time.Duration {
	if !s.Member() {
		return stream.MaxTime
	}
	return min(max(s.history.Time(s.me), s.poll.Latest)+limits.Ahead, stream.MaxTime)
}
