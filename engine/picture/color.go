package picture

// Color is red, green and blue, and how much of what lies beneath it hides:
// an A of 255 hides all.
type Color struct{ R, G, B, A uint8 }

// The named colours.
var (
	White  = RGB(255, 255, 255)
	Black  = RGB(0, 0, 0)
	Gray   = RGB(128, 128, 128)
	Red    = RGB(235, 64, 60)
	Orange = RGB(255, 150, 40)
	Yellow = RGB(250, 220, 60)
	Green  = RGB(70, 200, 90)
	Cyan   = RGB(60, 210, 220)
	Blue   = RGB(60, 120, 245)
	Purple = RGB(160, 90, 235)
	Pink   = RGB(250, 130, 190)
	Brown  = RGB(150, 100, 55)
)

// RGB is the solid colour with the given red, green and blue.
func RGB(r, g, b uint8) Color { return Color{r, g, b, 255} }

// Mixed is c with a share of other in it, from 0 (none) to 1 (all).
func (c Color) Mixed(other Color, share float64) Color {
	return Color{
		between(c.R, other.R, share), between(c.G, other.G, share),
		between(c.B, other.B, share), between(c.A, other.A, share),
	}
}

// Lighter moves c towards white, by an amount from 0 to 1.
func (c Color) Lighter(amount float64) Color { return c.Mixed(Color{255, 255, 255, c.A}, amount) }

// Darker moves c towards black, by an amount from 0 to 1.
func (c Color) Darker(amount float64) Color { return c.Mixed(Color{A: c.A}, amount) }

// Translucent lets what lies beneath show through, by an amount from 0 (none
// of it) to 1 (all of it).
func (c Color) Translucent(amount float64) Color { return c.Mixed(Color{c.R, c.G, c.B, 0}, amount) }

func between(a, b uint8, share float64) uint8 {
	if !(share > 0) { // NaN too
		return a
	}
	return uint8(float64(a) + float64((float64(b)-float64(a))*min(share, 1)) + 0.5)
}
