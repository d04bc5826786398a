package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/decode"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// Pairs reads a file in any format, as a graph of g's kind, and returns its
// edges as sorted pairs of g's nodes. The notices count those with a node that g lacks.
func Pairs(r io.Reader, name string, g *graph.Graph) (pairs []graph.Edge, notices []string, err error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, asError(name, err)
	}
	nodes := indexNodes(g)
	listed, report, err := From(bytes.NewReader(data), name, Options{Kind: g.Kind()})
	// The graph's labels tell a header from a pair better than the file alone can.
	if err != nil || report.HeaderLine > 0 && len(report.Columns) >= 2 && len(nodes.pairs(report.Columns[0], report.Columns[1])) > 0 {
		if whole, wholeReport, wholeErr := From(bytes.NewReader(data), name, Options{Kind: g.Kind(), Header: new(false)}); wholeErr == nil {
			listed, report, err = whole, wholeReport, nil
		}
	}
	if err != nil {
		return nil, nil, err
	}
	var strangers, reversed int
	var example string
	for _, e := range listed.Edges() {
		source, target := listed.Label(e.Source()), listed.Label(e.Target())
		found := nodes.pairs(source, target)
		if len(found) == 0 && g.Kind() == graph.Bipartite {
			found = nodes.pairs(target, source)
			reversed += len(found)
		}
		if pairs = append(pairs, found...); len(found) == 0 {
			strangers, example = strangers+1, input.Quote(source)+" and "+input.Quote(target)
		}
	}
	switch notices = report.Notices; {
	case strangers > 0 && len(pairs) == 0:
		return nil, nil, asError(name, fmt.Errorf("none of its pairs, such as %s, is of two of the graph's nodes", example))
	case strangers > 0:
		notices = append(notices, fmt.Sprintf("ignored %s with a node that the graph does not have, such as %s", units.Count(strangers, "pair"), example))
	}
	if reversed > 0 {
		notices = append(notices, fmt.Sprintf("turned %s round, to have the left node first", units.Count(reversed, "pair")))
	}
	slices.Sort(pairs)
	return slices.Compact(pairs), notices, nil
}

// A nodeIndex finds a graph's nodes by label, as sources and as targets.
type nodeIndex struct {
	sides      [2]map[string]uint32
	undirected bool
}

func indexNodes(g *graph.Graph) nodeIndex {
	x := nodeIndex{[2]map[string]uint32{{}, {}}, g.Kind() == graph.Undirected}
	if g.Kind() != graph.Bipartite {
		x.sides[1] = x.sides[0]
	}
	for _, spell := range []func(string) string{parse.Plain, func(label string) string { return label }} {
		for node := range uint32(g.Nodes()) {
			x.sides[parse.Bit(int(node) >= g.Left())][spell(g.Label(node))] = node
		}
	}
	return x
}

func (x nodeIndex) find(side int, label string) (node uint32, known bool) {
	if node, known = x.sides[side][label]; !known {
		node, known = x.sides[side][parse.Plain(label)]
	}
	return node, known
}

// pairs returns the pair with these labels, or none.
func (x nodeIndex) pairs(labels ...string) []graph.Edge {
	var ends [2]uint32
	for side, label := range labels {
		node, known := x.find(side, label)
		if !known {
			return nil
		}
		ends[side] = node
	}
	if x.undirected {
		slices.Sort(ends[:])
	}
	return []graph.Edge{graph.NewEdge(ends[0], ends[1])}
}

// ListedPairs reads a table of two of g's labels a row, and returns the pairs, sorted and distinct.
// They are in its first two columns, or in those named source and target. A first row that names no node is a header.
//
// In a bipartite graph the pairs are all of rows (of columns with transpose), or all of a row and
// a column. Where the labels allow both, it is the former unless the header is "row" and "column".
func ListedPairs(r io.Reader, name string, g *graph.Graph, transpose bool) (pairs []graph.Edge, notices []string, err error) {
	in := input.New(name, input.Options{})
	list := pairList{in: in, nodes: indexNodes(g), kind: g.Kind()}
	if err = list.read(r); errors.Is(err, input.ErrNoEdges) || (err == nil && len(list.rows) == 0) {
		err = errors.New("it lists no pairs")
	}
	if err == nil {
		pairs, err = list.resolve(parse.Bit(transpose))
	}
	if err != nil {
		return nil, nil, asError(name, err)
	}
	slices.Sort(pairs)
	if pairs = slices.Compact(pairs); len(pairs) < len(list.rows) {
		in.Notice("dropped %s", units.Count(len(list.rows)-len(pairs), "repeated pair"))
	}
	return pairs, in.Report.Notices, nil
}

type pairList struct {
	in     *input.File
	nodes  nodeIndex
	kind   graph.Kind
	rows   []listedPair
	across bool // the header says that the pairs are of a row and a column
}

type listedPair struct {
	line int
	a, b string
}

func (l *pairList) knows(label string) bool {
	_, left := l.nodes.find(0, label)
	_, right := l.nodes.find(1, label)
	return left || right
}

func (l *pairList) read(r io.Reader) error {
	err := decode.Load(l.in, r)
	if err == nil && decode.IsWorkbook(l.in.Text) {
		err = table.OpenSheet(l.in)
	}
	if err != nil {
		return err
	}
	t, err := table.Open(l.in, true)
	if err != nil {
		return err
	}
	head := t.Sample[0]
	a := parse.Bit(t.Width > 2 && head.Field(0) == "") // after R's row names
	b, named := a+1, false
	for _, names := range [][2]string{{"source", "target"}, {"row", "column"}} {
		i, j := table.ColumnIndex(head.Fields, names[0]), table.ColumnIndex(head.Fields, names[1])
		if i >= 0 && j >= 0 && !l.knows(head.Field(i)) && !l.knows(head.Field(j)) {
			shift := max(0, t.Width-len(head.Fields)) // R gives its row names no header
			a, b, named, l.across = i+shift, j+shift, true, names[0] == "row"
		}
	}
	s := t.Rows(0)
	for first := true; s.Next(); first = false {
		cells, err := t.Cells(s)
		if err != nil {
			return err
		}
		if first && named {
			continue
		}
		if len(cells) <= max(a, b) || len(cells[a]) == 0 || len(cells[b]) == 0 || parse.Filled(cells[min(len(cells), t.Width):]) > 0 {
			return input.ErrorAt(s.Line, "a row needs two nodes, in as many fields as the other rows have")
		}
		row := listedPair{s.Line, string(cells[a]), string(cells[b])}
		if first && !l.knows(row.a) && !l.knows(row.b) && strings.Trim(row.a+row.b, "+-.0123456789") != "" {
			l.in.Notice("took line %d for a header, as neither %s nor %s is a node", s.Line, input.Quote(row.a), input.Quote(row.b))
			continue
		}
		for _, label := range []string{row.a, row.b} {
			if !l.knows(label) {
				return input.ErrorAt(s.Line, "the graph has no node %s", input.Quote(label))
			}
		}
		l.rows = append(l.rows, row)
	}
	if t.Width > 2 {
		l.in.Notice("the pairs are in columns %d and %d; ignored the other columns", a+1, b+1)
	}
	return s.Err
}

// on returns the pairs with their first labels on one side and their second on
// another, or those before the first row that does not fit.
func (l *pairList) on(sideA, sideB int, turn bool) (pairs []graph.Edge, turned int) {
	for _, row := range l.rows {
		u, knownU := l.nodes.find(sideA, row.a)
		v, knownV := l.nodes.find(sideB, row.b)
		if turn && (!knownU || !knownV) {
			u, knownU = l.nodes.find(sideA, row.b)
			v, knownV = l.nodes.find(sideB, row.a)
			turned++
		}
		if !knownU || !knownV || u == v {
			break
		}
		if l.kind != graph.Directed && u > v {
			u, v = v, u
		}
		pairs = append(pairs, graph.NewEdge(u, v))
	}
	return pairs, turned
}

func (l *pairList) resolve(side int) ([]graph.Edge, error) {
	all, sideNames := len(l.rows), [2]string{"rows", "columns"}
	within, _ := l.on(side, side, false)
	var across []graph.Edge
	if l.kind == graph.Bipartite {
		var turned int
		across, turned = l.on(0, 1, true)
		other, _ := l.on(1-side, 1-side, false)
		switch {
		case l.across && len(across) < all:
			row := l.rows[len(across)]
			return nil, input.ErrorAt(row.line, "%s and %s are not a row and a column", input.Quote(row.a), input.Quote(row.b))
		case len(across) == all && (l.across || len(within) < all):
			if turned > 0 {
				l.in.Notice("turned %s round, to have the row first", units.Count(turned, "pair"))
			}
			if !l.across && (len(other) == all || len(within) > 0) {
				l.in.Notice("read each pair as a row and a column, though both sides have some of the labels")
			}
			return across, nil
		case len(across) == all:
			l.in.Notice(`both sides have these labels: read them as pairs of %s; for pairs of a row and a column, give the file the header "row,column"`, sideNames[side])
		case len(within) < all && len(other) == all:
			return nil, fmt.Errorf("these are pairs of %s: %s --transpose", sideNames[1-side], [2]string{"pass", "leave out"}[side])
		}
	}
	if len(within) == all {
		return within, nil
	}
	row := l.rows[max(len(within), len(across))]
	if l.kind != graph.Bipartite || row.a == row.b {
		return nil, input.ErrorAt(row.line, "%s is paired with itself", input.Quote(row.a))
	}
	return nil, input.ErrorAt(row.line, "%s and %s do not fit: the pairs must all be of two %s, or all of a row and a column", input.Quote(row.a), input.Quote(row.b), sideNames[side])
}
