package link

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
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
	// patience is how long a path is sought, and how long its handshake may take.
	patience = 8 * time.Second
	// directTime, and two round trips of the signals, is how long a direct
	// path is sought before a relay is.
	directTime = time.Second
	// relayTrips is how many such round trips a relay is given at least.
	relayTrips = 10
)

// A signal starts with one of these bytes.
const (
	descriptionSignal = 'd' // then SDP. A second offer begins the attempt with relays
	candidateSignal   = 'c' // then a candidate, as SDP has it
	relaySignal       = 'r' // the answering side has a relay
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
	return (&negotiation{config: c, signals: s, offering: true}).connect(ctx)
}

// Answer opens a link to a peer that calls Offer.
func Answer(ctx context.Context, c Config, s Signals) (*Link, error) {
	return (&negotiation{config: c, signals: s}).connect(ctx)
}

// negotiation makes a direct attempt, and then perhaps one with relays. They
// are kept apart because pion halts all its checks for a round trip whenever a
// relay refuses a private address, and so that a direct link takes no relay.
type negotiation struct {
	config   Config
	signals  Signals
	offering bool

	*attempt
	anyRelay  bool             // on either side
	roundTrip time.Duration    // from the offer to the answer
	fallBack  <-chan time.Time // ends the offering side's direct attempt
	deadline  time.Time
}

func (n *negotiation) connect(ctx context.Context) (*Link, error) {
	var reader sync.WaitGroup
	defer reader.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	received := make(chan []byte)
	reader.Go(func() { n.read(ctx, received) })

	n.anyRelay = slices.ContainsFunc(n.config.ICE, isRelay)
	n.deadline = time.Now().Add(patience)
	err := n.begin(ctx, direct)
	if err == nil {
		err = n.run(ctx, received)
	}
	if err != nil {
		n.abandon()
		return nil, err
	}
	n.link.relayed = n.isRelayed()
	return n.link, nil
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

func (n *negotiation) run(ctx context.Context, received <-chan []byte) (err error) {
	for extended := false; err == nil && n.open < channels; {
		select {
		case <-n.link.opened:
			n.open++
		case candidate := <-n.found:
			n.send(ctx, candidateSignal, candidate)
		case <-n.checked:
			n.hurry()
		case signal, ok := <-received:
			if ok {
				err = n.handle(ctx, signal)
			} else if received = nil; !n.described { // else the peer may just have its link already
				err = ErrNoAnswer
			}
		case <-n.fallBack:
			if n.anyRelay && !n.hasPath() {
				err = n.begin(ctx, withRelays)
			}
		case <-time.After(time.Until(n.deadline)):
			switch {
			case !n.described || extended:
				err = ErrNoAnswer
			case !n.hasPath():
				err = ErrNoPath
			}
			extended, n.deadline = true, n.deadline.Add(patience)
		case <-n.link.life.Done():
			err = ErrNoAnswer
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return err
}

// begin replaces the attempt.
func (n *negotiation) begin(ctx context.Context, kind attemptKind) error {
	if kind == withRelays {
		if later := time.Now().Add(relayTrips * n.roundTrip); later.After(n.deadline) {
			n.deadline = later
		}
	}
	n.abandon()
	var err error
	if n.attempt, err = newAttempt(n.config, kind); err != nil || !n.offering {
		return err
	}
	offer, err := n.offer()
	if err == nil {
		n.send(ctx, descriptionSignal, offer)
	}
	return err
}

func (n *negotiation) abandon() {
	if n.attempt != nil {
		n.link.Close()
	}
}

func (n *negotiation) send(ctx context.Context, kind byte, text string) {
	// A broken pipe shows in read, and may not matter any more.
	_ = n.signals.Send(ctx, append([]byte{kind}, text...))
}

func (n *negotiation) handle(ctx context.Context, signal []byte) error {
	if len(signal) == 0 || len(signal) > MaxSignal {
		return errBadSignal
	}
	switch kind, text := signal[0], string(signal[1:]); {
	case kind == candidateSignal:
		n.addCandidate(text)
	case kind == relaySignal:
		n.anyRelay = true
	case kind == descriptionSignal && !n.offering:
		return n.handleOffer(ctx, text)
	case kind == descriptionSignal && !n.described:
		if n.kind == direct {
			n.roundTrip = min(time.Since(n.since), patience/4)
			n.fallBack = time.After(directTime + 2*n.roundTrip)
		}
		return n.accept(text)
	default:
		return errBadSignal
	}
	return nil
}

func (n *negotiation) handleOffer(ctx context.Context, offer string) error {
	if n.described && n.kind == withRelays {
		return errBadSignal
	}
	if n.described {
		// The other side waited three round trips and directTime.
		n.roundTrip = min((time.Since(n.since)-directTime)/3, patience/4)
		if err := n.begin(ctx, withRelays); err != nil {
			return err
		}
	}
	answer, err := n.answer(offer)
	if err != nil {
		return err
	}
	n.send(ctx, descriptionSignal, answer)
	if n.kind == direct && n.anyRelay {
		n.send(ctx, relaySignal, "")
	}
	return nil
}
