package textio

import "fmt"

// An Error is a fault in an input.
type Error struct {
	// File is the input's path, or the name that stands for it.
	File string
	// Line counts from 1. It is 0 where the fault is not on one line.
	Line int
	Err  error
	// subject is set where File is the subject of Err's sentence.
	subject bool
	// named is set where Err names the file itself.
	named bool
}

// Errorf returns an *Error.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{File: file, Line: line, Err: fmt.Errorf(format, args...)}
}

// Statef returns an *Error that reads as a sentence about the file, such as "a.ctm is missing".
func Statef(file, format string, args ...any) error {
	return &Error{File: file, Err: fmt.Errorf(format, args...), subject: true}
}

// Wrap returns an *Error that reads as err does, which names the file already.
// It returns nil for nil.
func Wrap(file string, err error) error {
	if err == nil {
		return nil
	}
	return &Error{File: file, Err: err, named: true}
}

func (e *Error) Error() string {
	if e.named {
		return e.Err.Error()
	}
	if e.subject {
		return fmt.Sprintf("%s %v", e.File, e.Err)
	}
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }
