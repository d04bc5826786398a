package chain

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// An overlapCounter counts the input's edges among a chain's, in a fraction of
// a superstep's time. A Bloom filter of the input dismisses most edges, and a
// search among their source's edges decides the others.
type overlapCounter struct {
	chain  *Chain
	input  []uint64
	starts []uint32 // of each source's edges in input
	filter []uint64
	total  atomic.Int64
	work   func(member int)
}

func newOverlapCounter(c *Chain) *overlapCounter {
	o := &overlapCounter{chain: c, input: words(c.input.Edges()), starts: make([]uint32, c.size.Nodes+1)}
	o.filter, o.work = hugepage.Make[uint64](len(o.input)/4+1), o.countShare
	for _, edge := range o.input {
		word, pattern := o.locate(edge)
		o.filter[word] |= pattern
		o.starts[edge>>32+1]++
	}
	for u := range c.size.Nodes {
		o.starts[u+1] += o.starts[u]
	}
	return o
}

func (o *overlapCounter) locate(edge uint64) (word, pattern uint64) {
	hash := (edge ^ edge>>29) * 0x9e3779b97f4a7c15
	word, rest := bits.Mul64(hash, uint64(len(o.filter)))
	return word, 1<<(rest>>58) | 1<<(rest>>52&63) | 1<<(rest>>46&63)
}

func (o *overlapCounter) count() int {
	t := o.chain.team
	t.Start()
	defer t.Stop()
	t.Do(o.work)
	return int(o.total.Swap(0))
}

func (o *overlapCounter) countShare(member int) {
	from, to := o.chain.team.Share(member, len(o.input))
	var places, patterns [64]uint64
	var common uint64
	for edges := range slices.Chunk(o.chain.edges[from:to], len(places)) {
		for i, edge := range edges {
			places[i], patterns[i] = o.locate(edge)
		}
		kernel.Prefetch(o.filter, places[:len(edges)])
		var passed uint64
		for i, word := range places[:len(edges)] {
			passed |= kernel.Bit(patterns[i]&^o.filter[word] == 0) << i
		}
		for ; passed != 0; passed &= passed - 1 {
			edge := edges[bits.TrailingZeros64(passed)]
			row := o.input[o.starts[edge>>32]:o.starts[edge>>32+1]]
			for len(row) > 1 {
				half := uint64(len(row) / 2)
				row = row[half&-kernel.Bit(row[half] <= edge):][:uint64(len(row))-half]
			}
			common += kernel.Bit(len(row) == 1 && row[0] == edge)
		}
	}
	o.total.Add(int64(common))
}
