package picture_test

import (
	"fmt"
	"math"

	"github.com/lsgame/lsgame/engine"
	"github.com/lsgame/lsgame/engine/picture"
)

func Example() {
	roof := picture.SolidPolygon(picture.Point{X: -5}, picture.Point{X: 5}, picture.Point{Y: 4})
	house := picture.Overlay(
		picture.SolidRectangle(2, 4).Colored(picture.Brown).Translated(0, -4),
		roof.Colored(picture.Red),
		picture.SolidRectangle(8, 6).Translated(0, -3),
	)
	_ = engine.Drawing("house", house) // hand this to cli.Main
}

// One petal, used six times.
func ExamplePicture_Rotated() {
	petal := picture.SolidCircle(1).Scaled(3, 1).Translated(4, 0).Colored(picture.Pink)
	flower := picture.SolidCircle(1.5).Colored(picture.Yellow)
	for i := range 6 {
		flower = picture.Overlay(flower, petal.Rotated(float64(i)*math.Pi/3))
	}
	_ = engine.Animation("flower", flower.Rotated) // one radian a second
}

// The sun sets behind the edge of a window.
func ExamplePicture_Clipped() {
	_ = engine.Animation("sunset", func(seconds float64) picture.Picture {
		sun := picture.SolidCircle(2).Colored(picture.Orange).Translated(0, 2-seconds)
		return picture.Overlay(picture.ThickRectangle(0.5, 12, 10), sun.Clipped(12, 10))
	})
}

func ExampleCurve() {
	wave := picture.Curve(picture.Point{X: -8}, picture.Point{X: -4, Y: 4}, picture.Point{X: 4, Y: -4}, picture.Point{X: 8})
	_ = engine.Drawing("wave", picture.Overlay(wave.Colored(picture.Cyan), picture.CoordinatePlane()))
}

func ExampleColor_Mixed() {
	red, blue := picture.RGB(200, 0, 0), picture.RGB(0, 0, 200)
	fmt.Println(red.Mixed(blue, 0.25))
	fmt.Println(red.Darker(0.5))
	fmt.Println(red.Translucent(0.8))
	// Output:
	// {150 0 50 255}
	// {100 0 0 255}
	// {200 0 0 51}
}
