package raster

import (
	"github.com/lsgame/lsgame/internal/scene"
	"github.com/lsgame/lsgame/tui/internal/cell"
)

var floor = rgbOf(scene.Color(Floor))

// halfBlocks fills a row of cells, each with the colours of its two pixels.
func (f *film) halfBlocks(row []cell.Cell, y int, depth cell.Depth) {
	upper, lower := shader{film: f, depth: depth}, shader{film: f, depth: depth}
	for x := range row {
		i := 2*y*f.width + x
		top, bottom := upper.color(i), lower.color(i+f.width)
		if top == bottom {
			row[x] = cell.Blank(cell.Style{Bg: top})
		} else {
			row[x] = cell.Cell{Text: "▄", Style: cell.Style{Fg: bottom, Bg: top}, Width: 1}
		}
	}
}

// shader gives pixels their final colours. Most are like the one before.
type shader struct {
	film    *film
	depth   cell.Depth
	last    rgb
	nearest cell.Color
}

func (s *shader) color(i int) cell.Color {
	if s.film.holds(i) {
		return s.depth.Nearest(cell.ColorOf(s.film.claims[i].seat().Color()))
	}
	if c := s.film.unclaimed(i); c != s.last || s.nearest == cell.Default {
		s.last, s.nearest = c, s.depth.Nearest(c.color())
	}
	return s.nearest
}

// unclaimed is the colour of a pixel that no player holds. A claim too weak to
// hold it is taken out, or it would fringe the player with another colour.
func (f *film) unclaimed(i int) rgb {
	c := f.pixels[i].over(floor)
	if len(f.claims) == 0 || f.claims[i].share == 0 {
		return c
	}
	weak := f.claims[i]
	return c.plus(floor, weak.share).plus(rgbOf(scene.Color(weak.seat().Color())), -weak.share)
}
