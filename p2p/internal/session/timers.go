package session

import (
	"time"

	"github.com/lsgame/lsgame/internal/limits"
)

// All in local time. Those that peers may hold each other to are in limits.
const (
	// pingRate is the longest pause between two updates on a link, and leastGap
	// the shortest.
	pingRate, leastGap = 100 * time.Millisecond, 2 * time.Millisecond
	// motionRate is the pause when only a mouse has moved. A packet's headers and
	// acknowledgement weigh twenty times what the move does.
	motionRate = 40 * time.Millisecond
	// timingRate is how often an update carries the clock's reading.
	timingRate = 450 * time.Millisecond

	// After detour without an answer from a member, its stream is asked of the
	// other peers too. After lately, the link counts as down.
	detour, lately = 400 * time.Millisecond, time.Second
	// unreachable is how long a member goes unheard before a new link is sought.
	unreachable = 2 * time.Second

	// turn is how long a leader lets another's ballot run, and how long it waits
	// for the rest once it hears a majority again.
	turn = time.Second
	// overdue is how long a member that is heard may hold the match up.
	overdue = 2 * limits.Silence
)
