package read

import (
	"slices"
	"strconv"
	"strings"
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

// settledFrame is frame for a table that is known to be a matrix. It also finds
// labels that are numbers, such as years or plots, which in an edge list would be nodes.
func (t *table) settledFrame() frame {
	f, first := t.frame(), t.sample[0]
	if len(t.sample) < 3 || t.width < 3 || len(first.fields) != t.width {
		return f
	}
	corner, largest := first.field(0), t.census(1, 1).largest
	if skip := int(bit(!isCell(corner))); !f.header && t.Header == nil &&
		numberLabels(first.fields[skip:], largest, namesRows(corner) || skip == 1 && t.allIn(isCell, 0)) {
		f.header, f.rowLabels = true, skip == 1 || !t.allIn(isCell, 0)
		t.notice("line %d was read as the columns' labels; if it holds cells, pass --no-header", first.line)
	}
	var column []string
	for _, r := range t.sample[f.top():] {
		column = append(column, r.field(0))
	}
	if !f.rowLabels && numberLabels(column, t.census(f.top(), 1).largest, f.header && namesRows(corner)) {
		f.rowLabels = true
		t.notice("the first column was read as the rows' labels")
	}
	return f
}

// namesRows reports whether a column's name, such as "Site" or "plot_id", is that of labels.
func namesRows(name string) bool {
	return normal(name) == "id" || slices.Contains(slices.Concat(headerWords, indexNames), strings.TrimSuffix(normal(name), "id"))
}

// numberLabels reports whether distinct whole numbers stand apart from a matrix's
// cells: by being named as labels, by counting up, or by exceeding the largest.
func numberLabels(fields []string, largest float64, named bool) bool {
	values := wholeNumbers(fields)
	if len(values) < 2 || len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(fields) {
		return false
	}
	run := slices.IsSorted(values) && values[len(values)-1]-values[0] == uint64(len(values)-1)
	return named || len(values) > 3 && run || len(values) > 2 && float64(slices.Min(values)) > 4*largest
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
