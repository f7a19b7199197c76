package tanks

import (
	"fmt"
	"math"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

var (
	floorColor = picture.RGB(20, 23, 30)
	tileColor  = picture.RGB(24, 28, 36)
	wallColor  = picture.RGB(72, 82, 108)
)

// Draw shows the arena from above.
func (w *world) Draw(v engine.View) picture.Picture {
	var words, fire, tanks, ground []picture.Picture
	for i := range w.tanks {
		t, p := &w.tanks[i], engine.Player(i)
		mine := p == v.Player && !v.Watching
		if !t.alive() {
			if t.hurtAt == t.diedAt && t.diedAt > 0 { // destroyed, rather than away
				fire = append(fire, drawDestruction(t.at, p.Color(), w.clock-t.diedAt))
				ground = append(ground, hull.Colored(p.Color().Darker(0.7)).Rotated(t.facing.Angle()).At(t.at))
			}
			continue
		}
		tanks = append(tanks, w.drawTank(p, mine))
		if w.clock < t.bornAt+shieldTime {
			words = append(words, drawName(t, p, v.Names[p], mine))
		}
		if mine {
			ground = append(ground, w.drawSights(p))
		}
	}
	for _, s := range w.shells {
		fire = append(fire, drawShell(s))
	}
	for _, b := range w.blasts {
		fire = append(fire, drawBlast(b, w.clock-b.when))
		ground = append(ground, scorch.At(b.at))
	}
	return picture.Overlay(
		w.drawNews(v), picture.Overlay(words...), scenery,
		picture.Overlay(fire...), picture.Overlay(tanks...), picture.Overlay(ground...), floor,
	)
}

// The parts of a tank, facing right.
var (
	hull   = picture.SolidRectangle(2.4, 2)
	deck   = picture.SolidPolygon(picture.Point{X: -1, Y: -0.55}, picture.Point{X: 0.9, Y: -0.55}, picture.Point{X: 1.4}, picture.Point{X: 0.9, Y: 0.55}, picture.Point{X: -1, Y: 0.55})
	turret = picture.SolidCircle(0.55)
	barrel = picture.SolidRectangle(1.9, 0.4).Translated(0.95, 0)
)

func (w *world) drawTank(p engine.Player, mine bool) picture.Picture {
	t, color := &w.tanks[p], p.Color()
	tracks, body := color.Darker(0.5), color
	if t.hurtAt > 0 && w.clock < t.hurtAt+120*time.Millisecond {
		tracks, body = color.Lighter(0.7), color.Lighter(0.7)
	}
	recoil := 0.0
	if t.loadedAt-w.clock > reloadTime-120*time.Millisecond {
		recoil = 0.4
	}
	parts := []picture.Picture{
		picture.Overlay(turret, barrel.Translated(-recoil, 0)).Colored(color.Lighter(0.6)).Rotated(w.aim(p).Angle()),
		picture.Overlay(deck.Colored(body), hull.Colored(tracks)).Rotated(t.facing.Angle()),
	}
	if t.health < fullHealth {
		parts = append(parts, drawHealth(t))
	}
	if w.clock < t.shieldUntil {
		parts = append(parts, picture.ThickCircle(0.25, 2.1).Colored(color.Translucent(0.4)))
	}
	return picture.Overlay(parts...).At(t.at)
}

func drawHealth(t *tank) picture.Picture {
	const full = 2.5
	length := max(0.5, full*float64(t.health)/fullHealth)
	color := picture.Green
	if t.health <= blastDamage { // the next hit is the last
		color = picture.Red
	}
	return picture.SolidRectangle(length, 0.4).Colored(color).Translated(0, math.Copysign(2, 7-t.at.Y))
}

// drawSights marks the viewer's own tank with a dotted line of fire, which
// grows back as the gun reloads.
func (w *world) drawSights(p engine.Player) picture.Picture {
	t, aim := &w.tanks[p], w.aim(p)
	loaded := 1 - float64(max(0, t.loadedAt-w.clock))/float64(reloadTime)
	var dots []picture.Picture
	for i := range 1 + int(3*loaded) {
		at := t.at.Add(aim.Scale(3 + 1.5*float64(i)))
		if inSight(t.at, at) {
			dots = append(dots, picture.SolidRectangle(0.5, 0.5).At(at))
		}
	}
	return picture.Overlay(dots...).Colored(p.Color().Translucent(0.3))
}

func drawName(t *tank, p engine.Player, name string, mine bool) picture.Picture {
	inwards := math.Copysign(1, -t.at.Y)
	at := picture.Point{X: clamp(t.at.X, -16, 16), Y: t.at.Y + 2.6*inwards}
	label := picture.Lettering(name).Colored(p.Color().Lighter(0.3)).At(at)
	if !mine {
		return label
	}
	return picture.Overlay(label, picture.Lettering("> YOU <").Translated(at.X, at.Y+inwards))
}

// drawNews shows the clock, and a word for the viewer when there is one.
func (w *world) drawNews(v engine.View) picture.Picture {
	left := int(math.Ceil(max(0, matchTime-w.clock).Seconds()))
	clock := picture.Lettering(fmt.Sprintf("%d:%02d", left/60, left%60))

	news := ""
	switch me := &w.tanks[v.Player]; {
	case w.rivalsAt < w.clock && !w.decided:
		news = "Everyone else has left"
	case w.decided:
		news = "CEASE FIRE"
	case !me.alive() && !v.Watching:
		news = fmt.Sprintf("Back in %.0f", math.Ceil((me.diedAt + respawnTime - w.clock).Seconds()))
	}
	return picture.Overlay(clock, picture.Lettering(news).Translated(0, -3))
}

func (w wall) picture() picture.Picture {
	return picture.SolidRectangle(w.right-w.left, w.top-w.bottom).Translated((w.left+w.right)/2, (w.bottom+w.top)/2)
}

var scenery = func() picture.Picture {
	parts := []picture.Picture{picture.ThickRectangle(fence, width+fence, height+fence).Colored(wallColor)}
	for _, w := range walls {
		lit := wall{w.left, w.top - 0.5, w.right, w.top}
		parts = append(parts, lit.picture().Colored(wallColor.Lighter(0.2)), w.picture().Colored(wallColor))
	}
	return picture.Overlay(parts...)
}()

var floor = func() picture.Picture {
	var shadows, tiles []picture.Picture
	for _, w := range walls {
		shadows = append(shadows, w.picture().Translated(0.5, -0.5))
	}
	for x := -6; x <= 6; x++ {
		for y := -3; y <= 3; y++ {
			if (x+y)%2 == 0 {
				tiles = append(tiles, picture.SolidRectangle(3, 3).Translated(float64(3*x), float64(3*y)))
			}
		}
	}
	return picture.Overlay(
		picture.Overlay(shadows...).Colored(floorColor.Darker(0.5)),
		picture.Overlay(tiles...).Colored(tileColor),
		picture.SolidRectangle(width, height).Colored(floorColor),
	)
}()
