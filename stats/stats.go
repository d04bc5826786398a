// Package stats measures graphs, and compares an observed value with an ensemble's.
//
// A Set measures many graphs that share their degrees, and works out once
// whatever depends on the degrees alone. A Tally summarises one row of values in
// bounded memory. An Autocorrelation is the paper's mixing analysis.
//
// Counts are exact below 2^53. NaN stands for a value that is undefined.
package stats

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
)

// A Definition describes a statistic.
type Definition struct {
	Name        string       `json:"name"`
	Kinds       []graph.Kind `json:"kinds"`
	Description string       `json:"description"`
	// Default marks the cheap statistics that are measured if none are named.
	Default     bool `json:"default"`
	NeedsGroups bool `json:"needs_groups"`

	prepare func(*workspace) measure
}

// A measure is a statistic made ready for one degree sequence.
type measure struct {
	rows []string // the names after the slash; nil for a single row
	// fill sets one value for each row, for the workspace's current graph.
	fill func(values []float64)
}

func single(value func() float64) measure {
	return measure{fill: func(values []float64) { values[0] = value() }}
}

var (
	undirected = []graph.Kind{graph.Undirected}
	directed   = []graph.Kind{graph.Directed}
	bipartite  = []graph.Kind{graph.Bipartite}
	oneMode    = []graph.Kind{graph.Undirected, graph.Directed}
	anyKind    = []graph.Kind{graph.Undirected, graph.Directed, graph.Bipartite}
)

var definitions = []Definition{
	{"triangles", undirected, "the number of triangles", true, false, triangles},
	{"transitivity", undirected, "the share of two-edge paths that a third edge closes", true, false, transitivity},
	{"clustering", undirected, "the mean local clustering coefficient, with 0 below degree 2", true, false, clustering},
	{"reciprocity", directed, "the share of arcs whose reverse is an arc", true, false, reciprocity},
	{"triads", directed, "the census of all 16 kinds of three nodes", true, false, triads},
	{"assortativity", oneMode, "the correlation of the degrees at an edge's ends; four rows if directed", true, false, assortativity},
	{"components", anyKind, "the number of connected components, ignoring direction", false, false, components},
	{"largest-component", anyKind, "the nodes in the largest of them", false, false, largestComponent},
	{"strong-components", directed, "the number of strongly connected components", true, false, strongComponents},
	{"largest-strong-component", directed, "the nodes in the largest of them", true, false, largestStrongComponent},
	{"path-length", undirected, "the mean distance between connected pairs; slow on large graphs", false, false, pathLength},
	{"small-world", undirected, "sigma: transitivity over path length, each divided by its null mean", false, false, smallWorld},
	{"rich-club", undirected, "for each k, the density of edges among the nodes of degree above k", false, false, richClub},
	{"max-core", undirected, "the largest k for which a subgraph has all degrees k or more", false, false, maxCore},
	{"motifs4", undirected, "the six connected induced subgraphs on four nodes", false, false, motifs4},
	{"c-score", bipartite, "the mean number of checkerboard units in a pair of rows", true, false, cScore},
	{"s2", bipartite, "the mean square of the number of columns that a pair of rows shares", true, false, s2},
	{"nodf", bipartite, "nestedness by overlap and decreasing fill, from 0 to 100", true, false, nodf},
	{"butterflies", bipartite, "the number of 2 x 2 blocks of edges", true, false, butterflies},
	{"overlap", anyKind, "the edges in common with the input", false, false, overlap},
	{"modularity", anyKind, "the modularity of the given groups", true, true, modularity},
	{"group-edges", anyKind, "the edges within groups, between them, and for each pair of groups", true, true, groupEdges},
}

// Definitions returns all statistics.
func Definitions() []Definition { return slices.Clone(definitions) }

// Options are what some statistics need beside the graph.
type Options struct {
	// Transpose takes c-score and s2 over pairs of columns.
	Transpose bool
	// Groups holds each node's group, numbered from 0.
	Groups []uint32
	// GroupNames, if given, adds a row to group-edges for each pair of groups.
	GroupNames []string
	// AnyDegrees lets the measured graphs have other degrees than the input, at some cost
	// in time. The rows are still the input's, and one that a graph lacks is undefined.
	AnyDegrees bool
}

// Choose checks the names of statistics, and returns them in the order of
// Definitions, with any that they depend on. No names means the defaults.
func Choose(kind graph.Kind, names []string, haveGroups bool) ([]string, error) {
	for _, name := range names {
		switch i := slices.IndexFunc(definitions, func(d Definition) bool { return d.Name == name }); {
		case i < 0:
			return nil, fmt.Errorf("unknown statistic %q: --stat help lists them", name)
		case !slices.Contains(definitions[i].Kinds, kind):
			return nil, fmt.Errorf("%s is for %s graphs, and this one is %s", name, definitions[i].KindNames(), kind)
		case definitions[i].NeedsGroups && !haveGroups:
			return nil, fmt.Errorf("%s needs the nodes' groups: pass --groups FILE", name)
		}
	}
	if slices.Contains(names, "small-world") {
		names = append(slices.Clip(names), "transitivity", "path-length")
	}
	var chosen []string
	for _, d := range definitions {
		if slices.Contains(names, d.Name) || (len(names) == 0 && d.Default && slices.Contains(d.Kinds, kind) && (haveGroups || !d.NeedsGroups)) {
			chosen = append(chosen, d.Name)
		}
	}
	return chosen, nil
}

// KindNames returns the kinds of graph that a statistic applies to, in words.
func (d Definition) KindNames() string {
	if len(d.Kinds) == len(anyKind) {
		return "all"
	}
	var names []string
	for _, kind := range d.Kinds {
		names = append(names, string(kind))
	}
	return strings.Join(names, " or ")
}

// A Set measures graphs that have the degrees of one input. It is for one goroutine at a time.
type Set struct {
	workspace *workspace
	measures  []measure
	rows      []string
	names     []string
}

// NewSet prepares the statistics that Choose returns for the given names.
func NewSet(input *graph.Graph, names []string, options Options) (*Set, error) {
	names, err := Choose(input.Kind(), names, options.Groups != nil)
	if err != nil {
		return nil, err
	}
	limit := cmp.Or(len(options.GroupNames), input.Nodes())
	if options.Groups != nil && (len(options.Groups) != input.Nodes() || slices.ContainsFunc(options.Groups, func(g uint32) bool { return int(g) >= limit })) {
		return nil, fmt.Errorf("every node needs a group, numbered below %d", limit)
	}
	s := &Set{workspace: newWorkspace(input, options), names: names}
	for _, d := range definitions {
		if !slices.Contains(names, d.Name) {
			continue
		}
		m := d.prepare(s.workspace)
		if s.measures = append(s.measures, m); m.rows == nil {
			s.rows = append(s.rows, d.Name)
		}
		for _, row := range m.rows {
			s.rows = append(s.rows, d.Name+"/"+row)
		}
	}
	return s, nil
}

// Rows returns the names of the values. A statistic with several names them as in "triads/030T".
func (s *Set) Rows() []string { return s.rows }

// Measure returns a value for each row. The edges must be sorted, and have the
// input's degrees. The only error is that ctx ended during a slow statistic.
func (s *Set) Measure(ctx context.Context, edges []graph.Edge) ([]float64, error) {
	w := s.workspace
	if w.AnyDegrees {
		return s.measureAfresh(ctx, edges)
	}
	w.edges, w.stop = edges, ctx.Err
	w.generation++
	values := make([]float64, len(s.rows))
	rest := values
	for _, m := range s.measures {
		n := len(m.rows)
		if m.rows == nil {
			n = 1
		}
		m.fill(rest[:n])
		rest = rest[n:]
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return values, nil
}

func (s *Set) measureAfresh(ctx context.Context, edges []graph.Edge) ([]float64, error) {
	input, options := s.workspace.input, s.workspace.Options
	options.AnyDegrees = false
	g, err := input.WithEdges(slices.Clone(edges))
	if err != nil {
		return nil, err
	}
	own, err := NewSet(g, s.names, options)
	if err != nil {
		return nil, err
	}
	measured, err := own.Measure(ctx, edges)
	byRow := map[string]float64{}
	for i, value := range measured {
		byRow[own.rows[i]] = value
	}
	byRow["overlap"] = float64(graph.Overlap(edges, input.Edges()))
	values := make([]float64, len(s.rows))
	for i, row := range s.rows {
		if value, has := byRow[row]; has {
			values[i] = value
		} else {
			values[i] = math.NaN()
		}
	}
	return values, err
}

func overlap(w *workspace) measure {
	return single(func() float64 { return float64(graph.Overlap(w.edges, w.input.Edges())) })
}
