package chain

import (
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/chain/internal/shuffle"
)

// A relabeler permutes the nodes of a directed graph within each class of
// equal out- and in-degree, which constraints may divide further.
type relabeler struct {
	nodes    []uint64 // by out-degree, in-degree and number
	ends     []int    // of each class in nodes
	shuffled []uint64
	image    []uint32
	stream   random.Stream
}

func newRelabeler(c *Chain) *relabeler {
	out, in := c.input.Degrees()
	orbit := func(int) uint32 { return 0 }
	if w, ok := c.stepper.(*constrainedWalk); ok {
		orbits := w.Orbits()
		orbit = func(node int) uint32 { return orbits[node] }
	}
	members := map[[3]uint32][]uint64{}
	var classes [][3]uint32
	for node := range out {
		class := [3]uint32{out[node], in[node], orbit(node)}
		if members[class] == nil {
			classes = append(classes, class)
		}
		members[class] = append(members[class], uint64(node))
	}
	slices.SortFunc(classes, func(a, b [3]uint32) int { return slices.Compare(a[:], b[:]) })
	r := &relabeler{nodes: make([]uint64, 0, len(out)), shuffled: make([]uint64, len(out)), image: out}
	for _, class := range classes {
		r.nodes = append(r.nodes, members[class]...)
		r.ends = append(r.ends, len(r.nodes))
	}
	return r
}

func (c *Chain) relabel() {
	if c.relabeler == nil {
		c.relabeler = newRelabeler(c)
	}
	r := c.relabeler
	r.stream.Open(c.key, random.Relabel, 0)
	start := 0
	for _, end := range r.ends {
		shuffle.FisherYates(r.shuffled[start:end], 0, r.nodes[start:end], &r.stream)
		start = end
	}
	for i, node := range r.nodes {
		r.image[node] = uint32(r.shuffled[i])
	}
	c.team.Do(func(member int) {
		from, to := c.team.Share(member, len(c.edges))
		for i, edge := range c.edges[from:to] {
			c.edges[from+i] = uint64(r.image[edge>>32])<<32 | uint64(r.image[uint32(edge)])
		}
	})
}
