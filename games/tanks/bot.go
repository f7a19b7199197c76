package tanks

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

// The bot plays with a person's hands: it takes a moment to react, its mouse
// travels and shakes, and it leads a moving target too little. It does not
// dodge or bank its shots, so whoever keeps moving can learn to beat it.
const (
	reactionTime = 450 * time.Millisecond
	planTime     = 300 * time.Millisecond // between looks at where to drive
	handTime     = 100 * time.Millisecond // between moves of the mouse
	handReach    = 4.0                    // the furthest that one move goes
	handShake    = 2.2
	lead         = 0.5 // the share of a target's travel that it allows for
	idealRange   = 9.0
)

type bot struct {
	me   engine.Player
	dice *rand.Rand

	course  float64
	circle  float64 // 1 or -1: which way round its prey it likes to go
	mouse   picture.Point
	shake   picture.Point
	driving engine.Key // the keys that it holds, or ""
	turning engine.Key

	planAt, handAt, fireAt time.Duration
}

func newBot(me engine.Player, dice *rand.Rand) engine.Bot {
	b := &bot{me: me, dice: dice, circle: 1}
	return func(now time.Duration, seen engine.World) []engine.Event {
		w := seen.(*world)
		t, prey := &w.tanks[me], w.preyOf(me)
		if !t.alive() || prey == nil || w.clock < t.bornAt+reactionTime {
			return append(hold(&b.driving, ""), hold(&b.turning, "")...)
		}
		return append(b.steer(now, t, prey), b.shoot(now, w, t, prey)...)
	}
}

// preyOf is the nearest rival, counting one that cannot be hurt as further off.
func (w *world) preyOf(me engine.Player) *tank {
	var prey *tank
	from, best := w.tanks[me].at, math.Inf(1)
	for p := range w.tanks {
		t := &w.tanks[p]
		if engine.Player(p) == me || !t.alive() {
			continue
		}
		distance := from.Distance(t.at)
		if w.clock < t.shieldUntil || !inSight(from, t.at) {
			distance += 12
		}
		if distance < best {
			prey, best = t, distance
		}
	}
	return prey
}

// hold changes the key that a finger is on, with no events if it is the same.
func hold(finger *engine.Key, k engine.Key) []engine.Event {
	if *finger == k {
		return nil
	}
	var events []engine.Event
	if *finger != "" {
		events = append(events, engine.KeyRelease{Key: *finger})
	}
	if *finger = k; k != "" {
		events = append(events, engine.KeyPress{Key: k})
	}
	return events
}

func (b *bot) steer(now time.Duration, t, prey *tank) []engine.Event {
	if now >= b.planAt {
		b.planAt = now + planTime
		if b.dice.IntN(12) == 0 {
			b.circle = -b.circle
		}
		b.course = b.plan(t, prey)
	}
	drive, turn := engine.KeyUp, engine.Key("")
	off := math.Remainder(b.course-t.heading, 2*math.Pi)
	switch {
	case off > 0.2:
		turn = engine.KeyLeft
	case off < -0.2:
		turn = engine.KeyRight
	}
	if math.Abs(off) > 1.2 {
		drive = ""
	}
	return append(hold(&b.driving, drive), hold(&b.turning, turn)...)
}

// plan closes in on the prey, then circles it. Of the open ways, it picks the
// one nearest to that wish and to the way that it already faces.
func (b *bot) plan(t, prey *tank) float64 {
	gap := prey.at.Sub(t.at)
	wish := gap.Unit().Rotate(0.3 * b.circle)
	if inSight(t.at, prey.at) {
		tooClose := min(max((idealRange-gap.Length())/4, -1), 1)
		wish = gap.Unit().Rotate(b.circle * (1.5 + tooClose))
	}
	course, best := t.heading, math.Inf(-1)
	for i := range 16 {
		turn := math.Remainder(float64(i)*math.Pi/8, 2*math.Pi)
		way := towards(t.heading + turn)
		worth := way.Dot(wish) - 0.25*math.Abs(turn) + 0.1*b.dice.Float64()
		for _, distance := range []float64{1, 2, 3.5} {
			if probe := t.at.Add(way.Scale(distance)); clearOfWalls(probe, 1) != probe {
				worth -= 3 / distance
			}
		}
		if worth > best {
			course, best = t.heading+turn, worth
		}
	}
	return course
}

func (b *bot) shoot(now time.Duration, w *world, t, prey *tank) []engine.Event {
	flight := t.at.Distance(prey.at) / shellSpeed
	if !inSight(t.at, prey.at) || flight > fuseTime.Seconds() || w.clock < prey.shieldUntil {
		b.fireAt = max(b.fireAt, now+reactionTime)
		return nil
	}
	if now < b.handAt {
		return nil
	}
	b.handAt = now + handTime

	target := prey.at.Add(towards(prey.heading).Scale(lead * prey.speed * flight)).Add(b.shake)
	move := target.Sub(b.mouse)
	if move.Length() > handReach {
		b.mouse = b.mouse.Add(move.Unit().Scale(handReach))
		return []engine.Event{engine.MouseMove{At: b.mouse}}
	}
	if now >= b.fireAt && w.clock >= t.loadedAt {
		b.mouse = target
		b.fireAt = now + reloadTime + time.Duration(200+b.dice.IntN(700))*time.Millisecond
		b.shake = towards(2 * math.Pi * b.dice.Float64()).Scale(handShake * b.dice.Float64())
		return []engine.Event{engine.MousePress{At: target}, engine.MouseRelease{At: target}}
	}
	if move.Length() < 0.5 {
		return nil
	}
	b.mouse = target
	return []engine.Event{engine.MouseMove{At: target}}
}
