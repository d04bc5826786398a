package graph

import (
	"fmt"
	"slices"
)

// Kind says what an edge means, and so which degrees a null model keeps.
type Kind string

// The kinds of graph.
const (
	Undirected Kind = "undirected" // every node's degree is kept
	Directed   Kind = "directed"   // in- and out-degrees are kept
	Bipartite  Kind = "bipartite"  // edges join a left node to a right node; both sides' degrees are kept
)

// kinds is in the order of the binary encoding.
var kinds = []Kind{Undirected, Directed, Bipartite}

func (k Kind) check() error {
	if !slices.Contains(kinds, k) {
		return fmt.Errorf("unknown kind of graph %q", string(k))
	}
	return nil
}

// Pairs returns how many edges a graph of this kind can have. Of its nodes, left are on the left side if it is bipartite.
func (k Kind) Pairs(nodes, left int) int64 {
	switch n := int64(nodes); k {
	case Bipartite:
		return int64(left) * (n - int64(left))
	case Directed:
		return n * (n - 1)
	default:
		return n * (n - 1) / 2
	}
}
