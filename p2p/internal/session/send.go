package session

import (
	"time"

	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/message"
)

const (
	// repeatBytes is the most of one stream that updates repeat until it is
	// acknowledged. More than that is a backlog, for the ordered channel.
	repeatBytes = 256
	// A backlog goes in pieces, with at most window unacknowledged on a link.
	pieceBytes, window = 8 << 10, 128 << 10
)

// summary is the part of an update that the peer should hear as soon as it changes.
type summary struct {
	view, theirView       int
	ready, final, rematch bool
	wants                 agree.Set
}

// Send passes the link's due messages to send, and says when more will be due.
func (l *Link) Send(send func(ordered bool, data []byte)) (next time.Duration) {
	s := l.session
	l.sendBacklog(send)
	now := summary{s.poll.View(), l.view, s.ready(), s.ending.final, s.ending.rematch, l.wanted()}
	pause := pingRate
	switch {
	case s.local-l.heard >= lately:
	case now != l.told || l.backlogWaited:
		pause = leastGap
	default:
		pause = l.patience()
	}
	if s.local < l.sent+pause {
		return l.sent + pause
	}
	l.count++
	l.sent, l.told, l.backlogWaited = s.local, now, false
	send(false, message.Encode(l.compose()))
	return l.sent + pingRate
}

// Due is when Advance has work that no link's Send asks for.
func (s *Session) Due() time.Duration {
	switch {
	case s.backlog && s.playing():
		return s.local
	case s.hasBots():
		return min(s.nextBot, s.local+pingRate)
	}
	return s.local + pingRate
}

// wanted is the streams to ask of this link: the peer's own, and those that
// their own members do not supply.
func (l *Link) wanted() agree.Set {
	s := l.session
	if !l.source() || !s.playing() {
		return 0
	}
	wanted := s.others() &^ (s.answering(detour) &^ s.poll.Frozen)
	if s.poll.View() > 0 {
		holds := s.history.Holds()
		short := holds.Short(&s.poll.Owed)
		if !s.Member() {
			short &^= s.poll.Members // there is no hurry, and it may be the whole match
		}
		wanted |= short
	}
	return wanted | agree.Of(l.seat)&s.others()
}

// offering is the streams that the peer asks for and can make sense of.
func (l *Link) offering() agree.Set {
	if s := l.session; l.view != s.poll.View() || s.local-l.heard >= lately {
		return 0
	}
	return l.wants
}

// patience is how long after the last update the news for this link may wait.
func (l *Link) patience() time.Duration {
	s, pause := l.session, pingRate
	for m := range l.offering().All() {
		f, stream := &l.flows[m], &s.history.Streams[m]
		switch known := max(f.offered, f.acked); {
		case stream.Urgent() > known || s.members[m].stance.Serial > max(f.offeredStance, f.stance):
			return leastGap
		case stream.End().Len > known:
			pause = motionRate
		}
	}
	return pause
}

func (l *Link) sendBacklog(send func(ordered bool, data []byte)) {
	s := l.session
	for m := range l.offering().All() {
		f, stream := &l.flows[m], &s.history.Streams[m]
		for from := max(f.acked, f.queued); stream.End().Len-from > repeatBytes && l.inFlight() < window; from = f.queued {
			if f.queued = stream.Boundary(from, from+pieceBytes); f.queued == from {
				break // the peer named a place inside an entry
			}
			u := s.blankUpdate()
			u.Parts = append(u.Parts, message.Part{Member: m, From: from, Data: stream.Bytes(from, f.queued)})
			send(true, message.Encode(u))
		}
	}
}

func (l *Link) inFlight() (bytes int) {
	for m := range l.wants.All() {
		bytes += max(0, l.flows[m].queued-l.flows[m].acked)
	}
	return bytes
}

func (s *Session) blankUpdate() *message.Update {
	s.update.Reset()
	s.update.Round, s.update.View = uint8(s.config.Setup.Round), s.poll.View()
	return &s.update
}

func (l *Link) compose() *message.Update {
	s := l.session
	u := s.blankUpdate()
	u.Serial, u.Checked, u.Deaf = l.count, l.checked, s.local-l.heard >= lately
	u.Ready, u.Final, u.Rematch, u.End = l.told.ready, l.told.final, l.told.rematch, s.ending.end
	for m := range l.told.wants.All() {
		u.Wants = append(u.Wants, message.Want{Member: m, Len: s.history.Streams[m].End().Len, Stance: s.members[m].stance.Serial})
	}
	for m := range l.offering().All() {
		u.Parts = append(u.Parts, l.part(m))
	}
	if u.Deaf {
		return u // it would only lengthen a queue
	}
	if s.me != agree.Nobody && l.view < u.View {
		u.FirstChange = l.view
		u.Changes = append(u.Changes, s.poll.Changes[l.view:min(u.View, l.view+message.MaxChanges)]...)
	}
	if hashes := s.history.Hashes; s.Member() && l.view == u.View && l.unchecked < len(hashes) && !l.final {
		u.FirstHash = l.unchecked
		u.Hashes = append(u.Hashes, hashes[l.unchecked:min(len(hashes), l.unchecked+message.MaxHashes)]...)
	}
	if s.Member() && !l.Member() {
		u.Horizon = s.history.Runner.Horizon()
	}
	if s.local-l.timed >= timingRate {
		l.timed = s.local
		u.Timed, u.Stamp = true, l.meter.Stamp(s.local)
		u.Running, u.Now = !s.clock.Standing(), s.clock.Now()
	}
	return u
}

func (l *Link) part(m agree.Member) message.Part {
	s := l.session
	f, known, stream := &l.flows[m], &s.members[m], &s.history.Streams[m]
	p := message.Part{Member: m, Beat: known.beat}
	if m == s.me && s.Member() {
		p.Beat = int(s.local / pingRate)
	}
	end := stream.End()
	if from := max(f.acked, f.queued); from <= end.Len && end.Len-from <= repeatBytes {
		p.From, p.Data, p.Ping = from, stream.Bytes(from, end.Len), end.Time
	}
	if known.stance.Serial > f.stance {
		p.Stance = &known.stance
	}
	f.offered, f.offeredStance = end.Len, known.stance.Serial
	return p
}
