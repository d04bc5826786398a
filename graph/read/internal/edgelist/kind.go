package edgelist

import (
	"bytes"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/build"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

var kindRules = rule.List[*edgeTable, func(*edgeTable) (graph.Kind, error)]{}.
	Add("konect", (*edgeTable).konectKind, "KONECT's comment declares it", func(e *edgeTable) bool { return IsKONECT(e.Table) }).
	Add("type-column", (*edgeTable).typedKind, "a column gives each edge's type", func(e *edgeTable) bool { return e.direction >= 0 }).
	Add("undeclared", func(*edgeTable) (graph.Kind, error) { return "", nil }, "the table declares none, so it is undirected unless a flag says otherwise", nil)

func (e *edgeTable) konectKind() (graph.Kind, error) {
	kind := konectKinds[string(konectHeader.FindSubmatch(e.Preamble)[1])]
	if kind == graph.Bipartite && e.Kind != "" && e.Kind != kind {
		return "", input.ErrorAt(1, "both sides of this bipartite file are numbered from 1, so it cannot be read as %s", e.Kind)
	}
	return kind, nil
}

func (e *edgeTable) typedKind() (graph.Kind, error) {
	var lines [2]int // of the first undirected and directed edges
	for s := e.Rows(e.first); s.Next(); {
		if cells, _ := e.Cells(s); e.direction < len(cells) {
			if i := slices.Index([]string{"undirected", "directed"}, string(bytes.ToLower(cells[e.direction]))); i >= 0 && lines[i] == 0 {
				lines[i] = s.Line
			}
		}
	}
	e.mixed = lines[0] > 0 && lines[1] > 0
	return build.DeclaredDirection(e.File, lines[0], lines[1])
}

func isDirection(field string) bool {
	return strings.EqualFold(field, "directed") || strings.EqualFold(field, "undirected")
}

// columnsApart reports whether no label is both a source and a target, in a table large enough for that to mean something.
func (e *edgeTable) columnsApart() bool {
	sources := map[string]bool{}
	for _, r := range e.Sample[e.first:] {
		sources[r.Field(e.source)] = true
	}
	return e.Complete && len(e.Sample) > 10 && len(sources) > 1 && !e.AnyIn(func(label string) bool { return sources[label] }, e.target)
}

func (e *edgeTable) hint(g *graph.Graph, saysDirected, apart bool) {
	switch m := len(g.Edges()); {
	case e.b.Reversed > 0 && e.b.Reversed < m:
		e.Notice("read as undirected, but it looks directed: %s of %s are listed in both directions; if so, pass --directed",
			units.Grouped(e.b.Reversed), units.Count(m, "edge"))
	case saysDirected && e.b.Reversed == 0:
		e.Notice("read as undirected, but a comment calls it directed; if so, pass --directed")
	case apart:
		e.Notice("read as undirected, but no node is in both columns; if they hold two kinds of node, pass --bipartite")
	}
}
