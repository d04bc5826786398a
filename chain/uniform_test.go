package chain

import (
	"fmt"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

// The counts are by enumeration.
var smallCases = []struct {
	name   string
	kind   graph.Kind
	nodes  int
	edges  [][2]uint32
	graphs int
}{
	{"two edges", graph.Undirected, 4, [][2]uint32{{0, 1}, {2, 3}}, 3},
	{"six of degree 2", graph.Undirected, 6, [][2]uint32{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}, 70},
	{"degrees 3,3,2,2,2", graph.Undirected, 5, [][2]uint32{{0, 2}, {0, 3}, {0, 4}, {1, 2}, {1, 3}, {1, 4}}, 7},
	{"two arcs", graph.Directed, 4, [][2]uint32{{0, 1}, {2, 3}}, 2},
	{"3-cycle", graph.Directed, 3, [][2]uint32{{0, 1}, {1, 2}, {2, 0}}, 2},
	{"path", graph.Directed, 4, [][2]uint32{{0, 1}, {1, 2}, {2, 3}}, 3},
	{"4-cycle", graph.Directed, 4, [][2]uint32{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, 9},
	{"sides 1,2,1", graph.Bipartite, 3, [][2]uint32{{0, 3}, {1, 4}, {1, 5}, {2, 4}}, 5},
	{"two bipartite edges", graph.Bipartite, 2, [][2]uint32{{0, 2}, {1, 3}}, 2},
}

func fromPairs(t testing.TB, kind graph.Kind, nodes int, pairs [][2]uint32) *graph.Graph {
	var edges []graph.Edge
	for _, p := range pairs {
		edges = append(edges, graph.NewEdge(p[0], p[1]))
	}
	return mustGraph(t, kind, nodes, edges)
}

func TestEveryGraphComesUpEquallyOften(t *testing.T) {
	for _, tc := range smallCases {
		g := fromPairs(t, tc.kind, tc.nodes, tc.edges)
		for _, chain := range []Type{Global, Classic, Curveball} {
			c := mustChain(t, g, Options{Type: chain})
			usual, settled, err := Supersteps(t.Context(), g, Options{Type: chain})
			if err != nil || !settled {
				t.Fatal(tc.name, usual, err)
			}
			for _, supersteps := range []int{usual, usual + 1} {
				counts := map[[6]graph.Edge]int{}
				for sample := range uint64(10000) {
					var key [6]graph.Edge
					copy(key[:], c.Sample(11, sample, supersteps))
					counts[key]++
				}
				if err := uniform.Check(counts, tc.graphs); err != nil {
					t.Error(fmt.Sprint(tc.name, ", ", chain, ", ", supersteps, " supersteps: "), err)
				}
			}
		}
	}
}
