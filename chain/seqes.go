package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/edgeset"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// hashed carries out switches in order on a hash set of the edges. With the
// classic chain it is SeqES, and with the global chain SeqGlobalES.
type hashed struct {
	edges     []uint64
	directed  bool
	set       *edgeset.Set
	homes     [32]uint64
	positions []uint64
}

func newHashed(c *Chain) *hashed {
	return &hashed{edges: c.edges, directed: c.directed(), set: edgeset.New(len(c.edges))}
}

func (h *hashed) load() {
	h.set.Clear()
	for from := 0; from < len(h.edges); from += len(h.homes) {
		edges := h.edges[from:min(from+len(h.homes), len(h.edges))]
		for i, edge := range edges {
			h.homes[i] = h.set.Home(edge)
		}
		h.set.Prefetch(h.homes[:len(edges)])
		for _, edge := range edges {
			h.set.Add(edge)
		}
	}
}

func (h *hashed) switchPairs(switches int) (accepted int) {
	if h.positions == nil {
		h.positions = make([]uint64, min(1024, len(h.edges)&^1)+kernel.SwitchAhead)
	}
	batch := len(h.positions) - kernel.SwitchAhead
	for from := 0; from < 2*switches; from += batch {
		for i := range h.positions {
			h.positions[i] = uint64(min(from+i, len(h.edges)-1))
		}
		accepted += h.switchAt(h.positions[:min(batch, 2*switches-from)])
	}
	return accepted
}

func (h *hashed) switchAt(positions []uint64) int {
	return h.set.Switch(h.edges, positions, h.directed)
}
