package room

import (
	"errors"
	"fmt"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/p2p/internal/message"
)

// ErrNoGame is for Config.Find.
var ErrNoGame = errors.New("no such game")

var (
	errFull     = errors.New("the room is full; ask the host for more seats, or add --watch to watch")
	errCrowded  = fmt.Errorf("the room has its %d spectators; try again when one has left", limits.Spectators)
	errBegun    = errors.New("the room is full, and its match has started; add --watch to watch it")
	errRemoved  = errors.New("the host removed you from the lobby; ask them before you join again")
	errHostLeft = errors.New("the host left the lobby; ask them for a new code")
	errHostLost = errors.New("lost contact with the host; check your network, and ask them whether the room is still open")
	errNotLetIn = errors.New("the room answered, but did not let you in; ask the host whether it is still open, and try again")
)

// differences says how another peer's game differs from this one's, and who
// should do what. It is empty if they are the same.
func differences(mine message.Rules, theirs *message.Hello) string {
	name, game := theirs.Name, mine.Game
	switch rules := theirs.Rules; {
	case theirs.Missing || rules.Game != game:
		return fmt.Sprintf("%s's program has no game %q; they should run the same program as you", name, game)
	case rules.Version > mine.Version:
		return fmt.Sprintf("%s has version %d of %s and you have version %d; you should upgrade", name, rules.Version, game, mine.Version)
	case rules.Version < mine.Version:
		return fmt.Sprintf("%s has version %d of %s and you have version %d; they should upgrade", name, rules.Version, game, mine.Version)
	case rules.Fingerprint != mine.Fingerprint:
		return fmt.Sprintf("your copies of this game differ, though you and %s both have version %d of %s; build both from one source, and run its check command",
			name, mine.Version, game)
	}
	return ""
}
