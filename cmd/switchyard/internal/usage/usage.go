// Package usage marks the errors that end the program with exit code 2.
package usage

import "fmt"

// An Error is a fault in what the user asked for, rather than a failure to do it.
type Error struct{ error }

func (e Error) Unwrap() error { return e.error }

// Errorf returns an Error.
func Errorf(format string, args ...any) error { return Error{fmt.Errorf(format, args...)} }

// Wrap makes err an Error.
func Wrap(err error) error { return Error{err} }
