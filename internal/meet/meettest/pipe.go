// Package meettest stands in for signaling, in the tests of what is built on it.
package meettest

import (
	"context"
	"io"

	"github.com/lsgame/lsgame/internal/meet"
)

// Pipe is one end of a meet.Pipe in memory.
type Pipe struct{ In, Out chan []byte }

// Pipes makes the two ends.
func Pipes() (Pipe, Pipe) {
	a, b := make(chan []byte, 256), make(chan []byte, 256)
	return Pipe{a, b}, Pipe{b, a}
}

// ICE names no servers.
func (p Pipe) ICE() []meet.ICEServer { return nil }

// Close ends the other's Receive, after what was sent.
func (p Pipe) Close() { close(p.Out) }

// Send never fails.
func (p Pipe) Send(_ context.Context, message []byte) error {
	p.Out <- message
	return nil
}

// Receive gives io.EOF once the other end is closed.
func (p Pipe) Receive(ctx context.Context) ([]byte, error) {
	select {
	case message, ok := <-p.In:
		if !ok {
			return nil, io.EOF
		}
		return message, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
