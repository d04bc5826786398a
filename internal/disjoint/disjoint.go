// Package disjoint keeps nodes in sets that can be joined.
package disjoint

// Sets holds each node's parent in its set's tree.
type Sets []uint32

// New returns a set for each node.
func New(nodes int) Sets {
	s := make(Sets, nodes)
	for node := range s {
		s[node] = uint32(node)
	}
	return s
}

// Root returns the lowest node of a node's set.
func (s Sets) Root(node uint32) uint32 {
	for ; s[node] != node; node = s[node] {
		s[node] = s[s[node]]
	}
	return node
}

// Join unites the sets of two nodes, and reports whether they were apart.
func (s Sets) Join(a, b uint32) bool {
	u, v := s.Root(a), s.Root(b)
	s[max(u, v)] = min(u, v)
	return u != v
}
