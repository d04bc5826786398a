package chain

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/switchyard-graphs/switchyard/chain/internal/curveball"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

// eachRealisation shows every graph with g's degrees, by trying each pair as an edge.
func eachRealisation(g *graph.Graph, see func([]graph.Edge)) {
	out, in := g.Degrees()
	if g.Kind() == graph.Undirected {
		for node := range out {
			out[node] += in[node]
		}
		in = out
	}
	var extend func(edges []graph.Edge, u, v int)
	extend = func(edges []graph.Edge, u, v int) {
		switch {
		case u == g.Nodes():
			see(edges)
		case out[u] == 0:
			extend(edges, u+1, (u+2)*oneIf(g.Kind() == graph.Undirected))
		case v < g.Nodes():
			if extend(edges, u, v+1); u != v && in[v] > 0 {
				out[u]--
				in[v]--
				extend(append(edges, graph.NewEdge(uint32(u), uint32(v))), u, v+1)
				out[u]++
				in[v]++
			}
		}
	}
	extend(nil, 0, oneIf(g.Kind() == graph.Undirected))
}

// tradePlans are all the ways in which a graph of a kind may be traded.
func tradePlans(kind graph.Kind) (tunings []tuning) {
	for _, sides := range [][2]bool{{true, false}, {false, true}, {true, true}} {
		for _, bits := range []bool{false, true} {
			if (kind != graph.Undirected || !sides[1]) && (!bits || sides[0] != sides[1]) {
				tunings = append(tunings, tuning{trades: func(p *curveball.Plan) { p.Trades, p.Bits = sides, bits }})
			}
		}
	}
	return tunings
}

func buildTrades(g *graph.Graph, tune tuning) *Chain {
	return build(g, Options{Type: Curveball, Algorithm: globalTrades, Threads: 1}, tune)
}

func TestEveryWayOfTradingIsUniform(t *testing.T) {
	for kind, sizes := range map[graph.Kind][][2]int{
		graph.Undirected: {{6, 7}, {7, 6}, {7, 15}}, graph.Directed: {{5, 5}, {5, 8}, {5, 13}}, graph.Bipartite: {{4, 7}, {5, 6}, {4, 10}},
	} {
		for _, size := range sizes {
			g := randomGraph(t, kind, size[0], size[1], 1)
			graphs := allowedGraphs(g, &Constraints{})
			if graphs < 2 {
				t.Fatalf("%s %v has only one graph", kind, size)
			}
			for i, tune := range tradePlans(kind) {
				c, counts := buildTrades(g, tune), map[[15]graph.Edge]int{}
				for sample := range uint64(max(2000, 30*graphs)) {
					var key [15]graph.Edge
					copy(key[:], c.Sample(3, sample, 60))
					counts[key]++
				}
				if err := uniform.Check(counts, graphs); err != nil {
					t.Errorf("%s %v, plan %d: %v", kind, size, i, err)
				}
			}
		}
	}
}

// --exact-p needs that: a superstep leads from one graph to another as often as back.
func TestASuperstepOfTradesIsSymmetric(t *testing.T) {
	for _, kind := range kinds {
		g := randomGraph(t, kind, 5-oneIf(kind == graph.Bipartite), 5, 1)
		for i, tune := range tradePlans(kind) {
			c, steps := buildTrades(g, tune), map[[2][5]graph.Edge]float64{}
			from := [5]graph.Edge(g.Edges())
			for range 40_000 {
				c.Advance(1)
				to := [5]graph.Edge(c.State().Edges)
				slices.Sort(to[:])
				steps[[2][5]graph.Edge{from, to}]++
				from = to
			}
			for step, there := range steps {
				if back := steps[[2][5]graph.Edge{step[1], step[0]}]; len(steps) < 4 || math.Abs(there-back) > 5*math.Sqrt(there+back) {
					t.Fatalf("%s, plan %d: %v is taken %v times, and back %v times, of %d steps", kind, i, step, there, back, len(steps))
				}
			}
		}
	}
}

func TestTradesKeepDegreesAndResumeExactly(t *testing.T) {
	for _, kind := range kinds {
		for _, n := range []int{63, 64, 65, 200} {
			g := randomGraph(t, kind, n, n*n/8, 2)
			for i, tune := range tradePlans(kind) {
				first, second := buildTrades(g, tune), buildTrades(g, tune)
				first.Start(5, 9)
				first.Advance(3)
				if err := second.Restore(first.State()); err != nil {
					t.Fatalf("%s, %d nodes, plan %d: %v", kind, n, i, err)
				}
				second.Advance(4)
				sample := second.Finish()
				if _, err := g.WithEdges(sample); err != nil || !second.sameDegrees(sample) || slices.Equal(sample, g.Edges()) ||
					!slices.Equal(sample, first.Sample(5, 9, 7)) || second.State().Accepted != first.State().Accepted {
					t.Errorf("%s, %d nodes, plan %d: the sample is wrong, or the restored chain went another way (%v)", kind, n, i, err)
				}
			}
		}
	}
}

// These hashes and counts pin stream version 2. They must never change.
func TestGoldenTrades(t *testing.T) {
	var got []string
	for _, kind := range kinds {
		for _, size := range [][3]int{{30, 300, 1}, {150, 5000, 1}, {2000, 5000, 1}, {2000, 5000, 4}} {
			g, hash := randomGraph(t, kind, size[0], size[1], size[2]), sha256.New()
			if err := binary.Write(hash, binary.LittleEndian, words(mustChain(t, g, Options{Type: Curveball}).Sample(42, 7, 5))); err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprintf("%x/%d", hash.Sum(nil)[:6], choose(t, g, Options{Type: Curveball})))
		}
	}
	want := []string{
		"f18418a4cbd4/20", "5878fc42ecb2/20", "f11a7011ebc1/20", "4c703ee6e600/24",
		"8af15b809c25/20", "2c109df0886c/20", "9da484655673/50", "3e36c1897c58/92",
		"ec132fa7f905/20", "6a64bb246b6c/20", "20ab2adcf681/71", "a5ec5f0959b1/87",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %#v", got)
	}
}

// The edges among hubs are the last that trades forget.
func TestTheChoiceForTradesWaitsForARichClub(t *testing.T) {
	const hubs, leaves = 12, 1200
	g := newSketch(graph.Undirected, hubs, 100).leaves(leaves, 1).graph(t)
	club := func(kind Type, supersteps int) (mean, sd float64) {
		c := mustChain(t, g, Options{Type: kind, Threads: 1})
		var counts []float64
		for sample := range uint64(100) {
			counts = append(counts, float64(len(slices.DeleteFunc(c.Sample(1, sample, supersteps), func(e graph.Edge) bool { return e.Target() >= hubs }))))
		}
		return stat.MeanStdDev(counts, nil)
	}
	limit, sd := club(Global, 200)
	early, _ := club(Curveball, MinSupersteps)
	if chosen, _ := club(Curveball, choose(t, g, Options{Type: Curveball})); math.Abs(chosen-limit) > 0.5*sd || math.Abs(early-limit) < sd {
		t.Errorf("the club has %.1f edges as chosen and %.1f early, and its limit is %.1f with sd %.1f", chosen, early, limit, sd)
	}
}
