package shared

import (
	"slices"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/internal/vet/testdata/kit"
)

type faulty struct {
	kit.Idle
	walls   [][]int
	enemies []*enemy
	boss    enemy
	log     []int
	prices  map[string]int
}

func startFaulty(s engine.Setup) engine.World {
	return &faulty{walls: slices.Clone(level), enemies: []*enemy{goblin}, boss: template, log: roomy, prices: prices}
}

func (w *faulty) Step(dt time.Duration) {
	w.changesThem()
}

type enemy struct {
	hp   int
	loot []int
}

var (
	level    = [][]int{{1, 2}, {3, 4}}
	goblin   = &enemy{hp: 3}
	template = enemy{loot: []int{1}}
	roomy    = make([]int, 0, 100)
	prices   = map[string]int{"a": 1}
)

func (e *enemy) hit() {
	e.hp-- // want `this changes goblin, which every world shares`
}

func (w *faulty) changesThem() {
	w.walls[0][1] = 0 // want `this changes level, which every world shares`
	w.enemies[0].hit()
	w.boss.loot[0] = 2       // want `changes template`
	w.log = append(w.log, 1) // want `changes roomy`
	w.prices["a"]++          // want `changes prices`
}

type captured struct {
	kit.Idle
	points []int
}

func (w *captured) Step(time.Duration) {
	w.points[0]++ // want `which every world shares`
}

func Game() engine.Game {
	points, matches := make([]int, 8), 0
	return engine.Game{Start: func(engine.Setup) engine.World {
		matches++ // want `this changes matches`
		return &captured{points: points}
	}}
}
