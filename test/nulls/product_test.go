package nulls

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/model"
)

// A product is the library's sampler with its default settings.
type product struct {
	*problem
	null       *model.Null
	sampler    *model.Sampler
	supersteps int
	seed       uint64
	samples    int
	spent      time.Duration
}

func newProduct(t *testing.T, p *problem, start network, seed uint64) *product {
	m := model.Model{Keep: p.keep}
	if p.keeps(model.GroupEdges) {
		m.Groups = p.groups
	}
	for i, forbidden := range p.forbidden {
		u, v := i/p.nodes, i%p.nodes
		if forbidden && (p.kind == graph.Directed || u < v) {
			m.Forbidden = append(m.Forbidden, graph.NewEdge(uint32(u), uint32(v)))
		}
	}
	for i := range p.layers {
		m.Layers = append(m.Layers, graph.Layer{Name: strconv.Itoa(i), Edges: start.layer(i).edges()})
	}
	null, err := model.New(p.graph(start), m)
	if err != nil {
		t.Fatal(err)
	}
	hasClasses := p.keeps(model.GroupEdges) || p.keeps(model.JointDegrees)
	if p.keeps(model.Mutual) && hasClasses && null.Outline().Listed > 0 {
		t.Fatal("a list of all graphs does not count mutual pairs apart, as the reference does: make the family larger")
	}
	supersteps, settled, err := null.Supersteps(t.Context(), chain.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !settled {
		t.Fatal("the pilot did not settle, and so long a chain gets too few samples to show its bias")
	}
	return &product{problem: p, null: null, sampler: must(null.NewSampler(chain.Options{})), supersteps: supersteps, seed: seed}
}

func (p *product) next(t *testing.T) network {
	began := time.Now()
	sample := must(p.sampler.Sample(t.Context(), p.seed, uint64(p.samples), p.supersteps))
	p.spent += time.Since(began)
	p.samples++
	layers := p.null.Layers(sample.Edges)
	if p.layers == 0 {
		layers = []graph.Layer{{Edges: sample.Edges}}
	}
	ties := slices.Grow([]tie{}, len(sample.Edges))
	for i, layer := range layers {
		for j, e := range layer.Edges {
			set := uint8(1) << i
			if sample.Weights != nil && sample.Weights[j] < 0 {
				set = negative
			}
			ties = append(ties, p.pair(int(e.Source()), int(e.Target()), set))
		}
	}
	return merge(ties)
}
