// Package answers sets the library's models and statistics together against what other programs find.
package answers

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/stats"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The figures are from vegan's r2dtable and swsh_samp, and for signs from a separate chain.
func TestWeightedNullsAgreeWithOthers(t *testing.T) {
	for _, c := range []struct {
		file, statistic string
		model           model.Model
		mean, sd        float64
	}{
		{"Safariland.csv", "weighted-nodf", model.Model{Weights: model.Counts}, 53.50, 4.24},
		{"Safariland.csv", "weighted-nodf", model.Model{Weights: model.Shuffle}, 11.12, 3.09},
		{"gahuku-gama.csv", "balance", model.Model{Keep: []model.Property{model.Signs}}, 0.490, 0.063},
	} {
		g, _, err := read.File(corpus.Path(t, "weighted/"+c.file), read.Options{Weights: true})
		null := must(model.New(must(g, err), c.model))
		supersteps, _, _ := null.Supersteps(t.Context(), chain.Options{})
		set := must(stats.NewSet(g, []string{c.statistic}, stats.Options{Weights: true, Signs: c.model.Keep != nil, AnyDegrees: c.model.Weights == model.Counts}))
		sampler, values := must(null.NewSampler(chain.Options{})), []float64{}
		for i := range uint64(2000) {
			s := must(sampler.Sample(t.Context(), 1, i, supersteps))
			values = append(values, must(set.MeasureWeighted(t.Context(), s.Edges, s.Weights))...)
		}
		if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean-c.mean) > 0.12*c.sd || math.Abs(sd/c.sd-1) > 0.1 {
			t.Errorf("%s, %v: mean %.4g and sd %.3g", c.file, null.Outline(), mean, sd)
		}
	}
}
