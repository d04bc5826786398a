package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/chain/internal/shuffle"
	"github.com/switchyard-graphs/switchyard/graph"
)

// The oracle is Definitions 1 and 3, written plainly on a map. It shares only
// the random streams with the engine.
type oracle struct {
	directed bool
	edges    []graph.Edge
	present  map[graph.Edge]bool
	accepted int64
}

func newOracle(g *graph.Graph) *oracle {
	o := &oracle{directed: g.Kind() != graph.Undirected, present: map[graph.Edge]bool{}}
	for _, e := range g.Edges() {
		o.edges = append(o.edges, e)
		o.present[e] = true
	}
	return o
}

func (o *oracle) edge(u, v uint32) graph.Edge {
	if !o.directed && u > v {
		u, v = v, u
	}
	return graph.NewEdge(u, v)
}

// edgeSwitch is Definition 1.
func (o *oracle) edgeSwitch(i, j int) {
	e1, e2 := o.edges[i], o.edges[j]
	u, v, x, y := e1.Source(), e1.Target(), e2.Source(), e2.Target()
	var e3, e4 graph.Edge
	switch {
	case o.directed:
		e3, e4 = o.edge(u, y), o.edge(x, v)
	case e1 < e2:
		e3, e4 = o.edge(u, y), o.edge(v, x)
	default:
		e3, e4 = o.edge(u, x), o.edge(v, y)
	}
	if e3.Source() == e3.Target() || e4.Source() == e4.Target() || o.present[e3] || o.present[e4] {
		return
	}
	delete(o.present, e1)
	delete(o.present, e2)
	o.present[e3], o.present[e4] = true, true
	o.edges[i], o.edges[j] = e3, e4
	o.accepted++
}

func (o *oracle) classicSuperstep(key random.Key) {
	var s random.Stream
	m := len(o.edges)
	for k := range m / 2 {
		if k%switchesPerBlock == 0 {
			s.Open(key, random.Switches, k/switchesPerBlock)
		}
		i := s.Below(uint32(m))
		o.edgeSwitch(int(i), int(s.Below(uint32(m))))
	}
}

// globalSwitch is Definition 3.
func (o *oracle) globalSwitch(key random.Key, plan shuffle.Plan) {
	var s random.Stream
	m := len(o.edges)
	s.Open(key, random.Superstep, 0)
	switches := m/2 - s.Binomial(m/2, idleChance(m))
	o.shuffle(key, plan, &s)
	for k := range switches {
		o.edgeSwitch(2*k, 2*k+1)
	}
}

func (o *oracle) shuffle(key random.Key, plan shuffle.Plan, s *random.Stream) {
	fisherYates := func(edges []graph.Edge) {
		for i := range edges {
			j := s.Below(uint32(i + 1))
			edges[i], edges[j] = edges[j], edges[i]
		}
	}
	if plan.Buckets == 1 {
		fisherYates(o.edges)
		return
	}
	buckets := make([][]graph.Edge, plan.Buckets)
	for i, e := range o.edges {
		if i%plan.BlockSize == 0 {
			s.Open(key, random.Scatter, i/plan.BlockSize)
		}
		b := s.Below(uint32(plan.Buckets))
		buckets[b] = append(buckets[b], e)
	}
	o.edges = o.edges[:0]
	for b, bucket := range buckets {
		s.Open(key, random.Bucket, b)
		fisherYates(bucket)
		o.edges = append(o.edges, bucket...)
	}
}
