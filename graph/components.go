package graph

import (
	"cmp"
	"slices"

	"github.com/switchyard-graphs/switchyard/internal/disjoint"
)

// A Layer is the edges of one type, in a network that has several.
type Layer struct {
	Name  string
	Edges []Edge // in increasing order
}

// Components returns the nodes of each connected component, ignoring direction
// and isolated nodes. The largest comes first, and of equal ones that with the lowest node.
func (g *Graph) Components() [][]uint32 {
	sets := disjoint.New(g.nodes)
	for _, e := range g.edges {
		sets.Join(e.Source(), e.Target())
	}
	var components [][]uint32
	number := make([]uint32, g.nodes) // of a root's component, from 1
	for node := range uint32(g.nodes) {
		if r := sets.Root(node); r != node {
			if number[r] == 0 {
				components = append(components, []uint32{r})
				number[r] = uint32(len(components))
			}
			components[number[r]-1] = append(components[number[r]-1], node)
		}
	}
	slices.SortFunc(components, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), cmp.Compare(a[0], b[0])) })
	return components
}
