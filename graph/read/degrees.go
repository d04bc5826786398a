package read

import (
	"bytes"
	"errors"
	"io"
)

// Degrees reads a degree sequence: one whole number on each line, or all on
// one line. Comments, compression and encodings are as for graphs.
func Degrees(r io.Reader, name string) ([]int, error) {
	in := newInput(name, Options{})
	if err := in.load(r); err != nil {
		return nil, asError(name, err)
	}
	for i, c := range in.text {
		if c == ',' || c == ';' {
			in.text[i] = ' '
		}
	}
	var degrees []int
	s, widest := newScanner(in.text, blanks), 0
	for rows := 0; s.next(); rows++ {
		if widest = max(widest, len(s.fields)); rows > 0 && widest > 1 {
			return nil, &Error{name, s.line, "a degree file has one degree on each line, or all on one line"}
		}
		for _, field := range s.fields {
			degree, ok := index(bytes.TrimSuffix(field, []byte(".0")))
			if !ok && rows == 0 && widest == 1 && bytes.HasPrefix(bytes.ToLower(field), []byte("degree")) {
				continue // a header
			} else if !ok {
				return nil, &Error{name, s.line, quote(field) + " is not a degree: a whole number, 0 or more"}
			}
			degrees = append(degrees, int(degree))
		}
	}
	if s.err == nil && len(degrees) == 0 {
		s.err = errors.New("no degrees: the file is empty, or holds only comments")
	}
	if s.err != nil {
		return nil, asError(name, s.err)
	}
	return degrees, nil
}
