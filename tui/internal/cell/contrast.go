package cell

import (
	"math"

	"github.com/lsgame/lsgame/engine/picture"
)

// leastContrast is what WCAG asks of large text. Black or white always has it.
const leastContrast = 3

// Readable is the [Depth.Nearest] colour to ink, made just light or dark enough
// to read on a background. Neither may be [Default], whose look is unknown.
func (d Depth) Readable(ink, background Color) Color {
	const steps = 8
	ground := luminance(d.Nearest(background))
	end := picture.White
	if contrast(ground, 0) > contrast(ground, 1) {
		end = picture.Black
	}
	for step := range steps {
		c := d.Nearest(ColorOf(picture.RGB(ink.RGB()).Mixed(end, float64(step)/steps)))
		if contrast(luminance(c), ground) >= leastContrast {
			return c
		}
	}
	return d.Nearest(ColorOf(end))
}

func contrast(a, b float64) float64 { return (max(a, b) + 0.05) / (min(a, b) + 0.05) }

// luminance is how much light c gives, from 0 to 1.
func luminance(c Color) float64 {
	r, g, b := c.RGB()
	return 0.2126*light[r] + 0.7152*light[g] + 0.0722*light[b]
}

// light undoes the sRGB curve.
var light = func() (table [256]float64) {
	for level := range table {
		x := float64(level) / 255
		if table[level] = x / 12.92; x > 0.04045 {
			table[level] = math.Pow((x+0.055)/1.055, 2.4)
		}
	}
	return table
}()
