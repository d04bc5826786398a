package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/decode"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/roles"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A nodeTable has the rows of a file of groups that are about the graph's nodes.
type nodeTable struct {
	names []string // one for each column, empty without a header
	rows  []nodeRow
	// label is the column that names the nodes.
	label      int
	attributes bool // the columns are those of a format's nodes
}

type nodeRow struct {
	table.Row
	nodes []uint32 // two, if both sides of a bipartite graph have its label
}

func (r groupReader) openNodeTable(in *input.File) (*nodeTable, error) {
	for _, f := range formats {
		if f.hasAttributes && f.recognise(in.Text) {
			return r.readAttributes(in, f)
		}
	}
	if decode.IsWorkbook(in.Text) {
		if err := table.OpenSheet(in); err != nil {
			return nil, err
		}
	}
	t, err := table.Open(in, true)
	if err != nil {
		return nil, err
	}
	var rows []table.Row
	s := t.Rows(0)
	for s.Next() {
		cells, err := t.Cells(s)
		if err != nil {
			return nil, err
		}
		rows = append(rows, table.Row{Fields: parse.Texts(cells), Line: s.Line})
	}
	if s.Err != nil {
		return nil, s.Err
	}
	if list := r.bareList(t, rows); list != nil {
		return r.byPlace(in, list)
	}
	return r.byLabel(t, rows)
}

func (r groupReader) readAttributes(in *input.File, f format) (*nodeTable, error) {
	other := *in
	other.WeightColumn = input.NoColumn
	if _, err := f.read(&other); err != nil {
		return nil, err
	}
	t := &nodeTable{attributes: true}
	rows := make([]table.Row, len(other.NodeTable[0].Values))
	for _, column := range other.NodeTable {
		t.names = append(t.names, column.Name)
		for i, value := range column.Values {
			rows[i].Fields = append(rows[i].Fields, value)
		}
	}
	return t, t.addKnown(in, rows, r.named)
}

// named returns the nodes that have a label.
func (r groupReader) named(label string) (nodes []uint32) {
	for side := range 2 {
		if node, known := r.nodes.find(side, label); known {
			nodes = append(nodes, node)
		}
	}
	return slices.Compact(nodes)
}

func (t *nodeTable) addKnown(in *input.File, rows []table.Row, find func(label string) []uint32) error {
	for _, row := range rows {
		if nodes := find(row.Field(t.label)); nodes != nil {
			t.rows = append(t.rows, nodeRow{Row: row, nodes: nodes})
		}
	}
	strangers := len(rows) - len(t.rows)
	switch {
	case strangers > 0 && len(t.rows) == 0:
		return input.ErrorAt(rows[0].Line, "none of its nodes, such as %s, is one of the graph's", input.Quote(rows[0].Field(t.label)))
	case strangers > 0:
		in.Notice("ignored %s that the graph does not have", units.Count(strangers, "node"))
	}
	return nil
}

// coverage returns the share of the graph's nodes that a column names.
func (r groupReader) coverage(rows []table.Row, column int) float64 {
	seen := map[uint32]bool{}
	for _, row := range rows {
		for _, node := range r.named(row.Field(column)) {
			seen[node] = true
		}
	}
	return float64(len(seen)) / float64(max(1, r.graph.Nodes()))
}

// byLabel reads rows that each name a node.
func (r groupReader) byLabel(from *table.Table, rows []table.Row) (*nodeTable, error) {
	width := from.Width
	usual := parse.Bit(width > 2 && rows[0].Field(0) == "") // after R's row names
	if len(rows) > 1 && len(rows[0].Fields) == width-1 && r.named(rows[0].Field(0)) == nil {
		rows[0].Fields = append([]string{""}, rows[0].Fields...) // which R may give no name
	}
	for _, row := range rows {
		if len(row.Fields) < 2 || parse.Filled(row.Fields[min(len(row.Fields), width):]) > 0 {
			return nil, input.ErrorAt(row.Line, "a row needs a node and its group, in as many fields as the other rows have")
		}
	}
	t := &nodeTable{names: make([]string, width), label: r.labelColumn(rows, usual, width)}
	t.label = r.pastRowNumbers(from.File, rows, t.label, width)
	find := r.named
	for _, column := range []int{t.label, 0} {
		first, numbered := r.numbersPlaces(rows, column)
		if !numbered || r.namesOtherNodes(rows, column, width) || r.coverage(rows, t.label) == 1 || first == 1 && r.coverage(rows, t.label) > 0 {
			continue
		}
		from.Notice("read the numbers in column %d as the places of the matrix's rows, from %d", column+1, first)
		t.label = column
		order := r.graph.Order()
		find = func(label string) []uint32 {
			if place, whole := parse.Whole(parse.Plain(label)); whole {
				return order[place-first:][:1]
			}
			return nil
		}
		break
	}
	if find(rows[0].Field(t.label)) == nil {
		copy(t.names, rows[0].Fields)
		rows = rows[1:]
	} else if comment := from.CommentedHeader(); comment != nil && comment.MayNameEdges() {
		copy(t.names, comment.Fields)
	} else {
		copy(t.names, from.CaptionHeader())
	}
	return t, t.addKnown(from.File, rows, find)
}

// namesOtherNodes reports whether a column beside the numbered one has a name for each row, while the graph's
// nodes have names too. They ought to match, and if they do not, nothing says that the rows are in the same order.
func (r groupReader) namesOtherNodes(rows []table.Row, numbered, width int) bool {
	if r.hasConsecutiveLabels() || parse.IsNumber(r.graph.Label(0)) {
		return false
	}
	for column := range width {
		names := map[string]bool{}
		for _, row := range rows {
			if name := row.Field(column); !parse.IsNumber(name) {
				names[name] = true
			}
		}
		if column != numbered && width > 2 && len(names) >= r.graph.Nodes() {
			return true
		}
	}
	return false
}

const mostColumnsTried = 20

// namesNodes reports whether a column's name settles that it has the nodes.
func namesNodes(name string) bool {
	return slices.Contains([]string{"node", "vertex"}, table.Normal(name))
}

// labelColumn returns a column that is named for the nodes and has them all. Or else it is the usual one, unless that lacks a node and another has them all.
func (r groupReader) labelColumn(rows []table.Row, usual, width int) int {
	named := slices.IndexFunc(rows[0].Fields, namesNodes)
	if named >= 0 && r.coverage(rows, named) == 1 {
		return named
	}
	covered := r.coverage(rows, usual)
	for column := 0; column < min(width, mostColumnsTried) && covered < 1; column++ {
		// One that only numbers the rows must not make up for a node that is missing.
		mayBeIndex := countsUp(rows, column) && !countsUp(rows, usual) && covered > 0.5
		if !mayBeIndex && r.coverage(rows, column) == 1 {
			return column
		}
	}
	return usual
}

// pastRowNumbers is for numbered nodes, which a column that only numbers the rows has too. If another column has
// them all in another order, the first column's name decides between the two, and a notice says so.
func (r groupReader) pastRowNumbers(in *input.File, rows []table.Row, label, width int) int {
	const leastRows = 4 // fewer may count up by chance
	name := table.Normal(rows[0].Field(label))
	if width < 3 || len(rows) < leastRows || !countsUp(rows, label) || namesNodes(name) {
		return label
	}
	for other := range min(width, mostColumnsTried) {
		if countsUp(rows, other) || r.coverage(rows, other) < 1 {
			continue
		}
		taken, passed := label, other
		if name != "id" && table.MayNumberRows(name) {
			taken, passed = other, label
		}
		in.Notice(`took the nodes from column %d, though column %d has them all too, in another order; if that is wrong, give their column the name "node"`, taken+1, passed+1)
		return taken
	}
	return label
}

// countsUp reports whether a column counts the rows, but for a header.
func countsUp(rows []table.Row, column int) bool {
	for i := 2; i < len(rows); i++ {
		before, _ := parse.Whole(rows[i-1].Field(column))
		if number, whole := parse.Whole(rows[i].Field(column)); !whole || number != before+1 {
			return false
		}
	}
	return true
}

// numbersPlaces reports whether a column has each place in a matrix once, from 0 or from 1, and nothing else but a header.
func (r groupReader) numbersPlaces(rows []table.Row, column int) (first uint64, ok bool) {
	var places []uint64
	for i, row := range rows {
		place, whole := parse.Whole(parse.Plain(row.Field(column)))
		if whole {
			places = append(places, place)
		} else if i > 0 {
			return 0, false
		}
	}
	slices.Sort(places)
	count := len(places)
	if !r.ofMatrix || count == 0 || count != r.graph.Nodes() || len(slices.Compact(places)) != count {
		return 0, false
	}
	return places[0], places[0] <= 1 && places[count-1] == places[0]+uint64(count)-1
}

// bareList returns the groups of a file that has one on each line, or all on one line, and no nodes. Otherwise it is nil.
func (r groupReader) bareList(t *table.Table, rows []table.Row) (list []table.Row) {
	if last := rows[len(rows)-1]; len(rows) == 1 && len(last.Fields) > 2 {
		for _, field := range withoutBrackets(last.Fields[:parse.Filled(last.Fields)]) {
			list = append(list, table.Row{Fields: []string{field}, Line: last.Line})
		}
		return list
	}
	// Blanks may be within the groups' names.
	spaced := t.Report.Delimiter == parse.DelimiterName(parse.Blanks) && !slices.ContainsFunc(rows, func(row table.Row) bool {
		return len(row.Fields) > 1 && (r.named(row.Field(0)) != nil || parse.IsNumber(row.Field(0)) || r.named(row.Field(1)) != nil && !parse.IsNumber(row.Field(1)))
	})
	if t.Width > 1 && (!spaced || !r.ofMatrix || !repeatsLines(rows)) {
		return nil
	}
	for _, row := range rows {
		list = append(list, table.Row{Fields: []string{strings.Join(row.Fields, " ")}, Line: row.Line})
	}
	return list
}

// withoutBrackets returns the items of a list as a program prints it: [1, 2], (1, 2) or c("a", "b").
func withoutBrackets(fields []string) []string {
	last := len(fields) - 1
	_, first, opens := strings.Cut(strings.NewReplacer("(", "[", "{", "[").Replace(fields[0]), "[")
	if !opens || strings.TrimRight(fields[last], "])};") == fields[last] || strings.ContainsAny(first, "])}") {
		return fields
	}
	items := slices.Clone(fields)
	items[0] = strings.TrimLeft(first, "[")
	items[last] = strings.TrimRight(items[last], "])};")
	for i, item := range items {
		items[i] = strings.Trim(item, `'" `)
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

func repeatsLines(rows []table.Row) bool {
	distinct := map[string]bool{}
	for _, row := range rows {
		distinct[strings.Join(row.Fields, " ")] = true
	}
	return 2*len(distinct) <= len(rows)+1
}

// byPlace reads a bare list, in the order of a matrix's rows or of the nodes' numbers.
func (r groupReader) byPlace(in *input.File, list []table.Row) (*nodeTable, error) {
	order := r.graph.Order()
	t := &nodeTable{names: []string{"node", ""}}
	first := list[0].Field(0)
	isHeader := !slices.ContainsFunc(list[1:], func(row table.Row) bool { return row.Field(0) == first }) &&
		(len(list) == len(order)+1 || roles.NamesGroups(first) || !parse.IsNumber(first) && parse.IsNumber(list[len(list)-1].Field(0)))
	if isHeader {
		in.Notice("took line %d, %v, for a header", list[0].Line, list[0])
		list = list[1:]
	}
	inOrder := "of the matrix's rows"
	switch {
	case r.ofMatrix && r.graph.Kind() == graph.Bipartite:
		inOrder += ", and then of its columns"
	case r.ofMatrix:
	case r.hasConsecutiveLabels():
		inOrder = "of the nodes' numbers"
	default:
		return nil, input.ErrorAt(list[0].Line, "a row needs a node and its group: a bare list of groups is only for a matrix, or for nodes that are numbered without a gap")
	}
	if len(list) != len(order) {
		return nil, fmt.Errorf("it lists %s without their nodes, and the graph has %s: give each row its node", units.Count(len(list), "group"), units.Count(len(order), "node"))
	}
	in.Notice("read a bare list of groups in the order %s", inOrder)
	for i, row := range list {
		row.Fields = []string{r.graph.Label(order[i]), row.Field(0)}
		t.rows = append(t.rows, nodeRow{Row: row, nodes: order[i : i+1]})
	}
	return t, nil
}

func (r groupReader) hasConsecutiveLabels() bool {
	var first uint64
	for place, node := range r.graph.Order() {
		number, whole := parse.Whole(r.graph.Label(node))
		if place == 0 {
			first = number
		}
		if !whole || first > 1 || number != first+uint64(place) {
			return false
		}
	}
	return true
}
