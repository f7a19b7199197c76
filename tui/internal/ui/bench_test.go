package ui

import (
	"testing"

	"github.com/lsgame/lsgame/internal/match"
)

// BenchmarkBars is what the scores, the controls and the status line add to a
// frame of an 8-player match at 200×50. The canvas is made too small to count.
func BenchmarkBars(b *testing.B) {
	m := online(match.Playing, 8)
	m.status.Game.Width, m.status.Game.Height = 1, 94
	shown := show(b, m).resize(200, 50)
	b.ReportAllocs()
	for b.Loop() {
		shown.redraw()
	}
}
