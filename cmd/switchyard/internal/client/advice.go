package client

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// adviseCurveball says so if Curveball would make a long run several times
// shorter. It times both chains briefly, but only on the graphs where that may be.
func (s *session) adviseCurveball(ctx context.Context, g *graph.Graph, m manifest) {
	const switchTime, worthSaying, leastGain = 4 * time.Nanosecond, 2 * time.Second, 3
	switches := float64(m.Samples) * float64(m.Supersteps) * float64(m.Graph.Edges/2)
	pairs := float64(cmp.Or(g.Left(), g.Nodes())) * float64(g.Nodes()-g.Left())
	if switches < float64(worthSaying/switchTime) || m.Supersteps <= chain.MinSupersteps || m.Graph.Edges > 1<<21 || 16*float64(m.Graph.Edges) < pairs {
		return
	}
	supersteps, settled, err := chain.Supersteps(ctx, g, chain.Options{Type: chain.Curveball})
	if err != nil || !settled {
		return
	}
	if gain := sampleTime(g, m.Chain, m.Supersteps) / sampleTime(g, chain.Curveball, supersteps); gain >= leastGain {
		s.Console.Say("this graph is dense: --chain curveball would draw equally uniform samples about %.0f times as fast", gain)
	}
}

// sampleTime returns the seconds that a sample takes on one thread, from a few milliseconds of its chain.
func sampleTime(g *graph.Graph, chainType chain.Type, supersteps int) float64 {
	c, err := chain.New(g, chain.Options{Type: chainType, Threads: 1})
	if err != nil {
		return math.NaN()
	}
	const stride = 4
	c.Advance(stride)
	began := time.Now()
	for time.Since(began) < 5*time.Millisecond {
		c.Advance(stride)
	}
	each := time.Since(began).Seconds() / float64(c.Supersteps()-stride)
	began = time.Now()
	c.Finish()
	return each*float64(supersteps) + time.Since(began).Seconds()
}
