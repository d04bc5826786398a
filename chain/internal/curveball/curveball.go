// Package curveball is the Curveball chain, with global trades.
//
// A trade takes two nodes, pools the neighbours that only one of them has, and
// deals them out again at random. Neither node is ever dealt to itself. A
// superstep pairs the nodes at random and trades every pair. Each trade draws
// uniformly from the graphs that it could give, and the reverse order of trades is
// as likely, so the chain is reversible and keeps the uniform distribution.
//
// Everything here is part of the sample stream, the choice of a Plan too.
package curveball

import (
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
)

// A Plan says how a graph is traded. It follows from the degrees alone.
type Plan struct {
	// Degrees are the nodes' numbers of edges as sources and as targets. In an
	// undirected graph both are its degrees.
	Degrees    [2][]uint32
	Undirected bool
	Bipartite  bool
	// Trades says which ends trade: the sources, the targets, or in each superstep one of them at random.
	Trades [2]bool
	// Bits keeps each node's neighbours as a row of bits, and not as a list.
	Bits bool
}

// NewPlan returns the plan for the given out- and in-degrees, which it keeps.
func NewPlan(out, in []uint32, undirected, bipartite bool) Plan {
	p := Plan{Degrees: [2][]uint32{out, in}, Undirected: undirected, Bipartite: bipartite}
	if undirected {
		for node := range out {
			out[node] += in[node]
		}
		p.Degrees[1] = out
	}
	var nodes [2]int64
	var even [2]bool
	var ends int64
	for side, degrees := range p.Degrees {
		ends = 0
		for _, degree := range degrees {
			ends, nodes[side] = ends+int64(degree), nodes[side]+int64(min(degree, 1))
		}
		// A trade moves no more of a node's edges than its partner has, so a hub needs the other side to trade too.
		even[side] = ends > 0 && int64(slices.Max(degrees))*nodes[side] <= 4*ends
	}
	switch {
	case undirected, even[0] && (!even[1] || nodes[0] <= nodes[1]):
		p.Trades[0] = true
	case even[1]:
		p.Trades[1] = true
	default:
		p.Trades = [2]bool{true, true}
		return p
	}
	p.Bits = nodes[0]*nodes[1] <= 16*ends
	return p
}

// Cost returns about how many switches take as long as a superstep.
func (p Plan) Cost(edges int) int {
	if !p.Bits {
		return 2 * edges
	}
	side := int(kernel.Bit(!p.Trades[0]))
	return len(p.Traders(side))*(3+len(p.Traders(1-side))/64) + edges/16 + edges/2*int(kernel.Bit(p.Undirected))
}

// Traders returns the nodes that have edges at one end.
func (p Plan) Traders(side int) (nodes []uint32) {
	for node, degree := range p.Degrees[side] {
		if degree > 0 {
			nodes = append(nodes, uint32(node))
		}
	}
	return nodes
}

// A Trader runs the chain on an array of edges.
type Trader interface {
	// Load is called when the array has been replaced. If again is set, that is with the same edges as whenever it is set.
	Load(again bool)
	// Step runs one superstep, and returns the number of edges that changed an end.
	Step(key random.Key) (moved int)
	// Store brings the array up to date.
	Store()
	// Overlap returns how many edges are among those that Load gets again, if that is quicker than from the array.
	Overlap() (edges int, ok bool)
}

// New returns a Trader for edges, which have the plan's degrees.
func New(p Plan, edges []uint64) Trader {
	if p.Bits {
		return newRows(p, edges)
	}
	return newLists(p, edges)
}
