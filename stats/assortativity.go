package stats

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/switchyard-graphs/switchyard/graph"
)

// A wide is an exact sum of products, so that equal graphs give equal values
// and a regular graph gives a variance of exactly 0.
type wide struct{ high, low uint64 }

func (s *wide) add(a, b uint32) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, uint64(a)*uint64(b), 0)
	s.high += carry
}

func (s wide) big() *big.Int {
	x := new(big.Int).SetUint64(s.high)
	return x.Or(x.Lsh(x, 64), new(big.Int).SetUint64(s.low))
}

// correlation returns Pearson's r between x at an edge's source and y at its
// target (Newman 2003, doi:10.1103/PhysRevE.67.026126). An undirected edge
// counts both ways. Only the sum of products differs between samples.
func (w *workspace) correlation(x, y []uint32) func() float64 {
	ways := int64(1)
	var sums, squares [2]wide
	for _, e := range w.edges {
		ends := [2]uint32{x[e.Source()], y[e.Target()]}
		for i, d := range ends {
			sums[i].add(d, 1)
			squares[i].add(d, d)
			if w.input.Kind() == graph.Undirected {
				sums[1-i].add(d, 1)
				squares[1-i].add(d, d)
				ways = 2
			}
		}
	}
	count := big.NewInt(ways * int64(w.m))
	centred := func(products *big.Int, a, b wide) float64 {
		f, _ := products.Sub(products.Mul(products, count), new(big.Int).Mul(a.big(), b.big())).Float64()
		return f
	}
	spread := math.Sqrt(centred(squares[0].big(), sums[0], sums[0])) * math.Sqrt(centred(squares[1].big(), sums[1], sums[1]))
	return func() float64 {
		var products wide
		for _, e := range w.edges {
			products.add(x[e.Source()], y[e.Target()])
		}
		total := products.big()
		return centred(total.Lsh(total, uint(ways-1)), sums[0], sums[1]) / spread
	}
}

var assortativityRows = []string{"out-in", "out-out", "in-in", "in-out"}

func assortativity(w *workspace) measure {
	if w.input.Kind() == graph.Undirected {
		return single(w.correlation(w.degree, w.degree))
	}
	rows := []func() float64{w.correlation(w.out, w.in), w.correlation(w.out, w.out), w.correlation(w.in, w.in), w.correlation(w.in, w.out)}
	return measure{assortativityRows, func(values []float64) {
		for i, row := range rows {
			values[i] = row()
		}
	}}
}
