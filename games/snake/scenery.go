package snake

import (
	"fmt"
	"time"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

var (
	floorColor = picture.RGB(12, 15, 27)
	tileColor  = picture.RGB(17, 21, 36)
	wallColor  = picture.RGB(30, 36, 55)
	rimColor   = picture.RGB(92, 106, 139)
	crashColor = picture.RGB(190, 30, 60)
)

// drawNews names the round in the top wall, and says how it ended once the
// sparks have been seen.
func (w *world) drawNews(v engine.View) picture.Picture {
	title := picture.Overlay(
		picture.Lettering(fmt.Sprintf("ROUND %d", w.round)),
		picture.SolidRectangle(6, 1).Colored(wallColor),
	).Translated(0, (rows+1)/2.0)

	switch {
	case w.phase == ready:
		fuse := 12 * float64(w.alarm-w.clock) / float64(readyTime)
		return picture.Overlay(title, picture.Lettering("GET READY").Translated(0, 2),
			picture.SolidRectangle(fuse, 0.5).Colored(rimColor).Translated(0, 0.75))
	case w.phase == crashed && w.alarm-w.clock < crashTime-700*time.Millisecond:
		return picture.Overlay(title, w.drawBanner(v))
	}
	return title
}

func (w *world) drawBanner(v engine.View) picture.Picture {
	news, color, height := "Nobody wins the round", picture.Gray, 5.0
	for p, s := range w.snakes {
		switch {
		case s.alive:
			news, color = v.Names[p]+" wins the round", engine.Player(p).Color()
		case len(s.trail) > 0 && s.diedAt == w.alarm-crashTime && s.head().y > rows/2:
			height = -5 // keep clear of the last crash
		}
	}
	if w.present() < 2 {
		news = "Everyone else has left"
	}
	return picture.Overlay(
		picture.Lettering(news),
		picture.SolidRectangle(22, 2).Colored(floorColor),
		picture.SolidRectangle(23, 3).Colored(color),
		picture.SolidRectangle(24, 4).Colored(floorColor),
	).Translated(0, height)
}

// frame is a band round the field.
func frame(thickness float64) picture.Picture {
	across := picture.SolidRectangle(columns+2*thickness, thickness).Translated(0, (rows+thickness)/2)
	upright := picture.SolidRectangle(thickness, rows).Translated((columns+thickness)/2, 0)
	return picture.Overlay(across, across.Scaled(1, -1), upright, upright.Scaled(-1, 1))
}

var walls = picture.Overlay(frame(0.5).Colored(rimColor), frame(1).Colored(wallColor))

// The floor is chequered, which helps the eye to judge a gap.
var floor = func() picture.Picture {
	var tiles []picture.Picture
	for x := range columns {
		for y := x % 2; y < rows; y += 2 {
			tiles = append(tiles, picture.SolidRectangle(1, 1).At(cell{x, y}.centre()))
		}
	}
	return picture.Overlay(
		picture.Overlay(tiles...).Colored(tileColor),
		picture.SolidRectangle(columns, rows).Colored(floorColor),
	)
}()
