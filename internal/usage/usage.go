// Package usage marks the errors that mean a wrong call, which exit with
// status 2 where other failures exit with 1.
package usage

import "fmt"

// Error is a wrong call of a command.
type Error struct{ Err error }

func (e Error) Error() string { return e.Err.Error() }
func (e Error) Unwrap() error { return e.Err }

// Errorf is fmt.Errorf for a wrong call.
func Errorf(format string, args ...any) error { return Error{fmt.Errorf(format, args...)} }
