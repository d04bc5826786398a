package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/switchyard-graphs/switchyard/internal/units"
)

// People keep more around a matrix than its labels: a family or a remark in a
// column of its own, a row of groups above the header, and totals.

// A column describes one column of the sample, below its header.
type column struct {
	cells, absent int
	largest       float64
	text, binary  bool
	labels        map[string]bool
}

func (c column) distinct() bool { return len(c.labels) == c.cells }
func (c column) sparse() bool   { return !c.text && (c.binary || c.absent > 1 && 5*c.absent >= c.cells) }

func describeColumn(rows []row, i int) column {
	c, words, numbers := column{cells: len(rows), binary: true, labels: map[string]bool{}}, 0, 0
	for _, r := range rows {
		field := r.field(i)
		if missing(field) {
			c.absent++
			continue
		}
		c.labels[field] = true
		switch value, ok := cellValue(field); {
		case ok:
			numbers++
			c.largest = max(c.largest, value)
			c.absent += int(bit(value == 0))
			c.binary = c.binary && (value == 0 || value == 1)
		case i == 0 || !isNumber(field[:1]): // "3 kg" is a faulty cell
			words++
		}
	}
	c.text = words > numbers || i == 0 && words > 0
	return c
}

// headerRows counts the first rows that have mostly words where the last row has cells.
func (t *table) headerRows() (top int) {
	const most = 3
	last := t.sample[len(t.sample)-1]
	for ; top < min(most, len(t.sample)-2); top++ {
		words, cells := 0, 0
		for i, field := range t.sample[top].fields {
			if field != "" && isCell(last.field(i)) {
				words, cells = words+int(bit(!isCell(field))), cells+int(bit(isCell(field)))
			}
		}
		if words <= cells {
			break
		}
	}
	return max(top, int(bit(t.frame().header)))
}

// margins are the parts of a table that would be left out of its matrix.
type margins struct {
	above  int   // rows
	keep   []int // the column of labels, and then those of cells
	ignore []int
	sure   answer // that the table is a matrix
}

// findMargins looks for a block of cells with more around it than one row and one
// column of labels. The user may name some columns to ignore.
func (t *table) findMargins(unwanted ...int) (m margins) {
	if unwanted == nil && (t.Header != nil && !*t.Header || len(t.sample[0].fields) != t.width) {
		return m
	}
	top := t.headerRows()
	m.above = max(top-1, 0)
	names, body := t.sample[m.above], t.sample[top:]
	// R and pandas number the rows, to the left of a column that already names them.
	second, first := describeColumn(body, 1), 0
	if top > 0 && len(body) > 0 && names.field(0) == "" && t.numbersRows(top) && second.distinct() && (second.text || namesRows(names.field(1))) {
		first = 1
	}
	var sparse, labels int
	for i := range t.width {
		switch c := describeColumn(body, i); {
		case i < first, slices.Contains(unwanted, i), c.text && (labels > 0 || !c.distinct()):
			m.ignore = append(m.ignore, i)
		case c.text, i == 1 && first == 1:
			m.keep, labels = slices.Insert(m.keep, 0, i), 1
		default:
			m.keep = append(m.keep, i)
			sparse += int(bit(c.absent < c.cells && (c.sparse() || t.width > 7)))
		}
	}
	// An edge list would have its nodes in these two columns.
	a, b := describeColumn(body, first), describeColumn(body, first+1)
	if unwanted == nil && (sparse < 3 || 2*sparse < len(m.keep)-labels || len(body) < 3 ||
		labels == 0 && (a.text && !b.text || m.above == 0 && m.ignore == nil)) {
		return margins{}
	}
	a.text = a.text || first == 1
	shared := labels == 0
	for label := range a.labels {
		shared = shared || b.labels[label]
	}
	_, named := knownPair(names.fields)
	switch {
	case a.text && b.text:
		m.sure = answer(bit(!shared && named == unknown)) * maybe
	case a.text && a.distinct() && t.width > 7 && named == unknown, (a.text || a.sparse()) && (b.text || b.sparse()):
		m.sure = yes
	case a.text:
		m.sure = answer(bit(a.distinct() && named == unknown)) * maybe
	}
	return m
}

// dropMargins leaves the table as a plain matrix.
func (t *table) dropMargins() error {
	if first := &t.sample[0]; t.Ignore != nil && len(first.fields) == t.width-1 {
		first.fields = slices.Insert(first.fields, 0, "") // R's header has no field above the rows' names
	}
	var unwanted []int
	for _, name := range t.Ignore {
		i := columnIndex(t.sample[max(t.headerRows()-1, 0)].fields, name)
		if unwanted = append(unwanted, i); i < 0 || i >= t.width {
			return fmt.Errorf("the matrix has no column %q to ignore", name)
		}
	}
	m := t.findMargins(unwanted...)
	if m.above > 0 {
		t.notice("skipped %s above the header, starting with %v", units.Count(m.above, "line"), t.sample[0])
		t.sample = t.sample[m.above:]
	}
	if m.ignore == nil && slices.IsSorted(m.keep) {
		return nil
	}
	for _, i := range m.ignore {
		t.notice("ignored column %d, which starts with %s", t.margin+i+1, quote(cmp.Or(t.sample[0].field(i), t.sample[min(1, len(t.sample)-1)].field(i))))
	}
	t.keep, t.fullWidth, t.width = m.keep, t.width, len(m.keep)
	for i := range t.sample {
		t.sample[i].fields = pick(t.sample[i].fields, t.keep, t.fullWidth)
	}
	if t.width < 2 || slices.ContainsFunc(t.sample, func(r row) bool { return len(r.fields) == 0 }) {
		return errorAt(t.sample[0].line, "too few columns are left for a matrix")
	}
	return nil
}

// noteOddColumn points out a column of measurements, such as elevation or richness, beside a sparse matrix.
func (t *table) noteOddColumn(f frame) {
	var full []int
	var largest float64
	absent, cells := 0, 0
	for i := f.left(); i < t.width && f.header; i++ {
		if c := describeColumn(t.sample[1:], i); c.absent == 0 && c.cells > 4 {
			full = append(full, i)
		} else {
			largest, absent, cells = max(largest, c.largest), absent+c.absent, cells+c.cells
		}
	}
	for _, i := range full {
		name := t.sample[0].field(i - int(bit(f.shortHeader)))
		if 3*absent > cells && len(full) <= 5 && describeColumn(t.sample[1:], i).largest > largest && !isTotal(name) {
			t.notice("column %s is never 0 and has the highest values, but was read as a node; if it is none, pass --ignore-columns", quote(name))
		}
	}
}

func isTotal(label string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, normal(label))
}

// pick returns some fields of a row, and any beyond the width that it should have.
func pick[T any](fields []T, keep []int, width int) (picked []T) {
	for _, i := range keep {
		if i < len(fields) {
			picked = append(picked, fields[i])
		}
	}
	return append(picked, fields[min(width, len(fields)):]...)
}

// dropTotals leaves out a last row or column that is named as sums and holds them.
func (m *matrix) dropTotals(in *input) {
	drop := func(what string, labels *[]string, count *int, along, across func(entry) uint32) {
		n := len(*labels)
		if n < 2 || !isTotal((*labels)[n-1]) {
			return
		}
		name, inLast := fmt.Sprintf("the %s %s", what, quote((*labels)[n-1])), func(e entry) bool { return int(along(e)) == n-1 }
		sums, totals := map[uint32]float64{}, map[uint32]float64{}
		for _, e := range m.entries {
			if inLast(e) {
				totals[across(e)] = e.value
			} else {
				sums[across(e)] += e.value
			}
		}
		for i, total := range totals {
			if math.Abs(sums[i]-total) > 1e-3*math.Abs(total) {
				in.notice("%s does not hold the sums, and was read as a node", name)
				return
			}
		}
		in.notice("ignored %s, which holds sums", name)
		m.entries, *labels, *count = slices.DeleteFunc(m.entries, inLast), (*labels)[:n-1], n-1
	}
	row, column := func(e entry) uint32 { return e.row }, func(e entry) uint32 { return e.column }
	drop("row", &m.rowLabels, &m.rows, row, column)
	drop("column", &m.columnLabels, &m.columns, column, row)
}
