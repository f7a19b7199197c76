package sim

import (
	"slices"
	"time"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/p2p/internal/agree"
	"github.com/lsgame/lsgame/p2p/internal/room"
)

const (
	// resend is how long a lost packet waits to be sent again.
	resend = 300 * time.Millisecond
	// linger is how long the last packets of a closed link may still leave.
	linger = 250 * time.Millisecond
)

// wire is one direction of a link. Like SCTP, it delays what the network loses.
type wire struct {
	from, to *process
	link     room.LinkID // as the receiver knows it
	packets  []packet
	bytes    int
	ordered  time.Duration // when the last ordered packet arrives
	closed   time.Duration // zero while it is open
	severed  bool          // nothing on it will ever arrive
}

type packet struct {
	at      time.Duration
	ordered bool
	data    []byte // nil closes the link
}

// Mute stops the packets from c to another computer, or lets them through again.
func (c *Computer) Mute(to *Computer, muted bool) {
	if c.muted &^= 1 << to.index; muted {
		c.muted |= 1 << to.index
	}
}

func (c *Computer) reaches(to *Computer) bool { return c.muted&(1<<to.index) == 0 }

// Heal lets all packets through.
func (s *Sim) Heal() {
	for _, c := range s.computers {
		c.muted = 0
	}
}

// Move gives the computer a new address, which kills its links without a word.
func (c *Computer) Move() {
	for _, w := range c.sim.wires {
		w.severed = w.severed || w.from.computer == c || w.to.computer == c
	}
}

// Inject sends bytes of the caller's own making on the link to another computer.
func (c *Computer) Inject(to *Computer, data []byte) {
	for _, w := range c.sim.wires {
		if w.from == c.process && w.to == to.process && w.closed == 0 {
			w.send(true, data)
		}
	}
}

func (s *Sim) connect(a, b *process, dialled bool) bool {
	if b == nil || a.exited || b.exited || a.computer.paused || b.computer.paused ||
		!a.computer.reaches(b.computer) || !b.computer.reaches(a.computer) {
		return false
	}
	s.lastLink++
	for _, w := range []*wire{{from: a, to: b, link: s.lastLink}, {from: b, to: a, link: s.lastLink}} {
		s.wires = append(s.wires, w)
		w.from.links[w.link] = w
		w.from.touch().Connect(w.from.computer.local(), room.Connection{
			Link: w.link, Peer: w.to.id, Key: w.to.computer.key(), Path: match.Direct, Dialled: dialled && w.from == a,
		})
	}
	if s.Messages {
		s.say(a.computer.Name, "is linked to %s", b.computer.Name)
	}
	return true
}

func (w *wire) send(ordered bool, data []byte) {
	s := w.from.sim
	if w.bytes += len(data); len(data) > limits.MessageBytes || w.bytes > limits.QueuedBytes {
		s.broken("%s sent %d bytes, with %d queued", w.from.computer.Name, len(data), w.bytes)
	}
	if s.Messages && data != nil {
		w.traceMessage(data)
	}
	if w.severed {
		return
	}
	at := s.now + s.Delay
	if s.Jitter > 0 {
		at += s.between(0, s.Jitter)
	}
	for s.Loss > 0 && s.chance(s.Loss) {
		at += resend
	}
	if ordered {
		at = max(at, w.ordered)
		w.ordered = at
	}
	w.packets = append(w.packets, packet{at, ordered, data})
}

func (w *wire) close() {
	w.send(true, nil)
	w.closed = w.from.sim.now
}

func (s *Sim) deliver() {
	ended := false
	for _, w := range s.wires {
		switch {
		case w.severed || w.to.exited:
			w.severed, ended = true, true
		case !w.from.computer.reaches(w.to.computer):
			// Nobody is left to send these again.
			w.severed = w.from.crashed || w.closed > 0 && s.now > w.closed+linger
		case len(w.packets) > 0 && !w.to.computer.paused:
			w.deliver()
		}
	}
	if ended {
		s.wires = slices.DeleteFunc(s.wires, func(w *wire) bool { return w.severed })
	}
}

func (w *wire) deliver() {
	now, waiting := w.from.sim.now, w.packets[:0]
	for _, p := range w.packets {
		switch {
		case p.at > now:
			waiting = append(waiting, p)
		case p.data == nil:
			w.to.touch().Disconnect(w.to.computer.local(), w.link, agree.None)
			w.severed = true
		default:
			w.bytes -= len(p.data)
			w.to.touch().Receive(w.to.computer.local(), w.link, p.data)
		}
	}
	w.packets = waiting
}
