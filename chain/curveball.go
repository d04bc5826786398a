package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/curveball"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/graph"
)

// trades is Curveball. See package curveball.
type trades struct {
	chain  *Chain
	plan   curveball.Plan
	trader curveball.Trader
	stale  bool // the trader is ahead of the chain's edges
}

func planTrades(g *graph.Graph) curveball.Plan {
	out, in := g.Degrees()
	return curveball.NewPlan(out, in, g.Kind() == graph.Undirected, g.Kind() == graph.Bipartite)
}

func newTrades(c *Chain, tune tuning) *trades {
	plan := planTrades(c.input)
	if tune.trades != nil {
		tune.trades(&plan)
	}
	return &trades{chain: c, plan: plan, trader: curveball.New(plan, c.edges)}
}

func (t *trades) load() {
	t.trader.Load(t.chain.phase == atInput)
	t.stale = false
}

// step counts two edges that move as one switch.
func (t *trades) step(key random.Key) int {
	t.stale = true
	return t.trader.Step(key) / 2
}

func (t *trades) store() {
	if t.stale {
		t.trader.Store()
		t.stale = false
	}
}
