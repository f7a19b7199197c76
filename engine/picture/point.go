package picture

import (
	"math"

	"github.com/lsgame/lsgame/engine/dmath"
)

// Point is a place on the canvas, or a movement across it.
//
// Its methods give the same bits on every machine: each product is rounded
// before it is added, so no compiler can fuse the two.
type Point struct{ X, Y float64 }

// Add is p moved by q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub is the movement that leads from q to p.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale is p made k times as long.
func (p Point) Scale(k float64) Point { return Point{float64(p.X * k), float64(p.Y * k)} }

// Dot is the dot product of p and q.
func (p Point) Dot(q Point) float64 { return float64(p.X*q.X) + float64(p.Y*q.Y) }

// Length is the distance from the origin to p.
func (p Point) Length() float64 { return math.Sqrt(p.Dot(p)) }

// Distance is how far it is from p to q.
func (p Point) Distance(q Point) float64 { return p.Sub(q).Length() }

// Unit points the way p does, with length 1. The zero point stays zero.
func (p Point) Unit() Point {
	length := dmath.Hypot(p.X, p.Y)
	if length == 0 {
		return Point{}
	}
	return Point{p.X / length, p.Y / length}
}

// Angle is the direction of p, from -π to π, anticlockwise from the x axis.
func (p Point) Angle() float64 { return dmath.Atan2(p.Y, p.X) }

// Rotate is p turned anticlockwise about the origin.
func (p Point) Rotate(angle float64) Point {
	sin, cos := dmath.Sincos(angle)
	return Point{p.Dot(Point{cos, -sin}), p.Dot(Point{sin, cos})}
}
