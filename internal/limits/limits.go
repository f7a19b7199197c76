// Package limits states every bound on what a peer or a file may ask of us.
package limits

import "time"

const (
	// Players is the most seats in a match.
	Players = 8
	// Spectators is the most peers that only watch.
	Spectators = 16
	// NameLength is the most characters in a player's name, and NameBytes its
	// most bytes, since one character may be many code points.
	NameLength, NameBytes = 16, 64
	// KeyBytes is the longest name of a key.
	KeyBytes = 16
	// Coordinate is the furthest that a mouse event lies from the origin.
	Coordinate = 1 << 20
	// MatchLength ends a match that nothing else has ended.
	MatchLength = 6 * time.Hour
)
