package vet

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"

	"github.com/lsgame/lsgame/internal/vet/program"
)

// inspection is the outcome of one look at some packages.
type inspection struct {
	*program.Program
	reports []analysis.Diagnostic
	worlds  int
}

// inspect loads the program once, and runs the analyzer on each package.
func inspect(r program.Request) (inspection, error) {
	prog, err := program.Load(token.NewFileSet(), r)
	if err != nil {
		return inspection{}, err
	}
	analyzer := newAnalyzer(func(*analysis.Pass) (*program.Program, error) { return prog, nil })
	graph, err := checker.Analyze([]*analysis.Analyzer{analyzer}, prog.Roots, nil)
	if err != nil {
		return inspection{}, err
	}
	in := inspection{Program: prog}
	for _, action := range graph.Roots {
		if action.Err != nil {
			return inspection{}, action.Err
		}
		in.reports = append(in.reports, action.Diagnostics...)
		in.worlds += action.Result.(int)
	}
	// A package that two others import is reported on by both.
	order := func(a, b analysis.Diagnostic) int {
		p, q := prog.Fset.Position(a.Pos), prog.Fset.Position(b.Pos)
		return cmp.Or(cmp.Compare(p.Filename, q.Filename), cmp.Compare(p.Offset, q.Offset), cmp.Compare(a.Message, b.Message))
	}
	slices.SortFunc(in.reports, order)
	in.reports = slices.CompactFunc(in.reports, func(a, b analysis.Diagnostic) bool { return order(a, b) == 0 })
	return in, nil
}
