package room

import (
	"time"

	"github.com/lsgame/lsgame/internal/limits"
)

// All in local time. Those that peers may hold each other to are in limits.
const (
	// pulseRate keeps a link outside a match alive. It is also the longest
	// pause between two Steps, so a gap of nap means that the machine slept.
	pulseRate, nap = 500 * time.Millisecond, 1500 * time.Millisecond

	// strayPatience is how long a link may last with no place in the room.
	strayPatience = 2 * limits.Silence
	// A silent player's link is kept while it might yet save the match.
	playerPatience, spectatorPatience = limits.Stall + limits.Silence, 3 * limits.Silence

	// A peer that quits waits goodbyePatience for the others to agree on it.
	// One that has the final result waits resultPatience for them to have it too.
	goodbyePatience, resultPatience = 2 * time.Second, limits.Silence

	// The pause between calls to one peer doubles from firstRetry to lastRetry.
	firstRetry, lastRetry = 2 * time.Second, 16 * time.Second
	// dialRate is the pause between two searches under the room's code.
	dialRate = 2 * time.Second

	// newsLife is how long a line of news is shown.
	newsLife = 8 * time.Second
)
