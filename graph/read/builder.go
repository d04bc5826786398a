package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/edgesort"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
	"github.com/switchyard-graphs/switchyard/internal/team"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A builder makes a simple graph of whatever a format finds, and accounts for
// what that leaves out.
type builder struct {
	in   *input
	kind graph.Kind
	// sources and targets name the two ends. They differ in a bipartite graph.
	sources, targets *names
	edges            []graph.Edge // of provisional ids
	// order lists the sources and then, if they differ, the targets, as output should.
	order []uint32

	declaredNodes bool // the file lists its nodes, so it may well have no edge
	weighted      bool // some weight is neither 0 nor 1
	hasWeights    bool
	reversed      int // undirected edges that were listed in both directions
}

// Bytes that reading needs, beside the text.
const (
	bytesPerEdge = 16
	bytesPerNode = 96
)

// noWeight is the weight of an edge that has none.
var noWeight = math.NaN()

// newBuilder starts a graph of the kind that the user asks for, or else of the declared one.
func (in *input) newBuilder(declared graph.Kind) *builder {
	b := &builder{in: in, kind: cmp.Or(in.Kind, declared, graph.Undirected), sources: newNames(len(in.text))}
	if b.targets = b.sources; b.kind == graph.Bipartite {
		b.targets = newNames(len(in.text))
	}
	if declared != "" && declared != b.kind {
		in.notice("the file is %s, and was read as %s because of --%[2]s", declared, b.kind)
	}
	return b
}

// expect makes room for about so many edges, before the first is added.
func (b *builder) expect(edges int) error {
	if err := b.in.afford(int64(len(b.in.text))+bytesPerEdge*int64(edges), units.Count(edges, "edge")); err != nil {
		return err
	}
	b.edges = hugepage.Make[graph.Edge](edges)[:0]
	return nil
}

// affordNodes checks a number of nodes that a header declares.
func (in *input) affordNodes(line int, count uint64) error {
	if count > graph.MaxNodes {
		return errorAt(line, "%d nodes are declared, and the limit is %d", count, graph.MaxNodes)
	}
	if err := in.afford(bytesPerNode*int64(count), units.Count(int64(count), "node")); err != nil {
		return errorAt(line, "%v", err)
	}
	return nil
}

// declareNumbers adds the nodes first to first+count-1.
func (b *builder) declareNumbers(side *names, line int, first, count uint64) error {
	if err := b.in.affordNodes(line, count); err != nil {
		return err
	}
	if len(side.texts) == 0 {
		side.smallLimit = max(side.smallLimit, first+count)
	}
	for node := range count {
		side.number(first + node)
	}
	b.declaredNodes = b.declaredNodes || count > 0
	return nil
}

// node returns the id of a label.
func (b *builder) node(side *names, label []byte, line int) (uint32, error) {
	switch {
	case len(label) == 0:
		return 0, errorAt(line, "a node's label is empty")
	case len(label) > maxLabel:
		return 0, errorAt(line, "a label is %d bytes long, and the limit is %d", len(label), maxLabel)
	}
	known := len(side.texts)
	id := side.id(label)
	if len(side.texts) > known && known%1024 == 0 {
		need := int64(len(b.in.text)) + bytesPerEdge*int64(len(b.edges)) + 2*side.textBytes + bytesPerNode*int64(known)
		return id, b.in.afford(need, "the labels")
	}
	return id, nil
}

// labelled adds the edge between two labels.
func (b *builder) labelled(source, target []byte, weight float64, line int) error {
	u, err := b.node(b.sources, source, line)
	if err != nil {
		return err
	}
	v, err := b.node(b.targets, target, line)
	if err == nil {
		b.add(u, v, weight)
	}
	return err
}

// add adds an edge unless it is too light. Its nodes stay either way.
func (b *builder) add(u, v uint32, weight float64) {
	if math.IsNaN(weight) {
		weight = 1 // as in NetworkX and Gephi, for the edges that lack one
	} else {
		b.hasWeights, b.weighted = true, b.weighted || (weight != 0 && weight != 1)
	}
	if least := b.in.MinWeight; (least == nil && weight == 0) || (least != nil && weight < *least) {
		b.in.report.LightDropped++
		return
	}
	b.edges = append(b.edges, graph.NewEdge(u, v))
}

// addBoth adds an edge that the file means in both directions.
func (b *builder) addBoth(u, v uint32, weight float64) {
	b.add(u, v, weight)
	if b.kind == graph.Directed && u != v {
		b.add(v, u, weight)
	}
}

var errNoEdges = errors.New("no edges: the file is empty, or holds only comments or a header")

func (b *builder) finish() (*graph.Graph, error) {
	report := &b.in.report
	if b.in.MinWeight != nil && !b.hasWeights {
		return nil, errors.New("--min-weight needs weights, and none were found; in a table, name their column third in --columns")
	}
	if len(b.edges) == 0 && !b.declaredNodes && report.LightDropped == 0 {
		return nil, errNoEdges
	}
	b.in.text = nil
	labels, left := b.sources.rank(), 0
	if b.kind == graph.Bipartite {
		left = len(labels)
		labels = append(labels, b.targets.rank()...)
	}
	if len(labels) > graph.MaxNodes || len(b.edges) > graph.MaxEdges {
		return nil, fmt.Errorf("%d nodes and %d edges: the limits are %d and %d", len(labels), len(b.edges), graph.MaxNodes, graph.MaxEdges)
	}
	edges := b.simplify(uint32(left), len(labels))
	var g *graph.Graph
	var err error
	if b.kind == graph.Bipartite {
		g, err = graph.NewBipartite(left, len(labels)-left, edges)
		report.LeftNodes, report.RightNodes = left, len(labels)-left
	} else {
		g, err = graph.New(b.kind, len(labels), edges)
	}
	if err == nil {
		g, err = g.WithLabels(labels)
	}
	if err == nil && b.order != nil {
		g, err = g.WithOrder(b.finalOrder(left))
	}
	if err == nil {
		b.describe(g)
	}
	return g, err
}

// simplify numbers the nodes by rank, and drops loops and repeated edges.
func (b *builder) simplify(left uint32, nodes int) []graph.Edge {
	t := team.New(min(runtime.GOMAXPROCS(0), len(b.edges)>>17))
	t.Start()
	t.Do(func(member int) {
		from, to := t.Share(member, len(b.edges))
		for i, e := range b.edges[from:to] {
			u, v := b.sources.final(e.Source()), left+b.targets.final(e.Target())
			// The lowest bit remembers which way an undirected edge was written.
			if b.kind == graph.Undirected {
				b.edges[from+i] = graph.NewEdge(min(u, v), max(u, v)<<1|(v-u)>>31)
			} else {
				b.edges[from+i] = graph.NewEdge(u, v<<1)
			}
		}
	})
	t.Stop()
	if !slices.IsSorted(b.edges) {
		edgesort.Sort(b.edges, 2*nodes)
	}
	report, edges := &b.in.report, b.edges[:0]
	var previous graph.Edge
	for _, e := range b.edges {
		switch {
		case e.Source() == e.Target()>>1:
			report.LoopsDropped++
		case e>>1 != previous>>1:
			edges = append(edges, graph.NewEdge(e.Source(), e.Target()>>1))
		case e != previous:
			b.reversed++
			fallthrough
		default:
			report.DuplicatesDropped++
		}
		previous = e
	}
	if len(edges) < cap(edges)*3/4 {
		return slices.Clone(edges)
	}
	return edges
}

func (b *builder) finalOrder(left int) []uint32 {
	for i, id := range b.order {
		if b.kind == graph.Bipartite && i >= left {
			b.order[i] = uint32(left) + b.targets.final(id)
		} else {
			b.order[i] = b.sources.final(id)
		}
	}
	return b.order
}

func (b *builder) describe(g *graph.Graph) {
	in, report := b.in, &b.in.report
	report.Kind, report.Nodes, report.Edges = g.Kind(), g.Nodes(), len(g.Edges())
	touched := make([]bool, g.Nodes())
	for _, e := range g.Edges() {
		touched[e.Source()], touched[e.Target()] = true, true
	}
	for _, has := range touched {
		if !has {
			report.Isolated++
		}
	}
	switch {
	case in.MinWeight != nil:
		in.notice("dropped %s of weight below %g; the others count as present", units.Count(report.LightDropped, "edge"), *in.MinWeight)
	case report.LightDropped > 0:
		in.notice("weights are read as present or absent: dropped %s of weight 0; --min-weight=-inf keeps all", units.Count(report.LightDropped, "edge"))
	case b.weighted:
		in.notice("weights are read as present or absent; --min-weight sets a threshold")
	}
	if report.LoopsDropped > 0 {
		in.notice("dropped %s", units.Count(report.LoopsDropped, "loop"))
	}
	switch {
	case b.reversed > 0:
		in.notice("dropped %s, %s of them an edge listed in both directions",
			units.Count(report.DuplicatesDropped, "duplicate edge"), units.Grouped(b.reversed))
	case report.DuplicatesDropped > 0:
		in.notice("dropped %s", units.Count(report.DuplicatesDropped, "duplicate edge"))
	}
	if report.Isolated > 0 {
		in.notice("%s without an edge kept", units.Count(report.Isolated, "node"))
	}
}
