package chain

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

// A signedCase has each sign on its own copy of n nodes. If it is bipartite, half of them are on the left.
type signedCase struct {
	*graph.Graph
	k     *Constraints
	pairs [][2]graph.Edge // each pair that may be an edge, with either sign
}

func randomSigned(t *testing.T, kind graph.Kind, n uint32, emptyOneIn int, grouped bool, r *rand.Rand) signedCase {
	c := signedCase{k: &Constraints{Signs: true, Layer: make([]uint32, 2*n), Original: make([]uint32, 2*n)}}
	node := func(v, layer uint32) uint32 {
		if kind == graph.Bipartite {
			return v + (layer+v/(n/2))*n/2
		}
		return v + layer*n
	}
	var edges []graph.Edge
	groups := make([]uint32, 2*n)
	for u := range n {
		for layer := range uint32(2) {
			c.k.Layer[node(u, layer)], c.k.Original[node(u, layer)], groups[node(u, layer)] = layer, u, uint32(oneIf(u%4 == 0))
		}
		for v := range n {
			if u == v || kind != graph.Directed && u > v || kind == graph.Bipartite && (u >= n/2 || v < n/2) {
				continue
			}
			c.pairs = append(c.pairs, [2]graph.Edge{graph.NewEdge(node(u, 0), node(v, 0)), graph.NewEdge(node(u, 1), node(v, 1))})
			if r.IntN(emptyOneIn) > 0 {
				edges = append(edges, c.pairs[len(c.pairs)-1][r.IntN(2)])
			}
		}
	}
	if grouped {
		c.k.Classes = [][2][]uint32{{groups, groups}}
	}
	var err error
	if kind == graph.Bipartite {
		c.Graph, err = graph.NewBipartite(int(n), int(n), edges)
	} else {
		c.Graph, err = graph.New(kind, int(2*n), edges)
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// kept is what every sample shares, or nil if a pair has both signs.
func (c signedCase) kept(edges []graph.Edge) map[[3]uint32]int {
	counts, pairs := map[[3]uint32]int{}, map[graph.Edge]bool{}
	for _, e := range edges {
		u, v, directed := e.Source(), e.Target(), uint32(oneIf(c.Kind() != graph.Undirected))
		counts[[3]uint32{0, 0, u}]++
		counts[[3]uint32{0, directed, v}]++
		for _, classes := range c.k.Classes {
			counts[[3]uint32{1, c.k.Layer[u], classes[0][u]<<directed + classes[1][v]}]++
		}
		pairs[graph.NewEdge(c.k.Original[u], c.k.Original[v])] = c.k.Layer[u] == c.k.Layer[v]
	}
	if len(pairs) != len(edges) || slices.Contains(slices.Collect(maps.Values(pairs)), false) {
		return nil
	}
	return counts
}

// count tries each sign, and none, on every pair.
func (c signedCase) count() (graphs int) {
	want, room := c.kept(c.Edges()), c.kept(c.Edges())
	var try func(edges []graph.Edge, next int)
	try = func(edges []graph.Edge, next int) {
		if len(edges) == len(c.Edges()) {
			graphs += oneIf(maps.Equal(c.kept(edges), want))
			return
		}
		for i := next; i+len(c.Edges())-len(edges) <= len(c.pairs); i++ {
			for _, e := range c.pairs[i] {
				u, v := [3]uint32{0, 0, e.Source()}, [3]uint32{0, uint32(oneIf(c.Kind() != graph.Undirected)), e.Target()}
				if room[u] > 0 && room[v] > 0 {
					room[u], room[v] = room[u]-1, room[v]-1
					try(append(edges, e), i+1)
					room[u], room[v] = room[u]+1, room[v]+1
				}
			}
		}
	}
	try(nil, 0)
	return graphs
}

func TestSignsAreUniformWithAndWithoutEmptyPairs(t *testing.T) {
	r, several := rand.New(rand.NewPCG(5, 6)), 0
	for kind, n := range []uint32{6, 4, 6} {
		for trial := range 8 {
			c := randomSigned(t, kinds[kind], n, []int{1000, 4}[trial%2], trial >= 6, r)
			graphs := c.count()
			if listed := buildConstrained(c.Graph, c.k, bitMatrix, 1, false).Profile().Listed; listed != graphs {
				t.Errorf("%s %v: %d graphs are listed, of %d", c.Kind(), c.Edges(), listed, graphs)
			}
			if graphs < 2 || graphs > 60 {
				continue
			}
			several++
			walk, counts := buildConstrained(c.Graph, c.k, bitMatrix, 1, true), map[string]int{}
			for sample := range uint64(20 * graphs) {
				counts[fmt.Sprint(walk.Sample(3, sample, 200))]++
			}
			if err := uniform.Check(counts, graphs); err != nil {
				t.Errorf("%s %v: %v", c.Kind(), c.Edges(), err)
			}
		}
	}
	if several < 12 {
		t.Errorf("only %d cases have several graphs", several)
	}
}

func TestSignsHoldOnEveryEngineAndAfterARestore(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, kind := range kinds {
		for trial, emptyOneIn := range []int{1 << 30, 2, 3} {
			c := randomSigned(t, kind, 80, emptyOneIn, trial == 2, r)
			first := buildConstrained(c.Graph, c.k, SeqGlobalES, 1, false)
			want := slices.Clone(first.Sample(5, 9, 24))
			if !maps.Equal(c.kept(want), c.kept(c.Edges())) || 5*graph.Overlap(want, c.Edges()) > 3*len(want) {
				t.Fatalf("%s, trial %d: the sample breaks a rule, or has not moved", kind, trial)
			}
			for _, algorithm := range []Algorithm{bitMatrix, ParGlobalES} {
				second := buildConstrained(c.Graph, c.k, algorithm, 2, false)
				first.Start(5, 9)
				first.Advance(7)
				err := second.Restore(first.State())
				if second.Advance(17); err != nil || !slices.Equal(second.Finish(), want) {
					t.Errorf("%s, trial %d, %s: another sample (%v)", kind, trial, algorithm, err)
				}
			}
		}
	}
}
