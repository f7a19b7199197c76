// Package scene is the inside of a picture: the tree that package picture
// builds and the rasterizer walks. It knows nothing of terminals or games.
package scene

// Tree has the same underlying type as picture.Picture, so code in this module
// can convert one to the other while games cannot look inside.
type Tree struct{ root *Node }

// Of wraps a node, which must not change afterwards. Nil is the empty tree.
func Of(root *Node) Tree { return Tree{root} }

// Root is nil for the empty tree.
func (t Tree) Root() *Node { return t.root }

// Kind says which of a Node's fields count.
type Kind uint8

// The kinds of node. A stroke of Width 0 is the thinnest line the screen shows.
const (
	Disc      Kind = iota // filled circle: Radius
	Sector                // filled wedge: Radius, From, To
	Arc                   // stroked arc, back through the origin if Closed: Radius, From, To, Width
	Box                   // filled rectangle about the origin: Size
	Fill                  // filled polygon, by the nonzero rule: Points
	Stroke                // stroked path: Points, Closed, Width
	Text                  // characters centred on the origin: Text
	Paint                 // Child in Color; the outermost Paint wins
	Transform             // Child under Matrix
	Clip                  // the part of Child inside a rectangle about the origin: Size
	Stack                 // Children, the first on top
)

// Point is a place on the canvas.
type Point struct{ X, Y float64 }

// Color is sRGB with straight alpha.
type Color struct{ R, G, B, A uint8 }

// Matrix maps (x, y) to (A·x + C·y + E, B·x + D·y + F).
type Matrix struct{ A, B, C, D, E, F float64 }

// Node is one shape, or one operation on other nodes. Nodes may be shared.
type Node struct {
	Kind                    Kind
	Closed                  bool
	Color                   Color
	Radius, From, To, Width float64
	Size                    Point
	Matrix                  Matrix
	Points                  []Point
	Text                    string
	Child                   *Node
	Children                []*Node
}
