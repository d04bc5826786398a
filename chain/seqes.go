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
	homes     [2 * stage]uint64
	positions [1024]uint64
}

// stage is the number of edges in each stage of the pipeline.
const stage = 16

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
	for from := 0; from < 2*switches; from += len(h.positions) {
		positions := h.positions[:min(len(h.positions), 2*switches-from)]
		for i := range positions {
			positions[i] = uint64(from + i)
		}
		accepted += h.switchAt(positions)
	}
	return accepted
}

// switchAt is a pipeline. While one group of switches is carried out, the next
// group's slots in the set are loading, and the edges of the group after that.
// A switch may change an edge that was looked at early, which only wastes a prefetch.
func (h *hashed) switchAt(positions []uint64) (accepted int) {
	group := func(from int) []uint64 {
		return positions[min(max(from, 0), len(positions)):min(max(from+stage, 0), len(positions))]
	}
	for from := -2 * stage; from < len(positions); from += stage {
		kernel.Prefetch(h.edges, group(from+2*stage))
		h.prefetchSlots(group(from + stage))
		for now := group(from); len(now) >= 2; now = now[2:] {
			if h.try(&h.edges[now[0]], &h.edges[now[1]]) {
				accepted++
			}
		}
	}
	return accepted
}

func (h *hashed) prefetchSlots(positions []uint64) {
	for i := 0; i+1 < len(positions); i += 2 {
		a, b := h.edges[positions[i]], h.edges[positions[i+1]]
		c, d := kernel.Targets(a, b, h.directed)
		*(*[4]uint64)(h.homes[2*i:]) = [4]uint64{h.set.Home(c), h.set.Home(d), h.set.Home(a), h.set.Home(b)}
	}
	h.set.Prefetch(h.homes[:2*len(positions)])
}

// try is one switch of Definition 1.
func (h *hashed) try(a, b *uint64) bool {
	c, d := kernel.Targets(*a, *b, h.directed)
	if kernel.IsLoop(c) || kernel.IsLoop(d) || h.set.Has(d) || !h.set.Add(c) {
		return false
	}
	h.set.Add(d)
	h.set.Remove(*a)
	h.set.Remove(*b)
	*a, *b = c, d
	return true
}
