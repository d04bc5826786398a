package chain

import (
	"cmp"

	"github.com/switchyard-graphs/switchyard/chain/internal/superstep"
	"github.com/switchyard-graphs/switchyard/internal/edgecode"
)

// parGlobalES hands each global switch, whole, to ParallelSuperstep
// (Algorithm 1, in internal/superstep). It keeps nothing between supersteps.
type parGlobalES struct {
	chain  *Chain
	runner *superstep.Runner
	pairs  []uint64
}

func (c *Chain) shape(edges int, tune tuning) superstep.Shape {
	return superstep.Shape{
		Edges: edges, Directed: c.directed(), Partitions: tune.partitions,
		NodeBits: cmp.Or(tune.nodeBits, edgecode.NodeBits(c.size.Nodes)),
	}
}

func newParGlobalES(c *Chain, shape superstep.Shape) *parGlobalES {
	// An odd last edge is paired with the spare word, a loop that no switch can
	// make. That pair always sits out.
	return &parGlobalES{chain: c, runner: superstep.New(shape, c.scratch, c.team), pairs: c.edges[:shape.Edges]}
}

func (*parGlobalES) load() {}

func (p *parGlobalES) switchPairs(switches int) int {
	outcome := p.runner.Run(p.pairs, switches, nil)
	p.chain.rounds.add(outcome.Rounds)
	return outcome.Accepted
}
