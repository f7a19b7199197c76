package message

import (
	"math"
	"time"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/internal/wire"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/stream"
)

func (s *Stance) encode(b []byte) []byte {
	v := &s.Vote
	b = appendFlags(appendCount(appendCount(b, s.Serial), v.View), v.Goodbye, s.Claims)
	b = appendHoldings(appendAgenda(appendCount(b, int(v.Promised)), v.Agenda), &v.Holds)
	b = appendChange(appendCount(b, int(v.Accepted)), &v.Change)
	b = appendAgenda(b, agree.Agenda{Out: s.Accuses, In: s.Knock})
	return appendEnd(b, s.End)
}

func readStance(r *wire.Reader) *Stance {
	// A Want packs the serial with a member, and must still be readable.
	s := &Stance{Serial: readCount(r, math.MaxInt32/limits.Players)}
	v := &s.Vote
	v.View = readCount(r, limits.Changes)
	readFlags(r, &v.Goodbye, &s.Claims)
	v.Promised, v.Agenda, v.Holds = readBallot(r), readAgenda(r), readHoldings(r)
	v.Accepted, v.Change = readBallot(r), readChange(r)
	wishes := readAgenda(r)
	s.Accuses, s.Knock = wishes.Out, wishes.In
	s.End = readEnd(r)
	return s
}

func appendEnd(b []byte, e End) []byte {
	return wire.AppendFixed64(wire.AppendUint(b, uint64(e.At)), uint64(e.Hash))
}

func readEnd(r *wire.Reader) End {
	return End{time.Duration(r.Uint(uint64(stream.MaxTime))), match.Hash(r.Fixed64())}
}

func readReason(r *wire.Reader) agree.Reason { return agree.Reason(readCount(r, int(agree.Reasons-1))) }

func readBallot(r *wire.Reader) agree.Ballot { return agree.Ballot(readNumber(r)) }

func appendChange(b []byte, c *agree.Change) []byte {
	return appendHoldings(appendAgenda(b, c.Agenda), &c.Cuts)
}

func readChange(r *wire.Reader) agree.Change {
	return agree.Change{Agenda: readAgenda(r), Cuts: readHoldings(r)}
}

func appendAgenda(b []byte, a agree.Agenda) []byte {
	b = append(b, byte(a.Out.Set()))
	for m := range a.Out.Set().All() {
		b = append(b, byte(a.Out[m]))
	}
	if b = wire.AppendUint(b, uint64(a.In.Peer)); a.In.Peer != 0 {
		b = append(b, byte(a.In.Member))
	}
	return b
}

func readAgenda(r *wire.Reader) (a agree.Agenda) {
	for m := range agree.Set(r.Byte()).All() {
		a.Out[m] = readReason(r)
	}
	if a.In.Peer = match.PeerID(r.Uint(math.MaxUint64)); a.In.Peer != 0 {
		a.In.Member = agree.Member(readCount(r, limits.Players-1))
	}
	return a
}

func appendHoldings(b []byte, h *agree.Holdings) []byte {
	var none agree.Holdings
	given := none.Short(h)
	b = append(b, byte(given))
	for m := range given.All() {
		b = appendMillis(appendCount(b, h[m].Len), h[m].Time)
	}
	return b
}

func readHoldings(r *wire.Reader) (h agree.Holdings) {
	for m := range agree.Set(r.Byte()).All() {
		h[m] = stream.Position{Len: readNumber(r), Time: readMillis(r)}
	}
	return h
}
