package tanks

import (
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

const (
	tankRadius = 1.2
	fullHealth = 100

	// Speeds are in canvas units a second, or radians a second.
	forwardSpeed = 6.5
	reverseSpeed = 4.5
	acceleration = 45
	turnSpeed    = 3.0
	swingSpeed   = 2.5

	reloadTime  = 800 * time.Millisecond
	earlyShot   = 300 * time.Millisecond // a shot asked for this early still goes off
	respawnTime = 2 * time.Second
	shieldTime  = 2500 * time.Millisecond
	mouseTime   = 4 * time.Second // a mouse left alone this long stops aiming

	lockOnCosine = 0.85 // about 32 degrees to each side
)

type tank struct {
	at      picture.Point
	heading float64
	speed   float64
	swung   float64 // the turret's angle on the hull, when the keys aim
	health  int
	kills   int
	away    bool // its player has left

	held    []engine.Key // in the order pressed
	control              // what those keys add up to
	mouse   picture.Point

	bornAt, diedAt, hurtAt, loadedAt    time.Duration
	shieldUntil, mouseUntil, shootUntil time.Duration
}

// A control is what a key asks for. Its numbers are 1, 0 or -1.
type control struct {
	drive, turn, swing float64
	trigger            bool
}

// mouseButton stands for any button, so that it can be held like a key.
const mouseButton engine.Key = "mouse button"

var controls = map[engine.Key]control{
	"W": {drive: 1}, engine.KeyUp: {drive: 1},
	"S": {drive: -1}, engine.KeyDown: {drive: -1},
	"A": {turn: 1}, engine.KeyLeft: {turn: 1},
	"D": {turn: -1}, engine.KeyRight: {turn: -1},
	"Q": {swing: 1}, "E": {swing: -1},
	engine.KeySpace: {trigger: true}, engine.KeyEnter: {trigger: true}, mouseButton: {trigger: true},
}

func (t *tank) press(k engine.Key, now time.Duration) {
	c, ok := controls[k]
	if !ok {
		return
	}
	t.release(k)
	t.held = append(t.held, k)
	t.obey(c)
	if c.trigger {
		t.shootUntil = now + earlyShot
	}
	if c.swing != 0 {
		t.mouseUntil = 0
	}
}

func (t *tank) release(k engine.Key) {
	t.held = slices.DeleteFunc(t.held, func(held engine.Key) bool { return held == k })
	t.control = control{}
	for _, held := range t.held {
		t.obey(controls[held])
	}
}

// obey lets the later of two opposite keys win. If they cancelled out, a tank
// would stall whenever a terminal is slow to report a release.
func (t *tank) obey(c control) {
	switch {
	case c.drive != 0:
		t.drive = c.drive
	case c.turn != 0:
		t.turn = c.turn
	case c.swing != 0:
		t.swing = c.swing
	default:
		t.trigger = true
	}
}

func (t *tank) point(at picture.Point, now time.Duration) {
	t.mouse, t.mouseUntil, t.swung = at, now+mouseTime, 0
}

func (t *tank) alive() bool { return t.health > 0 }

// spawn puts a whole tank on the field, behind a shield.
func (t *tank) spawn(p place, now time.Duration) {
	t.at, t.heading, t.speed, t.swung = p.at, p.heading, 0, 0
	t.health, t.bornAt, t.shieldUntil = fullHealth, now, now+shieldTime
}

// drive moves every tank by one tick. All of them move before any is pushed,
// so that it never matters who is first in the list.
func (w *world) drive() {
	for p := range w.tanks {
		if t := &w.tanks[p]; t.alive() {
			t.roll()
		}
	}
	var pushes [8]picture.Point
	for p := range w.tanks {
		for q := range p {
			a, b := &w.tanks[p], &w.tanks[q]
			apart := a.at.Sub(b.at)
			if a.alive() && b.alive() && apart.Dot(apart) < 4*tankRadius*tankRadius {
				push := apart.Unit().Scale(tankRadius).Sub(apart.Scale(0.5))
				pushes[p], pushes[q] = pushes[p].Add(push), pushes[q].Sub(push)
			}
		}
	}
	for p := range w.tanks {
		if t := &w.tanks[p]; t.alive() {
			t.at = clearOfWalls(t.at.Add(pushes[p]), tankRadius)
		}
	}
}

func (t *tank) roll() {
	t.heading += float64(t.turn * (turnSpeed * tickSeconds))
	t.swung += float64(t.swing * (swingSpeed * tickSeconds))

	const most = acceleration * tickSeconds
	wanted := max(float64(t.drive*forwardSpeed), -reverseSpeed)
	t.speed = min(max(wanted, t.speed-most), t.speed+most)
	if t.speed != 0 {
		t.at = t.at.Add(towards(t.heading).Scale(t.speed * tickSeconds))
	}
}

// towards is a step of length 1 at an angle.
func towards(angle float64) picture.Point { return picture.Point{X: 1}.Rotate(angle) }

// aim is the way that a player's turret points: at the mouse if it is in use,
// or else at the rival in sight who is most nearly in front of it.
func (w *world) aim(p engine.Player) picture.Point {
	t := &w.tanks[p]
	aiming := w.clock < t.mouseUntil || t.trigger && slices.Contains(t.held, mouseButton)
	if aiming && t.mouse != t.at {
		return t.mouse.Sub(t.at).Unit()
	}
	rest := towards(t.heading + t.swung)
	aim, best, shared := rest, lockOnCosine, false
	for q := range w.tanks {
		rival := &w.tanks[q]
		if rival == t || !rival.alive() {
			continue
		}
		way := rival.at.Sub(t.at).Unit()
		if ahead := way.Dot(rest); ahead >= best && inSight(t.at, rival.at) {
			aim, best, shared = way, ahead, ahead == best
		}
	}
	if shared { // picking either would go by seat
		return rest
	}
	return aim
}
