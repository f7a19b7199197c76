package tanks

import (
	"math"
	"math/rand/v2"
	"slices"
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
	handTime     = 150 * time.Millisecond // between moves of the mouse
	handReach    = 6.0                    // the furthest that one move goes
	handShake    = 1.7
	botLead      = 0.6
	idealRange   = 9.0
)

// courses are the keys for each of the eight ways to drive.
var courses = [][]engine.Key{{"W"}, {"A"}, {"S"}, {"D"}, {"W", "A"}, {"W", "D"}, {"S", "A"}, {"S", "D"}}

type bot struct {
	dice *rand.Rand

	circle float64 // 1 or -1: which way round its prey it likes to go
	held   []engine.Key
	mouse  picture.Point
	shake  picture.Point

	planAt, handAt, fireAt time.Duration
}

func newBot(me engine.Player, dice *rand.Rand) engine.Bot {
	b := &bot{dice: dice, circle: 1}
	return func(now time.Duration, seen engine.World) []engine.Event {
		w := seen.(*world)
		t, prey := &w.tanks[me], w.preyOf(me)
		if !t.alive() || prey == nil || w.decided || w.clock < t.bornAt+reactionTime {
			return b.hold(nil)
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

// hold moves the bot's fingers to these keys.
func (b *bot) hold(keys []engine.Key) []engine.Event {
	var events []engine.Event
	for _, k := range b.held {
		if !slices.Contains(keys, k) {
			events = append(events, engine.KeyRelease{Key: k})
		}
	}
	for _, k := range keys {
		if !slices.Contains(b.held, k) {
			events = append(events, engine.KeyPress{Key: k})
		}
	}
	b.held = keys
	return events
}

// steer closes in on the prey, then circles it.
func (b *bot) steer(now time.Duration, t, prey *tank) []engine.Event {
	if now < b.planAt {
		return nil
	}
	b.planAt = now + planTime
	if b.dice.IntN(12) == 0 {
		b.circle = -b.circle
	}
	gap, veer := prey.at.Sub(t.at), 0.3
	if inSight(t.at, prey.at) {
		veer = 1.5 + clamp((idealRange-gap.Length())/4, -1, 1)
	}
	return b.hold(b.course(t, gap.Unit().Rotate(b.circle*veer)))
}

// course is the open way nearest to a wish, and to the way that t already faces.
func (b *bot) course(t *tank, wish picture.Point) []engine.Key {
	var course []engine.Key
	best := math.Inf(-1)
	for _, keys := range courses {
		var way picture.Point
		for _, k := range keys {
			way = way.Add(controls[k].drive)
		}
		way = way.Unit()
		worth := way.Dot(wish) + 0.4*way.Dot(t.facing) + 0.1*b.dice.Float64()
		for _, distance := range []float64{1, 2, 3} {
			if probe := t.at.Add(way.Scale(distance)); clearOfWalls(probe, tankRadius-0.3) != probe {
				worth -= 2 / distance
			}
		}
		if worth > best {
			course, best = keys, worth
		}
	}
	return course
}

func (b *bot) shoot(now time.Duration, w *world, t, prey *tank) []engine.Event {
	inRange := t.at.Distance(prey.at) < shellSpeed*fuseTime.Seconds()
	if !inRange || !inSight(t.at, prey.at) || w.clock < prey.shieldUntil {
		b.fireAt = max(b.fireAt, now+reactionTime)
		return nil
	}
	if now < b.handAt {
		return nil
	}
	b.handAt = now + handTime

	target := prey.leadFrom(t.at, botLead).Add(b.shake)
	switch move := target.Sub(b.mouse); {
	case move.Length() > handReach:
		target = b.mouse.Add(move.Unit().Scale(handReach))
	case now >= b.fireAt && w.clock >= t.loadedAt:
		b.mouse = target
		b.fireAt = now + reloadTime + time.Duration(b.dice.IntN(300))*time.Millisecond
		b.shake = picture.Point{X: handShake * b.dice.Float64()}.Rotate(2 * math.Pi * b.dice.Float64())
		return []engine.Event{engine.MousePress{At: target}, engine.MouseRelease{At: target}}
	case move.Length() < 1:
		return nil
	}
	b.mouse = target
	return []engine.Event{engine.MouseMove{At: target}}
}
