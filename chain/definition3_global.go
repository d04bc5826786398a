package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/chain/internal/shuffle"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// global is G-ES-MC. Shuffling the edges themselves stands for the permutation
// π, so that switch k has the sources edges[2k] and edges[2k+1].
type global struct {
	chain    *Chain
	shuffler *shuffle.Shuffler
	switcher pairSwitcher
	stream   random.Stream
}

// A pairSwitcher carries out the first so many switches of a global switch.
type pairSwitcher interface {
	load()
	switchPairs(switches int) (accepted int)
}

func newGlobal(c *Chain, tune tuning) *global {
	m, threads := len(c.edges), c.team.Size()
	g := &global{chain: c}
	poolSize := tune.shuffle.PoolSize(m, threads)
	shape := c.shape(m+m%2, tune)
	if c.options.Algorithm == ParGlobalES {
		poolSize = max(poolSize, shape.PoolSize(threads))
	}
	c.scratch = hugepage.Make[uint64](poolSize)
	g.shuffler = shuffle.New(tune.shuffle, c.edges, c.scratch, c.team)
	switch c.options.Algorithm {
	case ParGlobalES:
		g.switcher = newParGlobalES(c, shape)
	case bitMatrix:
		g.switcher = newMatrix(c)
	default:
		g.switcher = newHashed(c)
	}
	return g
}

func (g *global) load() { g.switcher.load() }

func (g *global) step(key random.Key) int {
	m := len(g.chain.edges)
	g.stream.Open(key, random.Superstep, 0)
	g.stream.Peek(m + 16) // one fill then serves the whole superstep of a small graph
	switches := m/2 - g.stream.Binomial(m/2, idleChance(m))
	g.shuffler.Shuffle(key, &g.stream)
	return g.switcher.switchPairs(switches)
}

// idleChance returns P_L, the chance that a pair sits a superstep out, times
// 2^32. It is 2/m, kept between 0.01 and 0.5. The paper's constant 0.01 is
// nearly periodic on tiny graphs: two disjoint arcs would swap at 99% of steps.
func idleChance(m int) uint32 {
	const one = 1 << 32
	return uint32(min(max(2*one/uint64(m), one/100), one/2))
}
