package model

import (
	"context"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// moves are what a chain does beyond the moves of sample stream 2. They are part of a model's encoding.
type moves struct{ further, mutualApart bool }

func (n *Null) moves() moves {
	if n.constraints == nil {
		return moves{}
	}
	return moves{further: n.constraints.FurtherMoves, mutualApart: n.constraints.MutualApart}
}

func (n *Null) hasFurtherMoves() bool { return n.moves().further }

// chooseMoves depends only on the graph and the model. It adds no move where switches are enough, so that seeds keep their samples.
func (n *Null) chooseMoves() (err error) {
	k := n.constraints
	if k == nil || n.listed > 0 || len(n.start.Edges()) == 0 {
		return nil
	}
	// Only small graphs are re-matched, and nothing else would move arcs between the two counts.
	const mostRematched = 1024
	if k.Mutual && len(k.Classes) > 0 && n.dyads() <= mostRematched {
		k.MutualApart = true
	}
	switch {
	case !k.Mutual && !k.Signs && !k.Disjoint && len(k.Forbidden) == 0:
	case n.model.FixedMoves:
		k.FurtherMoves = k.Disjoint
	default:
		choice := &moveChoice{Null: n}
		k.FurtherMoves, err = choice.hasBottleneck(context.Background())
		if err == nil && !k.FurtherMoves {
			k.FurtherMoves, err = choice.hasStuckPairs(context.Background())
		}
	}
	return err
}

// A moveChoice tries out a model that has no further moves yet.
type moveChoice struct {
	*Null
	// supersteps is 0 until the pilot has run.
	supersteps int
	settled    bool
}

// pilot returns the length of the chain without further moves.
func (n *moveChoice) pilot(ctx context.Context) (supersteps int, settled bool, err error) {
	if n.supersteps == 0 {
		n.supersteps, n.settled, err = chain.Supersteps(ctx, n.start, n.Options(chain.Options{Threads: 1}))
	}
	return n.supersteps, n.settled, err
}

// furtherConstraints returns the model's constraints, with further moves.
func (n *Null) furtherConstraints() *chain.Constraints {
	further := *n.constraints
	further.FurtherMoves = true
	return &further
}

// startFurtherChain starts a trial sample that has further moves.
func (n *Null) startFurtherChain(seed uint64) (*chain.Chain, error) {
	c, err := chain.New(n.start, chain.Options{Threads: 1, Constraints: n.furtherConstraints()})
	if err != nil {
		return nil, err
	}
	c.Start(seed, checkSample)
	return c, nil
}

// isTight reports whether the model counts the edges between classes, beside types of edge or forbidden pairs.
func (n *Null) isTight() bool {
	k := n.constraints
	return len(k.Classes) > 0 && (k.Mutual || k.Signs || k.Disjoint || len(k.Forbidden) > 0)
}

// leastSupersteps is for a bottleneck. Under tight rules a single edge of a small graph may take a hundred
// supersteps to move. That shifts the graph's statistics, but is too little for the pilot or the check to see.
func (n *Null) leastSupersteps() int {
	if !n.isTight() {
		return 0
	}
	return n.cheapSupersteps()
}

// cheapSupersteps returns a length that costs little, even with further moves.
func (n *Null) cheapSupersteps() int {
	const longest, edgeSteps = 400, 60_000
	return min(longest, edgeSteps/len(n.start.Edges()))
}

// dyads returns the number of pairs that are joined in a layer.
func (n *Null) dyads() int {
	edges := n.start.Edges()
	dyads := len(edges)
	for _, e := range edges {
		if _, mutual := slices.BinarySearch(edges, graph.NewEdge(e.Target(), e.Source())); mutual && e.Source() < e.Target() {
			dyads--
		}
	}
	return dyads
}

const (
	// mostProbed bounds the supersteps over which a bottleneck is judged. A chain that needs more is slow enough to mend.
	mostProbed = 200
	// mostComparedRuns tell a difference of a third of a standard deviation.
	mostComparedRuns = 400
)

// hasBottleneck looks for one at the input. If there may be one, it compares the chain with and without those moves.
func (n *moveChoice) hasBottleneck(ctx context.Context) (bool, error) {
	without, err := n.NewChain(chain.Options{Threads: 1})
	if err != nil {
		return false, err
	}
	atNodes, atPairs := without.Bottlenecks(chain.MinSupersteps)
	if !atNodes && !atPairs && !n.mayHaveBlocks() {
		return false, nil
	}
	if n.constraints.Disjoint { // which no release ran without them
		return true, nil
	}
	supersteps, settled, err := n.pilot(ctx)
	if err != nil {
		return false, err
	}
	if !settled { // no length is enough without them
		return true, nil
	}
	atNodes, atPairs = without.Bottlenecks(min(supersteps, mostProbed))
	if atPairs || atNodes && n.isTight() {
		return true, nil
	}
	// Re-matching frees a stuck node in a small graph. In a larger one it may leave a bias that is too faint to measure here.
	const mostFreed, farLonger = 128, 5
	if atNodes && n.dyads() > mostFreed {
		if stuck, _ := without.Bottlenecks(farLonger * min(supersteps, mostProbed)); stuck || supersteps > mostProbed {
			return true, nil
		}
	}
	if n.mayHaveBlocks() {
		if slow, err := n.reachesSlowPairs(min(supersteps, mostProbed)); slow || err != nil {
			return slow, err
		}
	}
	differs, compared, err := n.differsWithFurtherMoves(ctx, supersteps)
	return differs || !compared && atNodes, err
}

// mayHaveBlocks reports whether some node is forbidden a quarter of its possible partners.
func (n *Null) mayHaveBlocks() bool {
	g := n.observed
	forbidden := make([]int, g.Nodes())
	for _, e := range n.model.Forbidden {
		forbidden[e.Source()]++
		forbidden[e.Target()]++
	}
	for node, count := range forbidden {
		partners := g.Nodes() - g.Left()
		if g.Kind() == graph.Bipartite && node >= g.Left() {
			partners = g.Left()
		}
		if 4*count >= partners && count > 0 {
			return true
		}
	}
	return false
}

// reachesSlowPairs reports whether the null model has edges on pairs that switches would seldom
// fill, as the few between two blocks are. The input need not have any.
func (n *Null) reachesSlowPairs(supersteps int) (bool, error) {
	c, err := n.startFurtherChain(0)
	if err != nil {
		return false, err
	}
	const looks, stride = 6, 4
	for range looks {
		c.Advance(stride)
		if _, atPairs := c.Bottlenecks(supersteps); atPairs {
			return true, nil
		}
	}
	return false, nil
}

// differsWithFurtherMoves reports whether half of the chain's length gives other samples than a chain with further moves does.
func (n *Null) differsWithFurtherMoves(ctx context.Context, supersteps int) (differs, compared bool, err error) {
	c := &checker{null: n, options: chain.Options{Threads: 1}}
	const leastRuns = 96
	const costWithFurther = 6 // both chains together, in units of the one without
	affordable := func(budget time.Duration) int { return c.affordableRuns(costWithFurther*supersteps, budget, false) }
	if affordable(repairBudget) < fewestRuns {
		return false, false, nil
	}
	enough := max(min(affordable(2*checkBudget), mostComparedRuns), min(affordable(repairBudget), leastRuns))
	// Most differences show at once.
	for _, runs := range slices.Compact([]int{fewestRuns, enough}) {
		short, err := c.run(ctx, n.constraints, runs, []int{(supersteps + 1) / 2})
		if err != nil {
			return false, false, err
		}
		long, err := c.run(ctx, n.furtherConstraints(), runs, []int{min(supersteps, mostProbed/2)})
		if err != nil {
			return false, false, err
		}
		if short.Differs(long) {
			return true, true, nil
		}
	}
	return false, true, nil
}
