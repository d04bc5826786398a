package edgelist

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
)

// countsLine returns the first row if it could be a bare "n m", or the
// "n n m" of a Matrix Market file that has lost its banner.
func (t sheet) countsLine() *table.Row {
	first := t.Sample[0]
	fields := first.Fields[:parse.Filled(first.Fields)]
	whole := !slices.ContainsFunc(fields, func(f string) bool { _, ok := parse.Whole(f); return !ok })
	if t.Header != nil || t.HasNumberedHeader() || len(t.Sample) < 2 || !whole || konectHeader.Match(t.Preamble) || t.CaptionHeader() != nil ||
		(len(fields) != 2 && (len(fields) != 3 || fields[0] != fields[1])) {
		return nil
	}
	return &first
}

// checkCounts decides about that row, now that the others have been read.
func (e *edgeTable) checkCounts(first table.Row) error {
	n, _ := parse.Whole(first.Field(0))
	m, _ := parse.Whole(first.Field(parse.Filled(first.Fields) - 1))
	rows, nodes := uint64(e.rowsRead), uint64(e.b.Sources.Count())
	least, greatest, numbered := e.b.Sources.NumberRange()
	if e.b.Targets != e.b.Sources {
		nodes += uint64(e.b.Targets.Count())
		numbered = false
	}
	inRange := numbered && nodes <= n && greatest < n+min(least, 1)
	const beyondChance = 10 // edges
	edgeLike := len(first.Fields) == e.Width
	switch {
	case (rows == m || rows == 2*m && m >= beyondChance) && (nodes == n && (inRange || !numbered || m >= beyondChance) || inRange && (m >= beyondChance || !edgeLike)):
		e.Report.HeaderLine = first.Line
		e.Notice("line %d was read as the numbers of nodes and edges, which the file bears out; if it is an edge, pass --no-header", first.Line)
		if nodes < n {
			return e.b.DeclareNumbers(e.b.Sources, first.Line, min(least, 1), n)
		}
		return nil
	case m >= beyondChance && m != rows && (!edgeLike || (nodes == n || inRange && 2*nodes > n) && m > 2*max(greatest, n)):
		return input.ErrorAt(first.Line, "this line looks like a header that promises %d nodes and %d edges, but the file holds %d and %d: "+
			"is it cut short? Pass --header to skip the line, or --no-header to read it as an edge", n, m, nodes, rows)
	case rows == m && inRange && m > 1:
		return doubtHeader(first)
	}
	s := first.Before
	s.Next()
	err := cmp.Or(e.readRow(&s), e.b.Flush())
	if err == nil {
		err = e.checkComments()
	}
	return err
}

// StartsWithCounts reports whether the first row is too short for the table, and counts its other rows.
func StartsWithCounts(t *table.Table) bool {
	counts := sheet{t}.countsLine()
	return counts != nil && len(counts.Fields) < t.Width && counts.Field(1) == strconv.Itoa(t.Count()-1)
}
