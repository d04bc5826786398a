package matrix

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/build"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
)

// A shaping is the evidence on what kind of graph a matrix is.
type shaping struct {
	*matrix
	wanted  graph.Kind // by a flag
	aligned bool       // the rows and the columns are the same nodes
}

var kindRules = rule.List[shaping, graph.Kind]{}.
	Add("declared", graph.Bipartite, "a flag or the file says that it is bipartite", func(s shaping) bool { return s.wanted == graph.Bipartite || s.bipartite }).
	Add("oblong", graph.Bipartite, "the matrix is not square", func(s shaping) bool { return s.rows != s.columns }).
	Add("two-sets-of-labels", graph.Bipartite, "the rows and the columns have different labels", func(s shaping) bool { return !s.aligned }).
	Add("symmetric", graph.Undirected, "the matrix is symmetric", shaping.symmetric).
	Add("asymmetric", graph.Directed, "the matrix is square but not symmetric", nil)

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
			balance += build.Fingerprint(uint64(e.row), uint64(e.column), value) - build.Fingerprint(uint64(e.column), uint64(e.row), value)
		}
	}
	return m.mirrored || balance == 0
}

func (m *matrix) hint(in *input.File, kind graph.Kind) {
	if in.Kind != "" {
		return
	}
	above := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row < e.column })
	below := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row > e.column })
	rows := map[string]bool{}
	for _, label := range m.rowLabels {
		rows[strings.ToLower(label)] = !parse.IsNumber(label)
	}
	switch {
	case kind == graph.Directed && above != below:
		in.Notice("read as directed, since only one triangle of the matrix is filled; if it stands for both, pass --undirected")
	case kind == graph.Directed:
		in.Notice("read as directed, from row to column, since the matrix is square but not symmetric; if its rows and columns are different things, pass --bipartite")
	case kind == graph.Bipartite && !m.bipartite && slices.ContainsFunc(m.columnLabels, func(l string) bool { return rows[strings.ToLower(l)] }):
		in.Notice("read as bipartite, though some rows and columns share a label; if those are the same nodes, pass --directed or --undirected")
	}
}
