package edgeset

import (
	"math/rand/v2"
	"testing"
)

// A tiny, crowded set has full lines, wraps around and grows.
func TestSetAgreesWithAMap(t *testing.T) {
	for _, universe := range []uint64{30, 44, 400} {
		r, s, model := rand.New(rand.NewPCG(universe, 0)), New(0), map[uint64]bool{}
		for range 100000 {
			edge := 1 + r.Uint64N(universe)
			if s.Has(edge) != model[edge] {
				t.Fatalf("Has(%d) is wrong", edge)
			}
			if model[edge] = !model[edge]; model[edge] {
				s.Add(edge)
			} else {
				s.Remove(edge)
			}
		}
	}
}
