package read

import (
	"slices"
	"strconv"
)

// An answer is how sure a guess is.
type answer int

const (
	no answer = iota
	maybe
	yes
)

// A frame says where a dense matrix has its labels.
type frame struct {
	header      bool // the first row holds the columns' labels
	shortHeader bool // and has no field above the rows' labels
	rowLabels   bool
}

func (f frame) top() int  { return int(bit(f.header)) }
func (f frame) left() int { return int(bit(f.rowLabels)) }

func bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// cellValue reads a matrix's cell, where a cross also means present.
func cellValue[T string | []byte](field T) (float64, bool) {
	if len(field) == 1 && (field[0] == 'x' || field[0] == 'X' || field[0] == '+') {
		return 1, true
	}
	return weightOf(field)
}

func isCell(field string) bool {
	_, ok := cellValue(field)
	return ok
}

// frame guesses the labels' places, supposing that the table is a matrix.
func (t *table) frame() (f frame) {
	first := t.sample[0]
	if len(t.sample) > 1 {
		f.shortHeader = len(first.fields) == t.width-1
		corner := first.field(0) == "" && filled(first.fields) == len(first.fields)-1 && t.allIn(func(s string) bool { return s != "" }, 0)
		words := slices.ContainsFunc(first.fields[1:], func(s string) bool { return !isCell(s) })
		counting := t.width >= 3 && (counts(first.fields) || counts(first.fields[1:]) && t.width > 3) &&
			(t.census(1, 1).binary || !isCell(first.field(0)) && t.allIn(isCell, 0) || counts(first.fields) && t.count() == t.width+1 && t.width > 3)
		f.header = f.shortHeader || corner || words || counting
		f.rowLabels = f.shortHeader || corner
	}
	if t.Header != nil {
		f.header = *t.Header
		f.shortHeader = f.shortHeader && f.header
	}
	var column []string
	for _, r := range t.sample[f.top():] {
		column = append(column, r.field(0))
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(column)))) == len(column)
	f.rowLabels = f.rowLabels || slices.ContainsFunc(column, func(s string) bool { return !isCell(s) }) ||
		len(column) > 2 && distinct && t.width > 3 && (t.census(f.top(), 1).binary || counts(column) && (f.header || t.count() == t.width-1) ||
			f.header && slices.Equal(column, first.fields[1:min(len(first.fields), 1+len(column))]))
	return f
}

// counts reports whether the fields count up from 0 or 1.
func counts(fields []string) bool {
	start := int(bit(len(fields) > 0 && fields[0] == "1"))
	for i, field := range fields {
		if field != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(fields) > 1
}

// A census describes the sample's cells below and to the right of the labels.
type census struct {
	cells, words, absent int
	binary               bool
	regular              bool // all rows are equally long
	// These describe the first two columns, which would be an edge list's nodes.
	rows, wordyPairs, fractions, loops, emptyPairs, absentTargets int
}

func (t *table) census(top, left int) census {
	c := census{binary: true, regular: true}
	for _, r := range t.sample[top:] {
		c.rows++
		c.regular = c.regular && len(r.fields) == t.width
		var pair [2]float64
		for i, field := range r.fields[min(left, len(r.fields)):] {
			value, ok := cellValue(field)
			if missing(field) {
				value = 0
			}
			c.cells++
			c.words += int(bit(!ok))
			c.absent += int(bit(value == 0))
			c.binary = c.binary && (value == 0 || value == 1)
			if i < 2 {
				pair[i] = value
				c.wordyPairs += int(bit(!ok))
				c.fractions += int(bit(ok && (value != float64(int64(value)) || value < 0)))
			}
		}
		c.loops += int(bit(pair[0] == pair[1]))
		c.emptyPairs += int(bit(pair == [2]float64{}))
		c.absentTargets += int(bit(pair[1] == 0))
	}
	return c
}

// judgeMatrix says whether the table is a dense matrix, as opposed to an edge list.
func (t *table) judgeMatrix() answer {
	f := t.frame()
	c, columns := t.census(f.top(), f.left()), t.width-f.left()
	wide := columns >= 5
	switch {
	case columns < 2 || c.rows == 0 || (c.rows < 2 && !f.header):
		return no
	case c.words > 0: // a few are faults in a matrix, for its reader to report
		return yesIf(columns >= 3 && 10*c.words <= c.cells && 3*c.wordyPairs <= c.rows && (wide || 4*c.absent >= c.cells))
	case !c.regular:
		return yesIf(columns >= 3 && (c.binary || wide && 4*c.absent >= c.cells))
	case c.binary && (columns > 2 || f.rowLabels):
		return yes
	case c.binary && c.rows > 2:
		return maybe
	case columns == 2 && !f.rowLabels:
		return no
	}
	// An edge list has whole numbers for nodes, and few loops.
	edgeLike := c.fractions == 0 && (c.emptyPairs == 0 || 20*c.emptyPairs <= c.rows) && (c.loops <= 1 || 4*c.loops <= c.rows)
	numberedRows := f.rowLabels && isNumber(t.sample[f.top()].field(0))
	_, named := knownPair(t.sample[0].fields)
	rows := c.rows
	if !t.complete && columns > c.rows {
		rows = t.count() - f.top()
	}
	square := rows == columns
	switch {
	case square && t.zeroDiagonal(f), f.rowLabels && !numberedRows && (f.header || columns > 2):
		return yes
	case f.rowLabels && !numberedRows:
		return maybe
	case f.header && named == weak && edgeLike && !square:
		return no
	case !edgeLike && (wide || square || f.rowLabels), wide && (square || f.rowLabels), wide && 4*c.absent >= c.cells && rows < 3*columns:
		return yes
	case !edgeLike && (c.fractions > 0 || c.emptyPairs > 0), wide && rows < 3*columns, square && 3*c.absent > c.cells, square && f.rowLabels:
		return maybe
	}
	return no
}

func yesIf(condition bool) answer { return answer(bit(condition)) * yes }

func (t *table) zeroDiagonal(f frame) bool {
	for i, r := range t.sample[f.top():] {
		if value, _ := cellValue(r.field(i + f.left())); value != 0 && !missing(r.field(i+f.left())) {
			return false
		}
	}
	return true
}
