package read

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A matrix is the entries of a dense or sparse matrix, before its kind is known.
type matrix struct {
	rows, columns           int
	rowLabels, columnLabels []string // nil where they are just numbered from 1
	entries                 []entry
	mirrored                bool // each entry stands for its mirror image too
	bipartite               bool // declared so
	line                    int  // of the header
}

type entry struct {
	row, column uint32
	value       float64
}

const bytesPerEntry = 48 // with room to grow, and for the edge

func (t *table) readMatrix() (*graph.Graph, error) {
	if err := t.dropMargins(); err != nil {
		return nil, err
	}
	f := t.settledFrame()
	t.noteOddColumn(f)
	m := &matrix{columns: t.width - f.left(), line: t.sample[0].line}
	if f.header {
		t.report.HeaderLine = m.line
		m.columnLabels = t.sample[0].fields[f.left()-int(bit(f.shortHeader)):]
	}
	// Spreadsheets leave empty columns at the right.
	for m.columns > 0 && t.sample[0].field(f.left()+m.columns-1) == "" && !f.shortHeader && !t.anyIn(func(s string) bool { return s != "" }, f.left()+m.columns-1) {
		m.columns--
	}
	if m.columns < 1 {
		return nil, errorAt(m.line, "a matrix needs at least two columns")
	}
	if f.header {
		if len(m.columnLabels) < m.columns || filled(m.columnLabels[m.columns:]) > 0 {
			return nil, errorAt(m.line, "the header names %s, but the rows have %d", units.Count(filled(m.columnLabels), "column"), m.columns)
		}
		m.columnLabels = m.columnLabels[:m.columns]
	}
	s, unknown := t.rows(f.top()), 0
	for ; s.next(); m.rows++ {
		cells, err := t.cells(s)
		if err != nil {
			return nil, err
		}
		if f.rowLabels {
			m.rowLabels, cells = append(m.rowLabels, string(cells[0])), cells[1:]
		}
		if len(cells) < m.columns || filled(cells[m.columns:]) > 0 {
			return nil, errorAt(s.line, "this row of the matrix has %s, and the others have %d", units.Count(len(cells), "cell"), m.columns)
		}
		for column, cell := range cells[:m.columns] {
			switch value, ok := cellValue(cell); {
			case !ok:
				return nil, errorAt(s.line, "column %d of the matrix holds %s, which is not a number", t.place(column+f.left()), quote(cell))
			case math.IsNaN(value):
				unknown++
			case value != 0:
				m.entries = append(m.entries, entry{uint32(m.rows), uint32(column), value})
			}
		}
		if err := t.afford(bytesPerEntry*int64(len(m.entries)), "the matrix"); err != nil {
			return nil, err
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	if t.noteComments(s); unknown > 0 {
		t.notice("%s without a value read as absent", units.Count(unknown, "cell"))
	}
	m.dropTotals(t.input)
	return m.build(t.input)
}

var notInRNames = regexp.MustCompile(`[^\pL\pN_.]`)

// alignLabels reports whether the rows and the columns can be the same nodes.
// If so, it puts the columns in the rows' order.
func (m *matrix) alignLabels() bool {
	switch {
	case m.rows != m.columns || m.bipartite:
		return false
	case m.rowLabels == nil || m.columnLabels == nil:
		if m.rowLabels == nil {
			m.rowLabels = m.columnLabels
		}
		m.columnLabels = m.rowLabels
		return true
	}
	// R rewrites column names that are not identifiers, and makes up V1, V2 where there are none.
	rowOf := map[string]int{}
	for i, label := range m.rowLabels {
		name := notInRNames.ReplaceAllString(label, ".")
		rowOf[name], rowOf["X"+name] = i, i
		if label == strconv.Itoa(i+1) {
			rowOf["V"+label] = i
		}
	}
	for i, label := range m.rowLabels {
		rowOf[label] = i
	}
	place, taken := make([]uint32, m.columns), make([]bool, m.rows)
	for column, label := range m.columnLabels {
		i, found := rowOf[label]
		if label == m.rowLabels[column] {
			i = column // even if it is repeated, which is reported later
		}
		if !found || taken[i] {
			return false
		}
		place[column], taken[i] = uint32(i), true
	}
	for i := range m.entries {
		m.entries[i].column = place[m.entries[i].column]
	}
	m.columnLabels = m.rowLabels
	return true
}

// symmetric compares values to single precision, which forgives rounding.
func (m *matrix) symmetric() bool {
	var balance uint64
	for _, e := range m.entries {
		if value := uint64(math.Float32bits(float32(e.value))); e.value != 0 {
			balance += fingerprint(uint64(e.row), uint64(e.column), value) - fingerprint(uint64(e.column), uint64(e.row), value)
		}
	}
	return m.mirrored || balance == 0
}

func (m *matrix) build(in *input) (*graph.Graph, error) {
	kind := graph.Bipartite
	oneMode := in.Kind != graph.Bipartite && m.alignLabels()
	switch {
	case oneMode && m.symmetric():
		kind = graph.Undirected
	case oneMode:
		kind = graph.Directed
	case in.Kind != "" && in.Kind != kind && (m.rowLabels == nil || m.columnLabels == nil):
		return nil, fmt.Errorf("a matrix of %d rows and %d columns, without labels to match them, cannot be %s", m.rows, m.columns, in.Kind)
	}
	b := in.newBuilder(kind)
	b.declaredNodes = m.rows > 0
	rows, err := m.declare(b, b.sources, m.rowLabels, m.rows, "row")
	columns := rows
	if err == nil && !oneMode {
		columns, err = m.declare(b, b.targets, m.columnLabels, m.columns, "column")
	}
	if err == nil {
		err = b.expect(len(m.entries))
	}
	if err != nil {
		return nil, err
	}
	if m.rowLabels != nil || m.columnLabels != nil {
		b.order = slices.Clone(rows)
		seen := map[uint32]bool{}
		for _, id := range rows {
			seen[id] = b.kind != graph.Bipartite
		}
		b.order = append(b.order, slices.DeleteFunc(slices.Clone(columns), func(id uint32) bool { return seen[id] })...)
	}
	m.hint(in, b.kind)
	for _, e := range m.entries {
		switch {
		case m.mirrored && b.kind != graph.Undirected && e.row != e.column:
			b.add(rows[e.column], columns[e.row], e.value)
		case !m.mirrored && kind == graph.Undirected && b.kind == kind && e.row > e.column:
			continue // the mirror image stands for it
		}
		b.add(rows[e.row], columns[e.column], e.value)
	}
	return b.finish()
}

func (m *matrix) declare(b *builder, side *names, labels []string, count int, what string) ([]uint32, error) {
	if labels == nil {
		if err := b.declareNumbers(side, m.line, 1, uint64(count)); err != nil {
			return nil, err
		}
	}
	ids, seen := make([]uint32, count), map[string]int{}
	for i := range ids {
		if labels == nil {
			ids[i] = side.number(uint64(i + 1))
			continue
		}
		if earlier := seen[labels[i]]; earlier > 0 {
			return nil, fmt.Errorf("%ss %d and %d of the matrix have the same label, %s", what, earlier, i+1, quote(labels[i]))
		}
		seen[labels[i]] = i + 1
		var err error
		if ids[i], err = b.node(side, []byte(labels[i]), 0); err != nil {
			cause, _ := errors.AsType[*Error](asError("", err))
			return nil, fmt.Errorf("%s %d of the matrix: %s", what, i+1, cause.Cause)
		}
	}
	return ids, nil
}

func (m *matrix) hint(in *input, kind graph.Kind) {
	if in.Kind != "" {
		return
	}
	above := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row < e.column })
	below := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row > e.column })
	rows := map[string]bool{}
	for _, label := range m.rowLabels {
		rows[strings.ToLower(label)] = !isNumber(label)
	}
	switch {
	case kind == graph.Directed && above != below:
		in.notice("read as directed, since only one triangle of the matrix is filled; if it stands for both, pass --undirected")
	case kind == graph.Directed:
		in.notice("read as directed, from row to column, since the matrix is square but not symmetric; if its rows and columns are different things, pass --bipartite")
	case kind == graph.Bipartite && !m.bipartite && slices.ContainsFunc(m.columnLabels, func(l string) bool { return rows[strings.ToLower(l)] }):
		in.notice("read as bipartite, though some rows and columns share a label; if those are the same nodes, pass --directed or --undirected")
	}
}
