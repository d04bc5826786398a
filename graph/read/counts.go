package read

import "slices"

// countsLine returns the first row if it could be a bare "n m", or the
// "n n m" of a Matrix Market file that has lost its banner.
func (t *table) countsLine() *row {
	first := t.sample[0]
	fields := first.fields[:filled(first.fields)]
	whole := !slices.ContainsFunc(fields, func(f string) bool { _, ok := wholeNumber(f); return !ok })
	if t.Header != nil || len(t.sample) < 2 || !whole || konectHeader.Match(t.preamble) || t.captionHeader() != nil ||
		(len(fields) != 2 && (len(fields) != 3 || fields[0] != fields[1])) {
		return nil
	}
	return &first
}

// checkCounts decides about that row, now that the others have been read.
func (e *edgeTable) checkCounts(first row) error {
	n, _ := wholeNumber(first.field(0))
	m, _ := wholeNumber(first.field(filled(first.fields) - 1))
	rows, nodes := uint64(e.rowsRead), uint64(e.sources.count())
	least, greatest, numbered := e.sources.numberRange()
	if e.targets != e.sources {
		nodes += uint64(e.targets.count())
		numbered = false
	}
	inRange := numbered && nodes <= n && greatest < n+min(least, 1)
	const beyondChance = 10 // edges
	edgeLike := len(first.fields) == e.width
	switch {
	case (rows == m || rows == 2*m && m >= beyondChance) && (nodes == n && (inRange || !numbered || m >= beyondChance) || inRange && (m >= beyondChance || !edgeLike)):
		e.report.HeaderLine = first.line
		e.notice("line %d was read as the numbers of nodes and edges, which the file bears out; if it is an edge, pass --no-header", first.line)
		if nodes < n {
			return e.declareNumbers(e.sources, first.line, min(least, 1), n)
		}
		return nil
	case m >= beyondChance && m != rows && (!edgeLike || (nodes == n || inRange && 2*nodes > n) && m > 2*max(greatest, n)):
		return errorAt(first.line, "this line looks like a header that promises %d nodes and %d edges, but the file holds %d and %d: "+
			"is it cut short? Pass --header to skip the line, or --no-header to read it as an edge", n, m, nodes, rows)
	case rows == m && inRange && m > 1:
		return doubtHeader(first)
	}
	s := first.before
	s.next()
	cells, err := e.cells(&s)
	if err == nil {
		err = e.readRow(cells, first.line)
	}
	if err == nil {
		err = e.checkComments()
	}
	return err
}
