package graph

import "fmt"

// An Edge joins two nodes. It holds the source in its high 32 bits and the
// target in its low 32, so edges sort as integers by source, then target.
type Edge uint64

// NewEdge returns the edge from source to target.
func NewEdge(source, target uint32) Edge { return Edge(source)<<32 | Edge(target) }

// Source returns the edge's first node: the tail of an arc, the left node in a
// bipartite graph, and the lower-numbered node in an undirected one.
func (e Edge) Source() uint32 { return uint32(e >> 32) }

// Target returns the edge's second node.
func (e Edge) Target() uint32 { return uint32(e) }

// String returns the edge as "source-target".
func (e Edge) String() string { return fmt.Sprintf("%d-%d", e.Source(), e.Target()) }

// Overlap returns the number of edges that two sorted lists have in common.
func Overlap(a, b []Edge) int {
	common := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		// Flags in place of a three-way branch, which would be unpredictable.
		var stepA, stepB int
		if a[i] <= b[j] {
			stepA = 1
		}
		if a[i] >= b[j] {
			stepB = 1
		}
		common += stepA & stepB
		i += stepA
		j += stepB
	}
	return common
}
