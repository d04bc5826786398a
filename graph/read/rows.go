package read

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// blanks is the delimiter that stands for any run of spaces and tabs.
const blanks = ' '

// A scanner splits text into rows of fields. A copy of it is a bookmark.
type scanner struct {
	text      []byte
	delimiter byte
	// comments are the characters that start a comment line. If tags is set, one
	// does so only before a space, since labels start with it too.
	comments string
	tags     bool
	// keepBlank yields blank lines, as rows without fields.
	keepBlank bool

	at, lines int // offset of the next line, and lines before it
	line      int // of the current row
	fields    [][]byte
	err       error

	commentLines int
	lastComment  []byte // without its mark
}

func newScanner(text []byte, delimiter byte) scanner {
	return scanner{text: text, delimiter: delimiter, comments: "#%"}
}

// next moves to the next row. Its fields are valid until the next call.
func (s *scanner) next() bool {
	for s.err == nil && s.at < len(s.text) {
		line := s.peekLine()
		s.lines++
		s.line = s.lines
		if len(line) > maxLine {
			s.err = errorAt(s.line, "the line is longer than the limit of %d bytes", maxLine)
			return false
		}
		if s.isComment(line) {
			s.commentLines++
			s.lastComment = bytes.TrimLeft(line, s.comments+" ")
			s.at += len(line) + 1
			continue
		}
		if s.split(line); s.err == nil && (s.keepBlank || filled(s.fields) > 0) {
			return true
		}
	}
	return false
}

func (s *scanner) peekLine() []byte {
	rest := s.text[s.at:]
	if end := bytes.IndexByte(rest, '\n'); end >= 0 {
		return rest[:end]
	}
	return rest
}

func (s *scanner) isComment(line []byte) bool {
	for len(line) > 0 && isBlank(line[0]) && (line[0] == ' ' || s.delimiter != '\t') {
		line = line[1:]
	}
	return len(line) > 0 && strings.IndexByte(s.comments, line[0]) >= 0 && (!s.tags || len(line) == 1 || line[1] == ' ')
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// split reads the row that starts with line. A quoted field may run on into later lines.
func (s *scanner) split(line []byte) {
	s.fields = s.fields[:0]
	text, at, end := s.text, s.at, s.at+len(line)
	for {
		for at < end && isBlank(text[at]) && (s.delimiter != '\t' || text[at] == ' ') {
			at++
		}
		if s.delimiter == blanks && (at == end || (len(s.fields) >= 2 && text[at] == '#' && s.comments != "" && !s.tags)) {
			break
		}
		stop := at
		field, quoted := []byte(nil), false
		switch {
		case at < end && text[at] == '"':
			field, stop, quoted = s.quotedField(at, end)
		case at < end && text[at] == '{' && len(s.fields) >= 2 && bytes.HasSuffix(bytes.TrimRight(line, " \t"), []byte("}")):
			stop = end // NetworkX's attributes are one field
		}
		if quoted && stop > end {
			s.lines += bytes.Count(text[end:stop], []byte("\n"))
			s.at = stop
			end, line = stop+len(s.peekLine()), nil
		}
		if !quoted {
			for stop < end && text[stop] != s.delimiter && (s.delimiter != blanks || text[stop] != '\t') {
				stop++
			}
			field = trim(text[at:stop])
		}
		s.fields = append(s.fields, field)
		if at = stop + 1; at > end {
			break
		}
	}
	s.at = end + 1
}

// quotedField reads a field that opens with a quote at start, up to its
// delimiter. Outside CSV, a quote that does not close at the field's end is a
// character like any other.
func (s *scanner) quotedField(start, lineEnd int) (field []byte, stop int, ok bool) {
	strict := s.delimiter == ',' || s.delimiter == ';'
	text := s.text[:lineEnd]
	if strict {
		text = s.text[:min(len(s.text), max(lineEnd, start+16*maxLabel))]
	}
	text = text[:min(len(text), start+16*maxLabel)]
	for at := start + 1; at < len(text); at++ {
		if text[at] != '"' {
			continue
		}
		if at+1 < len(text) && text[at+1] == '"' {
			at++
			continue
		}
		stop = at + 1
		for stop < len(s.text) && s.delimiter != blanks && s.text[stop] == ' ' {
			stop++
		}
		if stop == len(s.text) || s.text[stop] == '\n' || s.text[stop] == s.delimiter || (s.delimiter == blanks && s.text[stop] == '\t') {
			field = text[start+1 : at]
			if bytes.IndexByte(field, '"') >= 0 {
				field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
			}
			return field, stop, true
		}
		if text[at-1] != '\\' { // R's write.table escapes quotes so
			break
		}
	}
	if strict {
		s.err = errorAt(s.line, "a field opens with a quote that does not close at its end: %s", quote(s.text[start:lineEnd]))
	}
	return nil, start, false
}

// trim removes the spaces around a field, the invisible kinds too.
func trim(field []byte) []byte {
	if n := len(field); n == 0 || (field[0]-'!' < 94 && field[n-1]-'!' < 94) {
		return field
	}
	return bytes.TrimFunc(field, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

// filled counts the fields that are not empty.
func filled[T string | []byte](fields []T) (count int) {
	for _, field := range fields {
		if len(field) > 0 {
			count++
		}
	}
	return count
}

// number reads a decimal number, written with a point or a comma.
func number[T string | []byte](field T) (float64, bool) {
	if value, ok := wholeNumber(field); ok {
		return float64(value), true
	}
	if len(field) == 0 || len(field) > 400 {
		return 0, false
	}
	text := string(field)
	if strings.Trim(text, "0123456789.,+-−eE") != "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(strings.Replace(text, "−", "-", 1), ",", ".", 1), 64)
	return value, err == nil
}

// missing reports whether a cell says that it has no value.
func missing[T string | []byte](field T) bool {
	switch string(field) {
	case "", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "-", ".":
		return true
	}
	return false
}

// weightOf reads a weight, which is noWeight if it is missing.
func weightOf[T string | []byte](field T) (float64, bool) {
	if value, ok := number(field); ok {
		return value, true
	}
	switch string(field) {
	case "TRUE", "True", "true":
		return 1, true
	case "FALSE", "False", "false":
		return 0, true
	case "Inf", "inf":
		return math.Inf(1), true
	case "-Inf", "-inf":
		return math.Inf(-1), true
	}
	return noWeight, missing(field)
}
