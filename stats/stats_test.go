package stats

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture builds irregular graphs from a formula, so that other tools can build them too.
func fixture(kind graph.Kind) *graph.Graph {
	var edges []graph.Edge
	for i := range uint32(40) {
		for j := range uint32(40) {
			switch joined := (7*i*i+13*j+5*i*j*j+i*j)%97 < map[bool]uint32{true: 40, false: 9}[i < 8]; {
			case kind == graph.Undirected && (joined && i < j && j < 36 || j == i+1 && (i == 36 || i == 37)),
				kind == graph.Directed && joined && i != j && i%7 != 6:
				edges = append(edges, graph.NewEdge(i, j))
			case kind == graph.Bipartite && joined && i < 15 && j < 25:
				edges = append(edges, graph.NewEdge(i, 15+j))
			}
		}
	}
	if kind == graph.Bipartite {
		return must(graph.NewBipartite(15, 25, edges))
	}
	return must(graph.New(kind, 40, edges))
}

func everything(g *graph.Graph, transpose bool) *Set {
	var names []string
	for _, d := range AllDefinitions() {
		if slices.Contains(d.Kinds, g.Kind()) && !d.NeedsWeights && !d.NeedsSigns {
			names = append(names, d.Name)
		}
	}
	groups := make([]uint32, g.Nodes())
	for v := range groups {
		groups[v] = uint32(v % 3)
	}
	return must(NewSet(g, names, Options{Transpose: transpose, Groups: groups, GroupNames: []string{"a", "b", "c"}}))
}

// The expected values are from igraph 0.10, NetworkX 2.8 and vegan 2.6.
func TestAgainstOtherTools(t *testing.T) {
	for _, tc := range []struct {
		kind      graph.Kind
		transpose bool
		want      map[string]float64
	}{
		{graph.Undirected, false, map[string]float64{
			"triangles": 65, "transitivity": 0.21218715995647444, "clustering": 0.2256857031857032, "assortativity": -0.2936795900274606,
			"components": 3, "largest-component": 36, "path-length": 1.990521327014218, "max-core": 5, "modularity": -0.04058048911582908,
			"motifs4/star": 1431, "motifs4/path": 2739, "motifs4/paw": 922, "motifs4/cycle": 187, "motifs4/diamond": 120, "motifs4/clique": 10,
			"rich-club/0": 0.16464237516869096, "rich-club/5": 0.3508771929824561, "rich-club/12": 0.5,
			"group-edges/within": 36, "group-edges/a:a": 12, "group-edges/b:c": 26,
		}},
		{graph.Directed, false, map[string]float64{
			"triads/003": 4761, "triads/012": 3377, "triads/102": 183, "triads/021D": 582, "triads/021U": 177, "triads/021C": 451,
			"triads/111D": 50, "triads/111U": 95, "triads/030T": 133, "triads/030C": 26, "triads/201": 4, "triads/120D": 2,
			"triads/120U": 23, "triads/120C": 13, "triads/210": 3, "triads/300": 0, "reciprocity": 0.10471204188481675,
			"assortativity/out-in": -0.012883455196935529, "assortativity/out-out": -0.035193220062340845,
			"assortativity/in-in": -0.005651934667700406, "assortativity/in-out": -0.1517924186765223,
			"strong-components": 9, "largest-strong-component": 32, "modularity": -0.02930292481017517,
		}},
		{graph.Bipartite, false, map[string]float64{"c-score": 15.1428571428571, "s2": 5.82857142857143, "nodf": 33.2898740491333, "butterflies": 230}},
		{graph.Bipartite, true, map[string]float64{"c-score": 5.3, "s2": 2.86666666666667}},
	} {
		g := fixture(tc.kind)
		set := everything(g, tc.transpose)
		// Another graph goes first, so that anything left over from it would show.
		must(set.Measure(t.Context(), must(chain.New(g, chain.Options{})).Sample(1, 0, 10)))
		values := must(set.Measure(t.Context(), g.Edges()))
		tc.want["overlap"] = float64(len(g.Edges()))
		for name, want := range tc.want {
			if got := values[slices.Index(set.Rows(), name)]; !(math.Abs(got-want) <= 1e-12*max(1, want)) {
				t.Errorf("%s %s is %v, want %v", tc.kind, name, got, want)
			}
		}
	}
}

func TestDegenerateGraphs(t *testing.T) {
	var all []graph.Edge
	for i := range uint32(9) {
		if i/3 != i%3 {
			all = append(all, graph.NewEdge(i/3, i%3))
		}
	}
	var ring []graph.Edge
	for v := range uint32(101) { // two batches of sources
		ring = append(ring, graph.NewEdge(v, (v+1)%101))
	}
	for g, want := range map[*graph.Graph]map[string]float64{
		must(graph.New(graph.Directed, 3, all)):      {"triads/300": 1, "triads/201": 0, "reciprocity": 1},
		must(graph.New(graph.Undirected, 101, ring)): {"assortativity": math.NaN(), "path-length": 25.5, "max-core": 2},
		must(graph.New(graph.Undirected, 3, nil)):    {"transitivity": math.NaN(), "path-length": math.NaN(), "components": 3},
		must(graph.NewBipartite(1, 2, nil)):          {"c-score": math.NaN(), "butterflies": 0},
	} {
		set := everything(g, false)
		values := must(set.Measure(t.Context(), g.Edges()))
		for name, want := range want {
			if got := values[slices.Index(set.Rows(), name)]; got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
				t.Errorf("%s of %d nodes is %v, want %v", name, g.Nodes(), got, want)
			}
		}
	}
}

func tally(name string, observed float64, values ...float64) *Tally {
	t := NewTally(name, observed)
	for _, value := range values {
		t.Add(value)
	}
	return t
}

func TestSummaryConventions(t *testing.T) {
	var upTo99 []float64
	for i := range 99 {
		upTo99 = append(upTo99, float64(i+1))
	}
	tenth := 0.1
	s := Summarise([]*Tally{
		tally("above", 100, upTo99...), tally("ties", tenth+0.2, 0.3, 0.1, math.NaN(), 0.5), tally("still", 1, 0, 0), tally("huge", 1e14+1, 1e14, 1e14),
		tally("rows/a", 100, upTo99...), tally("rows/b", 98.5, upTo99...), tally("rows/c", 50.5, upTo99...), tally("rows/d", math.NaN(), 1),
	})
	nan := Number(math.NaN())
	for i, pair := range [][2]Number{
		{s[0].PUpper, 0.01}, {s[0].PLower, 1}, {s[0].SD, Number(math.Sqrt(825))}, {s[0].Low, 3.45}, {s[0].High, 96.55}, {s[0].Ratio, 2}, {s[0].QUpper, nan},
		{s[1].PUpper, 0.75}, {s[1].PLower, 0.75}, {s[2].Z, nan}, {s[2].Ratio, nan}, {s[2].SD, 0}, {s[3].PUpper, 1.0 / 3},
		{s[4].QUpper, 0.03}, {s[5].QUpper, 0.03}, {s[6].QUpper, 0.5}, {s[7].PUpper, nan},
	} {
		if pair[0].Defined() != pair[1].Defined() || math.Abs(float64(pair[0]-pair[1])) > 1e-12 {
			t.Errorf("check %d: got %v, want %v", i, pair[0], pair[1])
		}
	}
}

func TestATallyStaysSmall(t *testing.T) {
	r, values := rand.New(rand.NewPCG(1, 1)), make([]float64, 100001)
	for i := range values {
		values[i] = r.NormFloat64()
	}
	s := tally("x", 0, values...).summary()
	slices.Sort(values)
	if len(s.Distribution) > maxDistinct || math.Abs(float64(s.Low)-values[2500]) > (values[100000]-values[0])/2000 {
		t.Errorf("%d values kept, and the interval starts at %v, not %v", len(s.Distribution), s.Low, values[2500])
	}
}

// Each of 2,000 edges keeps its state with some probability, or else tosses a coin.
func TestAutocorrelationOnKnownSeries(t *testing.T) {
	const transitions = 400
	var edges []graph.Edge
	for v := range uint32(2000) {
		edges = append(edges, graph.NewEdge(v/50, 40+v%50))
	}
	g := must(graph.NewBipartite(40, 50, edges))
	floor := ChanceFloor(transitions)
	for _, tc := range []struct {
		keep float64
		want []float64 // at thinnings 1 and 12
	}{{0, []float64{floor, floor}}, {0.5, []float64{1, floor}}, {0.95, []float64{1, 1}}, {1, []float64{0, 0}}} {
		for _, allPairs := range []bool{false, true} {
			r, a := rand.New(rand.NewPCG(1, 1)), must(NewAutocorrelation(g, []int{1, 12}, transitions, allPairs))
			absent := make([]bool, len(edges))
			for step, next := 0, a.Next(0); next != 0; step, next = next, a.Next(next) {
				var present []graph.Edge
				keep := math.Pow(tc.keep, float64(next-step))
				for i, e := range edges {
					if r.Float64() >= keep {
						absent[i] = r.IntN(2) == 0
					}
					if !absent[i] {
						present = append(present, e)
					}
				}
				if a.Observe(next, present); next == 100 { // as a checkpoint would
					saved := must(a.MarshalBinary())
					a.Reset()
					must(0, a.UnmarshalBinary(saved))
				}
			}
			got, constant := a.Fractions()
			if math.Abs(got[0]-tc.want[0]) > 0.008 || math.Abs(got[1]-tc.want[1]) > 0.008 || (constant[0] == 1) != (tc.keep == 1) {
				t.Errorf("keeping %v: fractions %v, want %v; constant %v", tc.keep, got, tc.want, constant)
			}
		}
	}
}

func BenchmarkChainAndTriangles(b *testing.B) {
	g, _, err := read.File("../examples/karate.txt", read.Options{})
	c, set := must(chain.New(must(g, err), chain.Options{})), must(NewSet(g, []string{"triangles"}, Options{}))
	for sample := uint64(0); b.Loop(); sample++ {
		must(set.Measure(context.Background(), c.Sample(1, sample, 20)))
	}
}
