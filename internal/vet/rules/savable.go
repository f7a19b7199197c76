package rules

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/lsgame/lsgame/internal/vet/flow"
	"github.com/lsgame/lsgame/internal/vet/program"
)

// refused are the library types that a snapshot cannot hold, by name. Those
// that hold a channel, or one of these, are found by looking inside.
var refused = map[string]string{
	"os.File": "an open file", "net.Conn": "a network connection", "net.conn": "a network connection",
	"sync.Map": "a sync.Map", "sync.Pool": "a sync.Pool", "time.Timer": "a timer", "time.Ticker": "a timer",
	"reflect.Value": "a reflect.Value", "reflect.Type": "a reflect.Type",
}

// checkSavable reports what a world holds that a snapshot would refuse. Types
// show most of it. What lies behind an interface or a function is in the graph.
func (c *checker) checkSavable() {
	for o := range c.inWorld {
		switch {
		case o.Kind == flow.Box:
			c.checkBox(o)
		case o.Kind == flow.Func && len(o.Fn.FreeVars) > 0:
			c.reportClosure(o)
		}
	}
}

func (c *checker) checkBox(box *flow.Object) {
	if box.Type == nil {
		return
	}
	c.walkType(box.Type, token.NoPos, "", map[types.Type]bool{}, func(field token.Pos, name, what string) {
		f := finding{category: unsavable, message: fmt.Sprintf(
			"%s holds %s, which cannot be saved with the world, so keep plain data such as numbers, slices and maps there", name, what)}
		if field.IsValid() {
			c.report(field, f)
		} else if box.Made.Instr != nil {
			f.message = "this" + f.message
			c.blame(box.Made, program.Pos(box.Made.Instr), f)
		}
	})
}

// walkType calls found with the author's innermost field on the way to each
// thing that cannot be saved.
func (c *checker) walkType(t types.Type, field token.Pos, name string, open map[types.Type]bool, found func(field token.Pos, name, what string)) {
	typeName := program.TypeName(t)
	if what := refused[typeName]; what != "" {
		found(field, name, what)
		return
	}
	if open[t] || typeName == program.PicturePath+".Picture" || strings.HasPrefix(typeName, "sync/atomic.") {
		return
	}
	// The author's types are looked into once, and others once for each field.
	open[t] = true
	if named, ok := types.Unalias(t).(*types.Named); !ok || c.RoleOf(named.Obj().Pkg()) != program.Authored {
		defer delete(open, t)
	}
	switch u := t.Underlying().(type) {
	case *types.Chan:
		found(field, name, "a channel")
	case *types.Basic:
		if u.Kind() == types.UnsafePointer {
			found(field, name, "an unsafe.Pointer")
		}
	case *types.Map:
		c.walkType(u.Key(), field, name, open, found)
		c.walkType(u.Elem(), field, name, open, found)
	case interface{ Elem() types.Type }:
		c.walkType(u.Elem(), field, name, open, found)
	case *types.Struct:
		for f := range u.Fields() {
			if c.RoleOf(f.Pkg()) == program.Authored {
				field, name = f.Pos(), f.Name()
			}
			c.walkType(f.Type(), field, name, open, found)
		}
	}
}

func (c *checker) reportClosure(o *flow.Object) {
	closure, ok := o.Made.Instr.(*ssa.MakeClosure)
	if !ok {
		return
	}
	message := fmt.Sprintf("the world keeps this function, which cannot be saved because it uses %s from around it, "+
		"so make it a top-level function and pass %[1]s to it", o.Fn.FreeVars[0].Name())
	pos := o.Fn.Pos()
	if o.Fn.Parent() == nil {
		pos = program.Pos(closure)
		message = fmt.Sprintf("the world keeps the method %s together with its value, which cannot be saved, "+
			"so keep a number that says what to do and switch on it", o.Fn.Object().Name())
	}
	c.blame(o.Made, pos, finding{category: unsavable, message: message})
}
