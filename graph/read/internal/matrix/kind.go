package matrix

import (
	"math"
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/build"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
)

// A shaping is the evidence on what kind of graph a matrix is.
type shaping struct {
	*matrix
	oneMode bool // the rows and the columns are the same nodes
}

var kindRules = rule.List[shaping, graph.Kind]{}.
	Add("two-sets", graph.Bipartite, "the rows and the columns are different nodes", func(s shaping) bool { return !s.oneMode }).
	Add("symmetric", graph.Undirected, "the matrix is symmetric", shaping.isSymmetric).
	Add("asymmetric", graph.Directed, "the matrix is not symmetric", nil)

// isSymmetric compares values to single precision, which forgives rounding.
func (m *matrix) isSymmetric() bool {
	var balance uint64
	for _, e := range m.entries {
		if value := uint64(math.Float32bits(float32(e.value))); e.value != 0 {
			balance += build.Fingerprint(uint64(e.row), uint64(e.column), value) - build.Fingerprint(uint64(e.column), uint64(e.row), value)
		}
	}
	return m.mirrored || balance == 0
}

func (m *matrix) hintAtDirection(in *input.File) {
	above := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row < e.column })
	below := slices.ContainsFunc(m.entries, func(e entry) bool { return e.row > e.column })
	switch {
	case m.united:
		in.Notice("read as directed, from row to column; if that is not meant, pass --undirected")
	case above != below:
		in.Notice("read as directed, since only one triangle of the matrix is filled; if it stands for both, pass --undirected")
	default:
		in.Notice("read as directed, from row to column, since the matrix is square but not symmetric; if its rows and columns are different things, pass --bipartite")
	}
}
