// Package flow works out what a game's methods can call, read and write. It
// knows where the engine enters a game, and nothing of what is allowed there.
//
// It is an inclusion-based pointer analysis. A function gets a frame of its own
// for each chain of calls that leads to it, so a helper that moves a point is
// seen to change the world when Step calls it, and only a copy when Draw does.
// Within a frame, the order of reads and writes to memory is ignored.
package flow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/lsgame/lsgame/internal/vet/program"
)

// Graph is all that is known of the games in one package.
type Graph struct {
	Frames []*Frame
	// Worlds points to a Box for each way that a Start makes a world.
	Worlds Cell
	// Globals are the package-level variables that the code mentions.
	Globals []*Object

	prog      *program.Program
	frames    map[frameKey]*Frame
	reached   map[*ssa.Function]bool
	globals   map[*ssa.Global]*Cell
	funcs     []*Object
	unvisited []*Frame
	writes    map[*Object][]*Access
	feeds     map[Op]*Object
}

// Frame is a function as it runs under one chain of calls.
type Frame struct {
	Fn    *ssa.Function
	Entry Entry
	Role  program.Role
	// Caller and Args are those of the first call. They are zero where the
	// engine is the caller.
	Caller Op
	Args   []ssa.Value

	graph       *Graph
	calledTwice bool // from more than one op
	ops         []Op
	cells       map[ssa.Value]*Cell
	result      Cell
	callees     map[ssa.Instruction][]*Frame
	accesses    map[ssa.Instruction][]*Access
}

// Op is an instruction in a frame.
type Op struct {
	Frame *Frame
	Instr ssa.Instruction
}

// Callees are the frames that an op may call.
func (op Op) Callees() []*Frame { return op.Frame.callees[op.Instr] }

// Accesses are an op's own reads and writes, and those of a library that it calls.
func (op Op) Accesses() []*Access { return op.Frame.accesses[op.Instr] }

// Ops lists the instructions that a frame can run. It has none if its body is
// not followed.
func (f *Frame) Ops() []Op { return f.ops }

func (f *Frame) listOps() {
	if !follows(f.Fn) {
		return
	}
	for _, block := range reachable(f.Fn.Blocks[:1]) {
		for _, instr := range block.Instrs {
			if _, debug := instr.(*ssa.DebugRef); !debug {
				f.ops = append(f.ops, Op{f, instr})
			}
		}
	}
}

// Targets are the places that a value may point to, and the products that it may be.
func (f *Frame) Targets(v ssa.Value) []*Cell {
	if c := f.cells[v]; c != nil {
		return c.Targets()
	}
	return nil
}

// Arg is the caller's value for a parameter, or nil.
func (f *Frame) Arg(p *ssa.Parameter) ssa.Value {
	if i := slices.Index(f.Fn.Params, p); i < len(f.Args) {
		return f.Args[i]
	}
	return nil
}

// Mode is what an access does.
type Mode int

const (
	// Read looks at a place.
	Read Mode = iota
	// Write changes it.
	Write
	// Append may change an array beyond the end of every slice of it.
	Append
)

// Access is one use of memory.
type Access struct {
	Op
	Mode Mode
	// Through is the pointer, slice or map that is used, and Key the map's key.
	Through, Key ssa.Value

	pointer *Cell
}

// Places are where an access may land.
func (a *Access) Places() []*Cell { return a.pointer.Targets() }

// WritesTo lists the accesses that may change a place.
func (g *Graph) WritesTo(place *Cell) []*Access {
	return slices.DeleteFunc(slices.Clone(g.writes[place.Object]), func(a *Access) bool {
		return !slices.ContainsFunc(a.Places(), place.Overlaps)
	})
}

func (op Op) access(mode Mode, through ssa.Value, pointer *Cell) *Access {
	a := &Access{Op: op, Mode: mode, Through: through, pointer: pointer}
	op.Frame.accesses[op.Instr] = append(op.Accesses(), a)
	if g := op.Frame.graph; mode != Read {
		pointer.watch(func(place *Cell) { g.writes[place.Object] = append(g.writes[place.Object], a) })
	}
	return a
}

func (op Op) touch(mode Mode, through ssa.Value) *Access {
	return op.access(mode, through, op.Frame.cell(through))
}

func newObject(o Object) *Object {
	o.Cell.Object = &o
	return &o
}

// make is a new object that an op makes.
func (op Op) make(o Object) *Cell {
	o.Made, o.Entry = op, op.Frame.Entry
	return &newObject(o).Cell
}

// cell is what is known of a value.
func (f *Frame) cell(v ssa.Value) *Cell {
	if c := f.cells[v]; c != nil {
		return c
	}
	c := new(Cell)
	f.cells[v] = c
	switch v := v.(type) {
	case *ssa.Global:
		c.pointTo(f.graph.global(v))
	case *ssa.Function:
		c.pointTo(Op{Frame: f}.makeFunc(v))
	}
	return c
}

func (g *Graph) global(v *ssa.Global) *Cell {
	if g.globals[v] == nil {
		o := newObject(Object{Global: v, Entry: Init})
		g.globals[v], g.Globals = &o.Cell, append(g.Globals, o)
	}
	return g.globals[v]
}

// invent gives a value of type t fresh objects to point to, for a value that
// comes from code that is not followed.
func (g *Graph) invent(c *Cell, t types.Type, like Object, seen map[types.Type]*Cell) {
	contents := func(parts map[string]types.Type) {
		if seen[t] == nil {
			seen[t] = &newObject(like).Cell
			for _, step := range []string{"", elements, keys} {
				if parts[step] != nil {
					g.invent(seen[t].part(step), parts[step], like, seen)
				}
			}
		}
		c.pointTo(seen[t])
	}
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		contents(map[string]types.Type{"": u.Elem()})
	case *types.Slice:
		contents(map[string]types.Type{elements: u.Elem()})
	case *types.Map:
		contents(map[string]types.Type{elements: u.Elem(), keys: u.Key()})
	case *types.Interface:
		like.Kind = Box
		contents(nil)
	case *types.Array:
		g.invent(c.part(elements), u.Elem(), like, seen)
	case *types.Tuple:
		for i := range u.Len() {
			g.invent(c.part(nth(i)), u.At(i).Type(), like, seen)
		}
	case *types.Struct:
		for field := range u.Fields() {
			if field.Exported() || g.prog.RoleOf(field.Pkg()) != program.Library {
				g.invent(c.part("."+field.Name()), field.Type(), like, seen)
			}
		}
	}
}
