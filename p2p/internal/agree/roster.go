// Package agree decides who is in a match. Quits, drops and returns form one
// numbered sequence of changes, and each is settled by a round of Paxos among
// the members before it. Members only publish their Vote and read the others',
// so the package knows nothing of messages, links or time. docs/protocol.md
// has the argument that it is safe.
package agree

import (
	"time"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/internal/match"
)

// Reason is why a member is out.
type Reason uint8

// The reasons. From Malformed on they are offences, which bar a return.
const (
	None Reason = iota
	Quit
	Silent
	Restarted
	Stuck
	Malformed
	TooFast
	TooFarAhead
	Reasons // the number of reasons
)

// Offence reports whether the member broke the protocol or a limit.
func (r Reason) Offence() bool { return r >= Malformed }

// String completes the sentence "Ann ...".
func (r Reason) String() string {
	return [Reasons]string{
		None:        "is playing",
		Quit:        "quit",
		Silent:      "lost contact",
		Restarted:   "restarted",
		Stuck:       "held the match up",
		Malformed:   "sent malformed data",
		TooFast:     "sent too much, too fast",
		TooFarAhead: "ran too far ahead in time",
	}[r]
}

// Verdicts holds a Reason for each member that has one.
type Verdicts [limits.Players]Reason

// Set is those who have a reason.
func (v Verdicts) Set() (s Set) {
	for m, reason := range v {
		if reason != None {
			s |= Of(Member(m))
		}
	}
	return s
}

// Arrival is a peer that takes a seat back. The zero value is no arrival.
type Arrival struct {
	Peer   match.PeerID
	Member Member
}

// Set is the member that arrives, if any.
func (a Arrival) Set() Set {
	if a.Peer == 0 {
		return 0
	}
	return Of(a.Member)
}

// Agenda is what a ballot sets out to do. A member that is both Out and In is
// handed from a dead process to its successor, and never leaves the game.
type Agenda struct {
	Out Verdicts
	In  Arrival
}

// Touches is the members whose streams the agenda ends or resumes.
func (a Agenda) Touches() Set { return a.Out.Set() | a.In.Set() }

// Change is one step of the sequence.
type Change struct {
	Agenda
	// Cuts is the most that any voter held. The streams of those who are Out
	// end there, and nobody votes again before they hold all of it.
	Cuts Holdings
}

// Roster is the sequence so far, and what follows from it.
type Roster struct {
	Changes []Change
	Seats   Set // all that ever were members
	Members Set
	Holders [limits.Players]match.PeerID  // each seat's latest peer
	Why     Verdicts                      // of those who are out
	Since   [limits.Players]time.Duration // the stamp of each seat's latest return
	Owed    Holdings                      // the furthest of all cuts
	Latest  time.Duration                 // the latest stamp in any change
}

// NewRoster seats the peers that start a match.
func NewRoster(peers []match.PeerID) *Roster {
	r := &Roster{Seats: Set(1<<len(peers) - 1)}
	r.Members = r.Seats
	copy(r.Holders[:], peers)
	return r
}

// View numbers the present membership: it is the count of changes.
func (r *Roster) View() int { return len(r.Changes) }

// Allows reports whether a change from an untrusted peer can come next.
func (r *Roster) Allows(a Agenda) bool {
	out := a.Out.Set()
	return r.View() < limits.Changes && out&^r.Members == 0 && a.In.Set()&^(r.Seats&^r.Members|out) == 0
}

// Apply adds the next change.
func (r *Roster) Apply(c Change) {
	r.Changes = append(r.Changes, c)
	for m := range r.Seats.All() {
		r.Owed[m] = r.Owed[m].Max(c.Cuts[m])
		r.Latest = max(r.Latest, c.Cuts[m].Time)
	}
	for m := range c.Out.Set().All() {
		r.Members &^= Of(m)
		r.Why[m] = c.Out[m]
	}
	for m := range c.In.Set().All() {
		r.Members |= Of(m)
		r.Holders[m], r.Why[m] = c.In.Peer, None
		if c.Out[m] == None {
			// Every voter's horizon was at or before its cuts.
			r.Latest += time.Millisecond
			r.Since[m] = r.Latest
		}
	}
}
