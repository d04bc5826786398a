package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// matrix carries out switches in order, without branches, on an adjacency
// matrix of bits. Its diagonal is set, so a loop looks like an existing edge.
type matrix struct {
	edges    []uint64
	loops    int // the length of the diagonal
	grid     kernel.Grid
	bits     []uint32
	cells    [2 * matrixBatch]uint32
	verdicts [matrixBatch]byte
}

const matrixBatch = 1024 // edges

// cells returns the number of bits in the matrix.
func (s Size) cells() int64 {
	if s.Kind == graph.Bipartite {
		return int64(s.Left) * int64(s.Nodes-s.Left)
	}
	return int64(s.Nodes) * int64(s.Nodes)
}

func newMatrix(c *Chain) *matrix {
	m := &matrix{
		edges: c.edges,
		grid:  kernel.Grid{Stride: uint32(c.size.Nodes - c.size.Left), Offset: uint32(c.size.Left), Directed: c.directed()},
		bits:  hugepage.Make[uint32](int(c.size.cells()/32 + 1)),
	}
	if c.size.Kind != graph.Bipartite {
		m.loops = c.size.Nodes
	}
	return m
}

func (m *matrix) load() {
	clear(m.bits)
	for node := range uint64(m.loops) {
		m.set(node<<32 | node)
	}
	for _, edge := range m.edges {
		m.set(edge)
	}
}

func (m *matrix) set(edge uint64) {
	cell := m.grid.Cell(edge)
	m.bits[cell/32] |= 1 << (cell % 32)
}

func (m *matrix) switchPairs(switches int) (accepted int) {
	for from := 0; from < 2*switches; from += matrixBatch {
		pairs := m.edges[from:min(from+matrixBatch, 2*switches)]
		m.grid.Cells(m.cells[:], pairs)
		kernel.Flip(m.bits, m.verdicts[:], m.cells[:2*len(pairs)])
		accepted += kernel.Apply(pairs, m.verdicts[:], m.grid.Directed)
	}
	return accepted
}

func (m *matrix) switchAt(positions []uint64) (accepted int) {
	edges, grid := m.edges, m.grid
	for ; len(positions) >= 2; positions = positions[2:] {
		i, j := positions[0], positions[1]
		a, b := edges[i], edges[j]
		c, d := kernel.Targets(a, b, grid.Directed)
		legal := uint64(kernel.FlipOne(m.bits, grid.Cell(c), grid.Cell(d), grid.Cell(a), grid.Cell(b)))
		edges[i], edges[j] = a^(a^c)&-legal, b^(b^d)&-legal
		accepted += int(legal)
	}
	return accepted
}
