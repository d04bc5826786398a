package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
)

// classic is ES-MC, run in order.
//
// A switch's two positions are drawn independently, so they may be equal, and
// that switch is rejected. Excluding it would lock the parity of graphs such
// as two disjoint arcs. Rejected switches count: retrying them would favour
// the graphs that have many legal switches.
type classic struct {
	chain    *Chain
	switcher positionSwitcher
	draws    draws
}

// A positionSwitcher carries out switches in order, the k-th between the edges
// at positions[2k] and positions[2k+1].
type positionSwitcher interface {
	load()
	switchAt(positions []uint64) (accepted int)
}

// lookAhead is how many switches early the memory for one starts to load.
const lookAhead = 8

// prefetchEdges starts loading the edges of the switches well beyond the k-th.
func prefetchEdges(edges, positions []uint64, k int) {
	if from := 2 * (k + 2*lookAhead); k%2 == 0 && from+4 <= len(positions) {
		kernel.Prefetch(edges, positions[from:from+4])
	}
}

func (c *classic) load() { c.switcher.load() }

func (c *classic) step(key random.Key) (accepted int) {
	m := len(c.chain.edges)
	for block := range blocks(m) {
		accepted += c.switcher.switchAt(c.draws.block(key, m, block))
	}
	return accepted
}

// switchesPerBlock is the number of switches that share a random stream.
// It is part of the sample stream.
const switchesPerBlock = 1 << 11

func blocks(m int) int { return (m/2 + switchesPerBlock - 1) / switchesPerBlock }

// draws makes the classic chain's random choices.
type draws struct {
	stream    random.Stream
	positions []uint64
}

// block returns the positions of one block of a superstep's switches.
func (d *draws) block(key random.Key, m, block int) []uint64 {
	if d.positions == nil {
		d.positions = make([]uint64, min(m, 2*switchesPerBlock)+kernel.SwitchAhead)
	}
	positions := d.positions[:2*min(switchesPerBlock, m/2-block*switchesPerBlock)]
	d.stream.Open(key, random.Switches, block)
	d.stream.FillBelow(positions, uint32(m))
	return positions
}
