package generate

import (
	"math"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

func degreesOf(g *graph.Graph) []int {
	out, in := g.Degrees()
	degrees := make([]int, len(out))
	for i := range out {
		degrees[i] = int(out[i] + in[i])
	}
	return degrees
}

func TestFromDegreesByEnumeration(t *testing.T) {
	const n = 6
	graphical, connectable := map[[n]int]bool{}, map[[n]int]bool{}
	for subset := range 1 << (n * (n - 1) / 2) {
		var edges []graph.Edge
		var degrees [n]int
		for u := range uint32(n) {
			for v := range u {
				if subset&1 == 1 {
					edges, degrees[u], degrees[v] = append(edges, graph.NewEdge(v, u)), degrees[u]+1, degrees[v]+1
				}
				subset >>= 1
			}
		}
		graphical[degrees], connectable[degrees] = true, connectable[degrees] || inOnePiece(edges)
	}
	for code := range int(math.Pow(n, n)) {
		var degrees [n]int
		for i := range degrees {
			degrees[i], code = code%n, code/n
		}
		g, err := FromDegrees(degrees[:])
		if (err == nil) != graphical[degrees] || (err == nil && [n]int(degreesOf(g)) != degrees) {
			t.Fatalf("degrees %v: %v", degrees, err)
		}
		g, err = ConnectedFromDegrees(degrees[:])
		if (err == nil) != connectable[degrees] || (err == nil && ([n]int(degreesOf(g)) != degrees || !inOnePiece(g.Edges()))) {
			t.Fatalf("degrees %v, connected: %v", degrees, err)
		}
	}
}

// inOnePiece is for graphs of up to 64 nodes.
func inOnePiece(edges []graph.Edge) bool {
	var reached, all uint64
	for range edges {
		for _, e := range edges {
			ends := uint64(1)<<e.Source() | 1<<e.Target()
			if all |= ends; reached == 0 || reached&ends != 0 {
				reached |= ends
			}
		}
	}
	return reached == all
}

func TestManyPartsAreJoined(t *testing.T) {
	for leaves := 0; leaves <= 24; leaves += 2 {
		degrees := slices.Concat(slices.Repeat([]int{3}, 20), slices.Repeat([]int{2}, 15), slices.Repeat([]int{1}, leaves))
		g, err := ConnectedFromDegrees(degrees)
		if (err == nil) != (leaves <= 22) || err == nil && (!slices.Equal(degreesOf(g), degrees) || !inOnePiece(g.Edges())) {
			t.Errorf("%d leaves: %v", leaves, err)
		}
	}
}

func TestGNPAtOneHalfIsUniform(t *testing.T) {
	source, counts := Source(1), map[[6]graph.Edge]int{}
	for range 20000 {
		g, err := GNP(4, 0.5, source)
		if err != nil {
			t.Fatal(err)
		}
		var key [6]graph.Edge
		copy(key[:], g.Edges())
		counts[key]++
	}
	if err := uniform.Check(counts, 64); err != nil {
		t.Error(err)
	}
}

func TestPowerLawHasItsExponentAndCutOff(t *testing.T) {
	g, err := PowerLaw(200000, 2.5, Source(1))
	if err != nil {
		t.Fatal(err)
	}
	counts := map[int]float64{}
	for _, d := range degreesOf(g) {
		if counts[d]++; d < 1 || float64(d) > math.Pow(200000, 1/1.5) {
			t.Fatalf("degree %d", d)
		}
	}
	if gamma := math.Log2(counts[1] / counts[2]); math.Abs(gamma-2.5) > 0.04 {
		t.Errorf("the exponent is %.3f", gamma)
	}
}
