package read

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

var (
	konectHeader = regexp.MustCompile(`\A\s*% *(sym|asym|bip)(?: +\w+)? *\n(?:% *(\d+) +(\d+)(?: +(\d+))? *\n)?`)
	konectKinds  = map[string]graph.Kind{"sym": graph.Undirected, "asym": graph.Directed, "bip": graph.Bipartite}
	saysDirected = regexp.MustCompile(`(?im)^[#%].*\bdirected\b`)
	snapCounts   = regexp.MustCompile(`(?m)^# *Nodes: *\d+ +Edges: *(\d+)`)
	dictWeight   = regexp.MustCompile(`['"]weight['"] *: *(?:np\.\w+\()?([^,})]+)`)
)

// edgeWeight reads a weight, which may be within NetworkX's attributes.
func edgeWeight(field []byte) (float64, bool) {
	if len(field) == 0 || field[0] != '{' {
		return weightOf(field)
	}
	if m := dictWeight.FindSubmatch(field); m != nil {
		return weightOf(bytes.Trim(m[1], `'" `))
	}
	return noWeight, true
}

// An edgeTable is a table with an edge in each row.
type edgeTable struct {
	*table
	plan
	*builder
	rowsRead, repeatedHeaders int
	unweighted                int  // rows without a weight, where one is needed
	mixed                     bool // Gephi's Type has both values
}

func (t *table) readEdges() (*graph.Graph, error) {
	counts := t.countsLine()
	if counts != nil && len(counts.fields) != t.width {
		t.sample = t.sample[1:] // it cannot be a row of this table
	}
	p, err := t.planEdges()
	if err != nil {
		return nil, err
	}
	if counts != nil && len(counts.fields) == t.width {
		p.first = 1 // until the counts are checked
	}
	e := &edgeTable{table: t, plan: p}
	declared, err := e.declaredKind()
	if err != nil {
		return nil, err
	}
	e.builder = t.newBuilder(declared)
	if err := e.readRows(); err != nil {
		return nil, err
	}
	if counts != nil {
		err = e.checkCounts(*counts)
	} else {
		err = e.checkComments()
	}
	if err != nil {
		return nil, err
	}
	hinted := saysDirected.Match(t.preamble)
	apart := e.kind != graph.Bipartite && e.columnsApart()
	t.preamble, t.caption = nil, nil
	for i := range t.sample {
		t.sample[i].before = scanner{} // lets the text go
	}
	g, err := e.finish()
	if err != nil {
		return nil, err
	}
	if t.Kind == "" && declared == "" {
		e.hint(g, hinted, apart)
	}
	return g, e.checkFirstRow(g)
}

func (e *edgeTable) declaredKind() (graph.Kind, error) {
	if m := konectHeader.FindSubmatch(e.preamble); m != nil {
		kind := konectKinds[string(m[1])]
		if kind == graph.Bipartite && e.Kind != "" && e.Kind != kind {
			return "", errorAt(1, "both sides of this bipartite file are numbered from 1, so it cannot be read as %s", e.Kind)
		}
		return kind, nil
	}
	if e.direction < 0 {
		return "", nil
	}
	var lines [2]int // of the first undirected and directed edges
	for s := e.rows(e.first); s.next(); {
		if cells, _ := e.cells(s); e.direction < len(cells) {
			if i := slices.Index([]string{"undirected", "directed"}, string(bytes.ToLower(cells[e.direction]))); i >= 0 && lines[i] == 0 {
				lines[i] = s.line
			}
		}
	}
	e.mixed = lines[0] > 0 && lines[1] > 0
	return e.declaredDirection(lines[0], lines[1])
}

// declaredDirection returns the kind of a file with undirected and directed edges first at the given lines, or 0.
func (in *input) declaredDirection(undirected, directed int) (graph.Kind, error) {
	switch {
	case directed == 0:
		return graph.Undirected, nil
	case undirected == 0:
		return graph.Directed, nil
	case in.Kind == "":
		return "", errorAt(max(undirected, directed), "the file has both directed and undirected edges: "+
			"pass --directed to read each undirected one as two arcs, or --undirected to drop the directions")
	}
	in.notice("the file has both directed and undirected edges, and was read as %s", in.Kind)
	return "", nil
}

func (e *edgeTable) readRows() error {
	s := e.rows(e.first)
	if err := e.expect(min(bytes.Count(s.text, []byte("\n"))+1, len(s.text)/4+1)); err != nil {
		return err
	}
	plain := e.width == 2 && e.margin == 0 && e.source == 0 && e.target == 1 && e.MinWeight == nil && len(e.names) <= 2
	for {
		if plain {
			e.rowsRead += e.readNumberPairs(s)
		}
		if !s.next() {
			break
		}
		cells, err := e.cells(s)
		if err == nil {
			err = e.readRow(cells, s.line)
		}
		if err != nil {
			return err
		}
	}
	if e.repeatedHeaders > 0 {
		e.notice("skipped %s of the header", units.Count(e.repeatedHeaders, "repeat"))
	}
	if e.unweighted > 0 {
		e.notice("%s without a weight taken to be below any --min-weight", units.Count(e.unweighted, "row"))
	}
	e.noteComments(s)
	return s.err
}

func (e *edgeTable) readRow(cells [][]byte, line int) error {
	if err := e.checkWidth(cells, line); err != nil {
		return err
	}
	source, target := cells[e.source], cells[e.target]
	if e.names != nil && string(source) == e.columnName(e.source) && string(target) == e.columnName(e.target) && !isNumber(source) {
		e.repeatedHeaders++
		return nil
	}
	if string(source) == "-" || string(target) == "-" {
		if e.Columns == nil && e.names != nil && e.width > 10 { // BioGRID's and PSI-MI's mark for no value
			return errorAt(line, `a node is "-", which means unnamed: choose columns that are always filled with --columns`)
		}
	}
	weight := noWeight
	if e.weight >= 0 && e.weight < len(cells) {
		var ok bool
		if weight, ok = edgeWeight(cells[e.weight]); !ok {
			return errorAt(line, "the weight %s is not a number", quote(cells[e.weight]))
		}
	}
	switch {
	case weight == 0 && e.weightUnsure:
		nodes := fmt.Sprintf("--columns %d,%d", e.source+1, e.target+1)
		return errorAt(line, "column %s holds 0 here: pass %s,%d if that means no edge, or %[2]s if every row is an edge", quote(e.columnName(e.weight)), nodes, e.weight+1)
	case math.IsNaN(weight) && e.MinWeight != nil && e.weight >= 0 && (e.weight >= len(cells) || !bytes.HasPrefix(cells[e.weight], []byte("{"))):
		weight = -math.MaxFloat64
		e.unweighted++
	}
	e.rowsRead++
	err := e.labelled(source, target, weight, line)
	if err == nil && e.mixed && e.kind == graph.Directed && e.direction < len(cells) && bytes.EqualFold(cells[e.direction], []byte("undirected")) && !bytes.Equal(source, target) {
		err = e.labelled(target, source, weight, line)
	}
	return err
}

// checkWidth refuses rows whose fields may have shifted, as they do when a label holds the delimiter.
func (e *edgeTable) checkWidth(cells [][]byte, line int) error {
	width := max(e.width, len(e.names))
	extra := cells[min(len(cells), width):]
	switch {
	case len(cells) <= max(e.source, e.target):
		return errorAt(line, "an edge needs two nodes, in columns %s and %s, but this line has only %s: %s",
			e.columnName(e.source), e.columnName(e.target), units.Count(len(cells), "field"), quote(bytes.Join(cells, []byte(" "))))
	case e.Columns != nil, filled(extra) == 0 && (len(cells) >= width || e.names != nil || len(cells) == e.weight):
		return nil
	case len(extra) == 1 && len(extra[0]) > 0 && extra[0][0] == '{':
		return nil
	}
	return errorAt(line, "this line has %s and most have %d: quote any label that holds the delimiter (%s), "+
		"or pass --columns 1,2 to ignore the other fields, or --input-format adjlist for adjacency lists",
		units.Count(len(cells), "field"), width, e.report.Delimiter)
}

// checkComments compares the table with the counts that KONECT and SNAP put in comments.
func (e *edgeTable) checkComments() error {
	if m := snapCounts.FindSubmatch(e.preamble); m != nil {
		if stated, _ := strconv.Atoi(string(m[1])); stated > e.rowsRead {
			e.notice("a comment speaks of %s, but the file has %s: is it cut short?", units.Count(stated, "edge"), units.Count(e.rowsRead, "row"))
		}
	}
	m := konectHeader.FindSubmatch(e.preamble)
	if m == nil || m[2] == nil {
		return nil
	}
	if stated, _ := wholeNumber(m[2]); stated > uint64(e.rowsRead) {
		return errorAt(2, "the header promises %d edges, but the file holds %d", stated, e.rowsRead)
	}
	for i, side := range []*names{e.sources, e.targets} {
		count, _ := wholeNumber(m[3+i])
		if least, greatest, ok := side.numberRange(); ok && least >= 1 && greatest <= count && (i == 0 || side != e.sources) {
			if err := e.declareNumbers(side, 2, 1, count); err != nil {
				return err
			}
		}
	}
	return nil
}

// columnsApart reports whether no label is both a source and a target, in a table large enough for that to mean something.
func (e *edgeTable) columnsApart() bool {
	sources := map[string]bool{}
	for _, r := range e.sample[e.first:] {
		sources[r.field(e.source)] = true
	}
	return e.complete && len(e.sample) > 10 && len(sources) > 1 && !e.anyIn(func(label string) bool { return sources[label] }, e.target)
}

func (e *edgeTable) hint(g *graph.Graph, saysDirected, apart bool) {
	switch m := len(g.Edges()); {
	case e.reversed > 0 && e.reversed < m:
		e.notice("read as undirected, but it looks directed: %s of %s are listed in both directions; if so, pass --directed",
			units.Grouped(e.reversed), units.Count(m, "edge"))
	case saysDirected && e.reversed == 0:
		e.notice("read as undirected, but a comment calls it directed; if so, pass --directed")
	case apart:
		e.notice("read as undirected, but no node is in both columns; if they hold two kinds of node, pass --bipartite")
	}
}

// checkFirstRow refuses a first row that passed for an edge, if it stands apart as a header would.
func (e *edgeTable) checkFirstRow(g *graph.Graph) error {
	if e.firstRow != unsure {
		return nil
	}
	first := e.sample[0]
	a, b := first.field(e.source), first.field(e.target)
	if e.anyIn(func(label string) bool {
		return shape(label) != "" && (shape(label) == shape(a) || shape(label) == shape(b))
	}, e.source, e.target) {
		return nil
	}
	out, in := g.Degrees()
	lone, firstIsLone := 0, false
	for _, edge := range g.Edges() {
		if u, v := edge.Source(), edge.Target(); out[u]+in[u] == 1 && out[v]+in[v] == 1 {
			lone++
			firstIsLone = firstIsLone || g.Label(u) == a || g.Label(v) == a
		}
	}
	switch others := len(g.Edges()) - 1; {
	case !firstIsLone:
	case others >= 3 && 10*(lone-1) < others:
		return doubtHeader(first)
	default:
		e.notice("line %d, %v, was read as an edge; if it is a header, pass --header", first.line, first)
	}
	return nil
}
