package chain

import (
	"cmp"

	"github.com/switchyard-graphs/switchyard/chain/internal/edgeset"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/graph"
)

// packed carries out a global switch in order, on a set that is small enough for the cache.
type packed struct {
	chain *Chain
	set   *edgeset.Packed
}

func (s Size) grid() kernel.Grid {
	return kernel.Grid{Stride: uint32(s.Nodes - s.Left), Offset: uint32(s.Left), Directed: s.Kind != graph.Undirected}
}

func (s Size) packing() (kernel.Packing, bool) {
	return kernel.NewPacking(s.grid(), cmp.Or(s.Left, s.Nodes), s.Edges)
}

func newPacked(c *Chain) *packed {
	packing, _ := c.size.packing()
	return &packed{c, edgeset.NewPacked(packing)}
}

func (p *packed) load() { p.set.Load(p.chain.edges) }

func (p *packed) switchPairs(switches int) int {
	return p.set.Switch(p.chain.edges[:2*switches], p.chain.directed())
}
