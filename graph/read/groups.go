package read

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A Grouping puts every node of a graph in a group.
type Grouping struct {
	Names   []string // of the groups, sorted
	Of      []uint32 // each node's index in Names
	Notices []string
}

// groupNames are names for the column of groups, best first.
var groupNames = strings.Fields("group module community cluster class category partition type")

// Groups reads a table whose first column is a node's label. Its group is in the
// next column, or in one named like "group" or "module". A first row that names no node is a header. A label that both sides of
// a bipartite graph have applies to both.
func Groups(r io.Reader, name string, g *graph.Graph) (Grouping, error) {
	in := newInput(name, Options{})
	grouping, err := in.readGroups(r, g)
	if errors.Is(err, errNoEdges) {
		err = errors.New("no groups: the file is empty")
	}
	if err != nil {
		return Grouping{}, asError(name, err)
	}
	return grouping, nil
}

func (in *input) readGroups(r io.Reader, g *graph.Graph) (Grouping, error) {
	err := in.load(r)
	if err == nil && isZip(in.text) {
		err = in.openSheet()
	}
	if err != nil {
		return Grouping{}, err
	}
	t, err := in.openTable(edgesLayout)
	if err != nil {
		return Grouping{}, err
	}
	groupOf := make(map[string]string, g.Nodes())
	for node := range uint32(g.Nodes()) {
		groupOf[g.Label(node)] = ""
	}
	column := int(bit(t.width > 2 && t.sample[0].field(0) == "")) // after R's row names
	groupColumn := column + 1
	for _, name := range slices.Backward(groupNames) {
		if i := columnIndex(t.sample[0].fields, name); i > column && len(t.sample[0].fields) == t.width {
			groupColumn = i
		}
	}
	s, strangers := t.rows(0), 0
	for first := true; s.next(); first = false {
		cells, err := t.cells(s)
		if err != nil {
			return Grouping{}, err
		}
		if len(cells) <= groupColumn || len(cells[groupColumn]) == 0 || filled(cells[min(len(cells), t.width):]) > 0 {
			return Grouping{}, errorAt(s.line, "a row needs a node and its group, in as many fields as the other rows have")
		}
		node, group := string(cells[column]), string(cells[groupColumn])
		switch earlier, known := groupOf[node]; {
		case !known:
			strangers += int(bit(!first))
		case earlier != "" && earlier != group:
			return Grouping{}, errorAt(s.line, "node %s is in both %s and %s", quote(node), quote(earlier), quote(group))
		default:
			groupOf[node] = group
		}
	}
	if s.err != nil {
		return Grouping{}, s.err
	}
	if strangers > 0 {
		in.notice("ignored %s that the graph does not have", units.Count(strangers, "node"))
	}
	if t.width > column+2 {
		in.notice("the groups are in column %d; ignored the other columns", groupColumn+1)
	}
	if slices.Contains(slices.Collect(maps.Values(groupOf)), "NA") {
		in.notice(`"NA" was read as the name of a group`)
	}
	grouping := Grouping{Names: slices.Compact(slices.Sorted(maps.Values(groupOf))), Of: make([]uint32, g.Nodes()), Notices: in.report.Notices}
	for node := range grouping.Of {
		label := g.Label(uint32(node))
		if groupOf[label] == "" {
			return Grouping{}, fmt.Errorf("node %s of the graph has no group", quote(label))
		}
		i, _ := slices.BinarySearch(grouping.Names, groupOf[label])
		grouping.Of[node] = uint32(i)
	}
	return grouping, nil
}
