// Package noquery keeps bubbletea v1 from asking the terminal for its colours
// as it initialises, which takes 5 s if the terminal does not answer.
//
// The question is skipped when CI is set, so this package sets it. Go
// initialises first whichever ready package sorts first, and importing nothing
// but syscall makes this one ready long before bubbletea. TERM=dumb would work
// too, but other packages read TERM as they initialise.
package noquery

import "syscall"

const variable = "CI"

var original, wasSet = syscall.Getenv(variable)

func init() { _ = syscall.Setenv(variable, "1") }

// Undo puts the environment back. Call it from the init of a package that
// imports bubbletea.
func Undo() {
	if wasSet {
		_ = syscall.Setenv(variable, original)
	} else {
		_ = syscall.Unsetenv(variable)
	}
}
