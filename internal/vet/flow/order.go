package flow

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Precedes reports whether b can run after a, within one call by the engine.
func Precedes(a, b Op) bool {
	as, bs := a.chain(), b.chain()
	if as[0].Frame != bs[0].Frame {
		return false
	}
	for i := range min(len(as), len(bs)) {
		if as[i].Frame != bs[i].Frame {
			return true // a call with several targets
		}
		if follow(as[i].Instr, bs[i].Instr) {
			return true
		}
		if as[i] != bs[i] {
			// Frames that several calls share have lost their true order.
			return a.Frame.shared() || b.Frame.shared()
		}
	}
	return true
}

// chain lists the calls that lead to an op, and then the op.
func (op Op) chain() []Op {
	var chain []Op
	for ; op.Frame != nil; op = op.Frame.Caller {
		chain = append(chain, op)
	}
	slices.Reverse(chain)
	return chain
}

func (f *Frame) shared() bool { return f != nil && (f.calledTwice || f.Caller.Frame.shared()) }

// follow reports whether a function can get from instruction a to b.
func follow(a, b ssa.Instruction) bool {
	if block := a.Block(); block == b.Block() && slices.Index(block.Instrs, a) < slices.Index(block.Instrs, b) {
		return true
	}
	next := slices.Clone(a.Block().Succs)
	for i := 0; i < len(next); i++ {
		for _, block := range next[i].Succs {
			if !slices.Contains(next, block) {
				next = append(next, block)
			}
		}
	}
	return slices.Contains(next, b.Block())
}
