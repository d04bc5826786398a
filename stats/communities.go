package stats

import (
	"math"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/stats/internal/leiden"
)

// communities sees what the model places: weights, or else signs, or else the edges alone.
func communities(w *workspace) measure {
	var search leiden.Search
	var weights []float64
	return single(func() float64 {
		weighted := w.Weights || w.Signs
		if len(w.edges) == 0 || weighted && len(w.weights) != len(w.edges) {
			return math.NaN()
		}
		weights = zeroed(weights, len(w.edges))
		largest := largestMagnitude(w.weights)
		for i := range weights {
			switch {
			case w.Weights:
				weights[i] = w.weights[i] / largest
			case w.Signs:
				weights[i] = math.Copysign(1, w.weights[i])
			default:
				weights[i] = 1
			}
		}
		modularity, _ := search.Best(w.n, w.edges, weights, w.input.Kind() != graph.Undirected, w.stop)
		return modularity
	})
}
