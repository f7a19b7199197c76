package p2p

import (
	"context"
	"errors"
	"time"

	"github.com/lsgame/lsgame/internal/meet"
	"github.com/lsgame/lsgame/p2p/internal/intro"
	"github.com/lsgame/lsgame/p2p/internal/link"
)

// reopenRate is the pause between attempts to answer for the code. The match
// goes on meanwhile, for it needs no rendezvous.
const reopenRate = 10 * time.Second

// answer keeps the room's door open for as long as the machine wants it.
func (p *peer) answer() {
	p.do(func(time.Duration) {}) // a host wants it from its first Step
	p.mu.Lock()
	door := p.door
	p.mu.Unlock()
	for p.life.Err() == nil {
		if door != nil {
			p.serve(door)
		}
		var retry <-chan time.Time
		if door = nil; p.wantedAnswerers() > 0 {
			var err error
			if door, err = p.network.open(p.life, p.options.Meet, p.code); err == nil {
				continue
			}
			door, retry = nil, time.After(reopenRate)
		}
		select {
		case <-p.recount:
		case <-retry:
		case <-p.life.Done():
		}
	}
	if door != nil {
		door.Close()
	}
}

func (p *peer) wantedAnswerers() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.life.Err() != nil {
		return 0
	}
	return p.answerers
}

// serve lets peers in by a door until it expires or is no longer wanted.
func (p *peer) serve(door meet.Room) {
	ctx, stop := context.WithCancelCause(p.life)
	defer door.Close()
	defer stop(nil)
	p.do(func(time.Duration) { p.door = door })
	defer p.do(func(time.Duration) { p.door = nil })
	p.spawn(func() { stop(p.accept(ctx, door)) })
	for answerers := p.wantedAnswerers(); answerers > 0; answerers = p.wantedAnswerers() {
		door.Share(answerers)
		select {
		case <-p.recount:
		case <-ctx.Done():
			p.do(func(now time.Duration) { p.machine.Shut(now, context.Cause(ctx)) })
			return
		}
	}
}

func (p *peer) accept(ctx context.Context, door meet.Room) error {
	for {
		pipe, err := door.Accept(ctx)
		if err != nil {
			return err
		}
		started := p.handshake(func() {
			err := p.connectOver(pipe, link.Offer, false)
			if version, ok := errors.AsType[*intro.VersionError](err); ok {
				p.do(func(now time.Duration) { p.machine.Refuse(now, version.Error()) })
			}
		})
		if !started {
			pipe.Close()
		}
	}
}

// handshake runs one that another peer began, unless too many are running.
func (p *peer) handshake(run func()) (started bool) {
	select {
	case p.handshakes <- struct{}{}:
	default:
		return false
	}
	p.spawn(func() {
		defer func() { <-p.handshakes }()
		run()
	})
	return true
}

// dial finds a peer under the room's code, and links to it.
func (p *peer) dial() {
	var door meet.Room
	p.do(func(time.Duration) { door, p.activity = p.door, "Looking for the room" })
	var pipe meet.Pipe
	var err error
	if door != nil {
		pipe, err = door.Dial(p.life)
	} else {
		pipe, err = p.network.dial(p.life, p.options.Meet, p.code)
	}
	if err == nil {
		p.do(func(time.Duration) { p.activity = "Found the room; looking for a path to it" })
		err = p.connectOver(pipe, link.Answer, true)
	}
	p.do(func(now time.Duration) {
		p.activity = "Waiting to be let in"
		p.machine.Dialled(now, err)
	})
}

func (p *peer) connectOver(pipe meet.Pipe, negotiate intro.Negotiate, dialled bool) error {
	defer pipe.Close()
	p.mu.Lock()
	p.ice = pipe.ICE()
	config := p.linkConfig(p.ice)
	p.mu.Unlock()
	l, who, err := p.self.Connect(p.life, negotiate, config, pipe)
	if err == nil {
		p.adopt(l, who, dialled)
	}
	return err
}

func (p *peer) linkConfig(ice []meet.ICEServer) link.Config {
	config := p.network.links
	config.Loopback, config.ICE = p.options.Meet.Loopback, ice
	return config
}
