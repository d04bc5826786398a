package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// tightCase returns a small random graph under tight rules. Successive numbers take turns
// at a core with a periphery, hubs or neither; at signs or mutual pairs; and at joint degrees or groups.
func tightCase(number int) (*graph.Graph, Model) {
	random := rand.New(rand.NewPCG(uint64(number), 7))
	nodes := 20 + random.IntN(25)
	core := 5 + random.IntN(6)
	inCore, toCore := 0.7+0.3*random.Float64(), 0.25+0.3*random.Float64()
	chance := func(a, b int) float64 {
		switch {
		case number%3 == 1:
			return min(0.95, 3/math.Pow(float64((a+1)*(b+1)), 0.55))
		case number%3 == 2:
			return 6 / float64(nodes)
		case b < core:
			return inCore
		case a < core:
			return toCore
		}
		return 0.04
	}
	var edges []graph.Edge
	for a := range nodes {
		for b := a + 1; b < nodes; b++ {
			if random.Float64() < chance(a, b) {
				edges = append(edges, graph.NewEdge(uint32(a), uint32(b)))
			}
		}
	}
	g, m := withRandomTypes(random, nodes, edges, number/3%2 == 0)
	if number/6%3 != 1 {
		m.Keep = append(m.Keep, JointDegrees)
		return g, m
	}
	m.Keep = append(m.Keep, GroupEdges)
	for range nodes {
		m.Groups = append(m.Groups, uint32(random.IntN(3)))
	}
	return g, m
}

func withRandomTypes(random *rand.Rand, nodes int, edges []graph.Edge, signed bool) (*graph.Graph, Model) {
	if signed {
		signs := make([]float64, len(edges))
		for i := range signs {
			signs[i] = 1 - 2*float64(random.IntN(2))
		}
		return must(must(graph.New(graph.Undirected, nodes, edges)).WithWeightedEdges(edges, signs)), keep(Signs)
	}
	var arcs []graph.Edge
	for _, e := range edges {
		state := random.IntN(3)
		if state != 0 {
			arcs = append(arcs, e)
		}
		if state != 1 {
			arcs = append(arcs, graph.NewEdge(e.Target(), e.Source()))
		}
	}
	return must(graph.New(graph.Directed, nodes, arcs)), keep(Mutual)
}

func widestGap(a, b tally) (gap float64) {
	for _, edges := range []map[graph.Edge]int{a.edges, b.edges} {
		for e := range edges {
			gap = max(gap, math.Abs(float64(a.edges[e])/float64(a.graphs)-float64(b.edges[e])/float64(b.graphs)))
		}
	}
	return gap
}

// Two graphs with the same constraints have the same null model. With switches alone, an arc's chance differs by 0.95.
func TestStuckPairsDoNotKeepTheInput(t *testing.T) {
	g, m := tightCase(21)
	null := must(New(g, m))
	far := must(chain.New(null.start, chain.Options{Constraints: null.furtherConstraints()})).Sample(1, 1, 2000)
	twin := must(New(must(graph.New(graph.Directed, g.Nodes(), slices.Clone(far))), m))
	const samples, supersteps = 150, 150
	ours := must(null.tallySamples(t.Context(), samples, supersteps))
	theirs := must(twin.tallySamples(t.Context(), samples, supersteps))
	if gap := widestGap(ours, theirs); gap > 0.3 {
		t.Errorf("an arc's chance differs by %.2f", gap)
	}
}

// This hierarchy is nearly linear. With switches alone, the arc from l to k has the chance 0.007.
// A chain that may break the constraints at a price gives 0.226.
func TestASlowHierarchyReachesItsRareArcs(t *testing.T) {
	arcs := pairs("ab ac ad ae af ag ah ai aj ak al am bc bd be bf bg bh bi bk bm cd ce cf cg ch ci ck cl de df dg dh " +
		"di dk dl dm eg eh ei ej ek el em fj fk fl fm gh gj gk gl gm hi hj hk hl ig ij ik il im jk jl jm kl km lm")
	null := must(New(must(graph.New(graph.Directed, 13, arcs)), keep(Mutual)))
	supersteps, _, err := null.Supersteps(t.Context(), chain.Options{})
	if err != nil {
		t.Fatal(err)
	}
	seen := must(null.tallySamples(t.Context(), 1000, supersteps))
	if chance := float64(seen.edges[pairs("lk")[0]]) / 1000; math.Abs(chance-0.226) > 0.05 {
		t.Errorf("the chance is %.3f", chance)
	}
}

// These cases pin stream version 3. The first is biased only at half its length, and the second has no bottleneck.
func TestSoundTightChainsKeepTheirMoves(t *testing.T) {
	for _, number := range []int{166, 23} {
		if must(New(tightCase(number))).hasFurtherMoves() {
			t.Errorf("case %d has further moves, so its seeds give other samples", number)
		}
	}
}

// BenchmarkTightModels reports by how much a pair's chance is off, at the worst, in the cases that get no further moves.
func BenchmarkTightModels(b *testing.B) {
	const first, cases, samples = 1000, 100, 2500
	var gaps []float64
	for number := first; number < first+cases; number++ {
		null := must(New(tightCase(number)))
		if null.hasFurtherMoves() || null.isExact() {
			continue
		}
		supersteps, _, err := null.Supersteps(b.Context(), chain.Options{})
		if err != nil {
			b.Fatal(err)
		}
		gaps = append(gaps, widestGap(must(null.tallySamples(b.Context(), samples, supersteps)), must(null.tallyLongChain(b.Context(), samples))))
	}
	slices.Sort(gaps)
	b.ReportMetric(float64(len(gaps)), "cases")
	b.ReportMetric(gaps[len(gaps)/2], "median-gap")
	b.ReportMetric(gaps[len(gaps)-1], "widest-gap")
}
