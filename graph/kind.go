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
