package matrix

import (
	"math"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A grid is a table that is taken to be a dense matrix.
type grid struct{ *table.Table }

// ReadDense reads a table that is a dense matrix.
func ReadDense(tab *table.Table) (*graph.Graph, error) {
	t := grid{tab}
	if err := t.dropMargins(); err != nil {
		return nil, err
	}
	f := t.settledFrame()
	t.noteOddColumn(f)
	m := &matrix{columns: t.Width - f.left(), line: t.Sample[0].Line}
	if f.header {
		t.Report.HeaderLine = m.line
		m.columnLabels = t.Sample[0].Fields[f.left()-parse.Bit(f.shortHeader):]
	}
	// Spreadsheets leave empty columns at the right.
	for m.columns > 0 && t.Sample[0].Field(f.left()+m.columns-1) == "" && !f.shortHeader && !t.AnyIn(func(s string) bool { return s != "" }, f.left()+m.columns-1) {
		m.columns--
	}
	if m.columns < 1 {
		return nil, input.ErrorAt(m.line, "a matrix needs at least two columns")
	}
	if f.header {
		if len(m.columnLabels) < m.columns || parse.Filled(m.columnLabels[m.columns:]) > 0 {
			return nil, input.ErrorAt(m.line, "the header names %s, but the rows have %d", units.Count(parse.Filled(m.columnLabels), "column"), m.columns)
		}
		m.columnLabels = m.columnLabels[:m.columns]
	}
	s, unknown := t.Rows(f.top()), 0
	for ; s.Next(); m.rows++ {
		cells, err := t.Cells(s)
		if err != nil {
			return nil, err
		}
		if f.rowLabels {
			m.rowLabels, cells = append(m.rowLabels, string(cells[0])), cells[1:]
		}
		if len(cells) < m.columns || parse.Filled(cells[m.columns:]) > 0 {
			return nil, input.ErrorAt(s.Line, "this row of the matrix has %s, and the others have %d", units.Count(len(cells), "cell"), m.columns)
		}
		for column, cell := range cells[:m.columns] {
			switch value, ok := cellValue(cell); {
			case !ok:
				return nil, input.ErrorAt(s.Line, "column %d of the matrix holds %s, which is not a number", t.Place(column+f.left()), input.Quote(cell))
			case math.IsNaN(value):
				unknown++
			case value != 0:
				m.entries = append(m.entries, entry{uint32(m.rows), uint32(column), value})
			}
		}
		if err := t.Afford(bytesPerEntry*int64(len(m.entries)), "the matrix"); err != nil {
			return nil, err
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	if t.NoteComments(s); unknown > 0 {
		t.Notice("%s without a value read as absent", units.Count(unknown, "cell"))
	}
	m.dropTotals(t.File)
	return m.build(t.File)
}
