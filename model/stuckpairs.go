package model

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/portable"
)

// hasStuckPairs is for a small graph under tight rules, or with a slow chain. A few of its pairs may be stuck
// though every node has switches to make, and they are too few to show in a class's overlap.
// So it compares each pair's chance of being an edge, without further moves and with them.
func (n *moveChoice) hasStuckPairs(ctx context.Context) (bool, error) {
	isSmall := n.cheapSupersteps() > chain.MinSupersteps
	foundSlow := n.supersteps > mostProbed
	if !isSmall || !n.isTight() && !foundSlow {
		return false, nil
	}
	if met, err := n.meetsBottlenecks(); !met || err != nil {
		return false, err
	}
	supersteps, _, err := n.pilot(ctx)
	if err != nil {
		return false, err
	}
	// Half of the length shows a bias cheaply. But a seed's samples change only if the whole length has it too.
	if differs, err := n.pairsDiffer(ctx, (supersteps+1)/2, 1); !differs || err != nil {
		return false, err
	}
	const closely = 5
	return n.pairsDiffer(ctx, supersteps, closely)
}

// pairsDiffer takes about a second for each unit of effort.
func (n *Null) pairsDiffer(ctx context.Context, supersteps, effort int) (bool, error) {
	c := &checker{null: n}
	const fewest, most = 32, 400
	samples := min(max(c.affordableRuns(supersteps, repairBudget/2, false), fewest), most)
	const mostLooks, edgeLooks = 500, 150_000
	looks := min(mostLooks, edgeLooks/len(n.start.Edges()))
	var without, with tally
	var threads errgroup.Group
	threads.Go(func() (err error) {
		without, err = n.tallySamples(ctx, effort*samples, supersteps)
		return err
	})
	threads.Go(func() (err error) {
		with, err = n.tallyLongChain(ctx, effort*looks)
		return err
	})
	if err := threads.Wait(); err != nil {
		return false, err
	}
	return without.differs(with), nil
}

// meetsBottlenecks reports whether the null model has graphs with a part that is slow in the shortest chain. The input need not be one.
func (n *Null) meetsBottlenecks() (bool, error) {
	c, err := n.startFurtherChain(0)
	if err != nil {
		return false, err
	}
	const looks, stride = 32, 4
	for range looks {
		if atNodes, atPairs := c.Bottlenecks(chain.MinSupersteps); atNodes || atPairs {
			return true, nil
		}
		c.Advance(stride)
	}
	return false, nil
}

// tallySamples draws samples with the moves that the model has now.
func (n *Null) tallySamples(ctx context.Context, samples, supersteps int) (tally, error) {
	seen := tally{edges: map[graph.Edge]int{}}
	c, err := n.NewChain(chain.Options{Threads: 1})
	if err != nil {
		return seen, err
	}
	for sample := range uint64(samples) {
		c.Start(0, checkSample+sample)
		if err := advance(ctx, c, supersteps); err != nil {
			return seen, err
		}
		seen.add(c.Finish())
	}
	return seen, nil
}

// tallyLongChain looks at one chain many times, since samples with further moves would cost too much.
// Its looks are far from independent only if some pair is slow even then.
func (n *Null) tallyLongChain(ctx context.Context, looks int) (tally, error) {
	seen := tally{edges: map[graph.Edge]int{}}
	c, err := n.startFurtherChain(1)
	if err != nil {
		return seen, err
	}
	const stride = 8
	if err := advance(ctx, c, n.cheapSupersteps()); err != nil {
		return seen, err
	}
	for range looks {
		if err := advance(ctx, c, c.Supersteps()+stride); err != nil {
			return seen, err
		}
		state := c.State()
		state.Edges = slices.Clone(state.Edges)
		seen.add(c.Finish())
		if err := c.Restore(state); err != nil {
			return seen, err
		}
	}
	return seen, nil
}

// A tally counts how many of some graphs have each edge.
type tally struct {
	graphs int
	edges  map[graph.Edge]int
}

func (t *tally) add(edges []graph.Edge) {
	t.graphs++
	for _, e := range edges {
		t.edges[e]++
	}
}

// differs tests each edge's two shares, with Bonferroni's correction. A normal variable exceeds z with a chance below exp(−z²/2).
func (t *tally) differs(other tally) bool {
	const falseAlarms = 0.005
	limit := 2 * portable.Log(float64(len(t.edges)+len(other.edges))/falseAlarms)
	// An edge that is nearly always there, or nearly never, is far from normal. This many graphs of each sort are added to its variance.
	const padding = 2
	ours, theirs := float64(t.graphs), float64(other.graphs)
	for _, edges := range []map[graph.Edge]int{t.edges, other.edges} {
		for e := range edges {
			gap := float64(t.edges[e])/ours - float64(other.edges[e])/theirs
			share := float64(t.edges[e]+other.edges[e]+padding) / (ours + theirs + 2*padding)
			variance := share * (1 - share) * (1/ours + 1/theirs)
			if gap*gap > limit*variance {
				return true
			}
		}
	}
	return false
}
