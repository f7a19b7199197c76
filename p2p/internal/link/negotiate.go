package link

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/pion/webrtc/v4"
)

// Signals carries a link's negotiation, whole and in order. Whoever can alter
// it can stand between the peers, for it holds their keys' fingerprints.
type Signals interface {
	Send(ctx context.Context, message []byte) error
	Receive(ctx context.Context) ([]byte, error)
}

// MaxSignal is the longest message of a negotiation.
const MaxSignal = 4096

const (
	patience      = 8 * time.Second
	maxCandidates = 64
)

// A signal is one of these bytes, then text as SDP has it.
const (
	descriptionSignal = 'd'
	candidateSignal   = 'c'
)

var (
	// ErrNoPath means that the peers found each other, but their packets do not.
	ErrNoPath = errors.New("no direct path to the other player, and no relay; " +
		"meet with --server on a machine that runs `lsgame serve`, or name a TURN server in LSGAME_ICE")
	// ErrNoAnswer means that the negotiation broke off.
	ErrNoAnswer = errors.New("the other player stopped answering; check that their game still runs, and try again")

	errBadSignal = errors.New("the other player's address is malformed; check that you both run the same version")
)

// Offer opens a link to a peer that calls Answer. Neither uses s after it returns.
func Offer(ctx context.Context, c Config, s Signals) (*Link, error) {
	return connect(ctx, c, &negotiation{signals: s, offering: true})
}

// Answer opens a link to a peer that calls Offer.
func Answer(ctx context.Context, c Config, s Signals) (*Link, error) {
	return connect(ctx, c, &negotiation{signals: s})
}

type negotiation struct {
	link     *Link
	signals  Signals
	offering bool

	found      chan string // our own candidates
	described  bool        // the peer's description has come
	candidates int         // the peer's so far
}

func connect(ctx context.Context, c Config, n *negotiation) (*Link, error) {
	n.found = make(chan string, maxCandidates)
	var err error
	n.link, err = newLink(c, func(candidate string) {
		select {
		case n.found <- candidate:
		default:
		}
	})
	if err != nil {
		return nil, fmt.Errorf("cannot set up a connection: %w", err)
	}
	if err := n.run(ctx); err != nil {
		n.link.Close()
		return nil, err
	}
	return n.link, nil
}

func (n *negotiation) run(caller context.Context) error {
	var reader sync.WaitGroup
	defer reader.Wait()
	ctx, cancel := context.WithTimeout(caller, patience)
	defer cancel()
	received := make(chan []byte)
	reader.Go(func() { n.read(ctx, received) })

	if n.offering {
		if err := n.describe(ctx); err != nil {
			return err
		}
	}
	for open, signals := 0, received; open < channels; {
		select {
		case <-n.link.opened:
			open++
		case candidate := <-n.found:
			n.send(ctx, candidateSignal, candidate)
		case signal, ok := <-signals:
			if !ok {
				// A peer that has its link may close the pipe before we have ours.
				if signals = nil; !n.described {
					cancel()
				}
			} else if err := n.handle(ctx, signal); err != nil {
				return err
			}
		case <-n.link.life.Done():
			return ErrNoAnswer
		case <-ctx.Done():
			switch {
			case caller.Err() != nil:
				return caller.Err()
			case n.described:
				return ErrNoPath
			}
			return ErrNoAnswer
		}
	}
	return nil
}

func (n *negotiation) read(ctx context.Context, received chan<- []byte) {
	defer close(received)
	for {
		signal, err := n.signals.Receive(ctx)
		if err != nil {
			return
		}
		select {
		case received <- signal:
		case <-ctx.Done():
			return
		}
	}
}

func (n *negotiation) send(ctx context.Context, kind byte, text string) {
	// A broken pipe shows in read, and may not matter any more.
	_ = n.signals.Send(ctx, append([]byte{kind}, text...))
}

// describe sends our offer or answer, and starts the search for our addresses.
func (n *negotiation) describe(ctx context.Context) error {
	var description webrtc.SessionDescription
	var err error
	if n.offering {
		description, err = n.link.conn.CreateOffer(nil)
	} else {
		description, err = n.link.conn.CreateAnswer(nil)
	}
	if err == nil {
		err = n.link.conn.SetLocalDescription(description)
	}
	if err != nil {
		return fmt.Errorf("cannot set up a connection: %w", err)
	}
	n.send(ctx, descriptionSignal, description.SDP)
	return nil
}

// handle returns none of pion's errors, for they quote what the peer sent.
func (n *negotiation) handle(ctx context.Context, signal []byte) error {
	if len(signal) == 0 || len(signal) > MaxSignal {
		return errBadSignal
	}
	switch kind, text := signal[0], string(signal[1:]); {
	case kind == descriptionSignal && !n.described:
		n.described = true
		description := webrtc.SessionDescription{Type: webrtc.SDPTypeOffer, SDP: text}
		if n.offering {
			description.Type = webrtc.SDPTypeAnswer
		}
		if n.link.conn.SetRemoteDescription(description) != nil || !n.offering && n.describe(ctx) != nil {
			return errBadSignal
		}
	case kind == candidateSignal && n.described:
		if n.candidates++; n.candidates <= maxCandidates {
			// One address that we cannot use does not spoil the others.
			_ = n.link.conn.AddICECandidate(webrtc.ICECandidateInit{Candidate: text})
		}
	default:
		return errBadSignal
	}
	return nil
}
