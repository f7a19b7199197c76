// Package engine is the contract between a game and lsgame, and the log that
// turns the players' events into one world. It has no I/O, clock or goroutine.
package engine
