package match

import (
	"time"

	"github.com/lsgame/lsgame/engine"
)

// Phase is where a match is in its life.
type Phase int

// The phases. A rematch goes from Over back to Lobby or Countdown.
const (
	Connecting Phase = iota // opening or finding the room; see Status.Activity
	Lobby
	Countdown  // Status.Now is negative
	CatchingUp // replaying the events so far; see Status.Progress
	Playing
	Over   // Status.Result is final
	Failed // for good; see Status.Err
)

// CountdownLength is the 3-2-1 before match time 0.
const CountdownLength = 3 * time.Second

// Spectator stands for the seat of someone who only watches.
const Spectator engine.Player = -1

// PeerID names a peer within one room.
type PeerID uint64

// Status is all that the screen shows around the picture. Its text is clean.
type Status struct {
	Phase Phase
	Game  engine.Game // zero while a guest is Connecting

	Me      engine.Player // this machine's seat, or Spectator
	Viewing engine.Player // whose view Frame draws
	Hotseat bool          // seats 0 and 1 share this keyboard
	Seats   []Seat        // by player; in the lobby, those taken so far

	Now    time.Duration // match time
	Limit  time.Duration // the match time at which it ends; zero for none
	Paused bool
	Result Result // when Over
	Err    error  // when Failed: one line with the cause and the next step

	Activity string        // what is being waited for, in a player's words, or empty
	GiveUpIn time.Duration // while too few players are heard: how long that may last
	Progress float64       // from 0 to 1 while CatchingUp
	News     string        // the latest thing worth a line, such as who left and why

	Room   *Room     // nil without a network
	Replay *Playback // nil unless a replay is playing
}

// Seat is one player.
type Seat struct {
	Peer
	Bot     bool
	Gone    bool // has left, and may return
	Rematch bool // has asked for one
}

// Peer is a machine in the room, as seen from this one.
type Peer struct {
	ID        PeerID
	Name      string
	Path      Path
	RoundTrip time.Duration // zero until measured
}

// Path is how packets reach a peer.
type Path int

// The paths.
const (
	Here    Path = iota // it is this machine
	Pending             // no link, or not yet
	Direct
	Relayed // through a TURN server
)

// Room is the network's part of a Status.
type Room struct {
	Code     string
	Server   string // the --server that a joiner must add, or empty
	Fallback string // the --server to add where multicast is blocked, or empty
	Hosting  bool   // this peer runs the lobby
	Capacity int    // the seats to fill, bots too
	Watchers []Peer
	Guessing bool // someone tried wrong codes in the last minute
}

// Playback is a replay's part of a Status.
type Playback struct {
	Length   time.Duration
	Speed    float64
	CutShort bool // the recording stops before the match ended
}
