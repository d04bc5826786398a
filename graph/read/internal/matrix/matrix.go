// Package matrix reads adjacency and incidence matrices, dense or sparse.
package matrix

import (
	"fmt"
	"math"
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/build"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
)

// A matrix is the entries of a dense or sparse matrix, before its kind is known.
type matrix struct {
	rows, columns           int
	rowLabels, columnLabels []string // nil where they are just numbered from 1
	entries                 []entry
	blanks                  []entry // the cells whose value is missing
	mirrored                bool    // each entry stands for its mirror image too
	bipartite               bool    // declared so
	line                    int     // of the header
}

type entry struct {
	row, column uint32
	value       float64
}

const bytesPerEntry = 48 // with room to grow, and for the edge

func (m *matrix) set(row, column int, value float64) {
	switch e := (entry{uint32(row), uint32(column), value}); {
	case math.IsNaN(value):
		m.blanks = append(m.blanks, e)
	case value != 0:
		m.entries = append(m.entries, e)
	}
}

func (m *matrix) build(in *input.File) (*graph.Graph, error) {
	oneMode := in.Kind != graph.Bipartite && m.alignLabels()
	kind := kindRules.Decide(in, rule.Kind, shaping{m, in.Kind, oneMode})
	if !oneMode && in.Kind != "" && in.Kind != kind && (m.rowLabels == nil || m.columnLabels == nil) {
		return nil, fmt.Errorf("a matrix of %d rows and %d columns, without labels to match them, cannot be %s", m.rows, m.columns, in.Kind)
	}
	b := build.New(in, kind)
	b.DeclaredNodes = m.rows > 0
	rows, err := m.declare(b, b.Sources, m.rowLabels, m.rows, "row")
	columns := rows
	if err == nil && !oneMode {
		columns, err = m.declare(b, b.Targets, m.columnLabels, m.columns, "column")
	}
	if err == nil {
		err = b.Expect(len(m.entries))
	}
	if err != nil {
		return nil, err
	}
	if m.rowLabels != nil || m.columnLabels != nil {
		b.Order = slices.Clone(rows)
		seen := map[uint32]bool{}
		for _, id := range rows {
			seen[id] = b.Kind != graph.Bipartite
		}
		b.Order = append(b.Order, slices.DeleteFunc(slices.Clone(columns), func(id uint32) bool { return seen[id] })...)
	}
	m.hint(in, b.Kind)
	for _, e := range m.entries {
		switch {
		case m.mirrored && b.Kind != graph.Undirected && e.row != e.column:
			b.Add(rows[e.column], columns[e.row], e.value)
		case !m.mirrored && kind == graph.Undirected && b.Kind == kind && e.row > e.column:
			continue // the mirror image stands for it
		}
		b.Add(rows[e.row], columns[e.column], e.value)
	}
	return b.Finish()
}

func (m *matrix) declare(b *build.Builder, side *build.Names, labels []string, count int, what string) ([]uint32, error) {
	if labels == nil {
		if err := b.DeclareNumbers(side, m.line, 1, uint64(count)); err != nil {
			return nil, err
		}
	}
	ids, seen := make([]uint32, count), map[string]int{}
	for i := range ids {
		if labels == nil {
			ids[i] = side.Number(uint64(i + 1))
			continue
		}
		if earlier := seen[labels[i]]; earlier > 0 {
			return nil, fmt.Errorf("%ss %d and %d of the matrix have the same label, %s", what, earlier, i+1, input.Quote(labels[i]))
		}
		seen[labels[i]] = i + 1
		var err error
		if ids[i], err = b.Node(side, []byte(labels[i]), 0); err != nil {
			return nil, fmt.Errorf("%s %d of the matrix: %w", what, i+1, err)
		}
	}
	return ids, nil
}
