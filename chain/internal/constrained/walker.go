package constrained

import (
	"math"
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// none stands for no node or index.
const none = math.MaxUint32

// Rules are chain.Constraints, which describes them.
type Rules struct {
	Connected    bool
	Mutual       bool
	Classes      [][2][]uint32
	Forbidden    []graph.Edge
	Layer        []uint32
	Original     []uint32
	Signs        bool
	Disjoint     bool
	MutualApart  bool
	FurtherMoves bool
}

// A Walker runs the chain on an array of edges. That is its whole state: first
// the arcs, then the two-way dyads, and then the downward arcs of mutual pairs.
type Walker struct {
	rules Rules
	kind  graph.Kind
	nodes int
	edges []uint64
	start []uint64 // the input, if it has to be rearranged
	arcs  int      // dyads that are a single arc
	dyads int

	// Each of Rules.Classes is a partition of the nodes. These divide the stubs ever more finely.
	loose       stubClasses   // by role and layer, which no move can change
	byPartition []stubClasses // also by their class in one partition
	strict      stubClasses   // also by their classes in all partitions

	forbidden    *screenedSet
	signs        *signs
	connectivity *connectivity // if the graph must stay connected
	further      *further

	engine  Engine
	work    []dyad
	classOf []uint32 // the stub class of each of work
	bounds  []int    // where each stub class ends, after sortStubs
	stream  random.Stream
	taken   *pairSet // the dyads' keys, for the moves that the engine does not make
	listing []uint64 // all allowed states, one after another
}

// New returns a Walker on edges, which has room for those of g. It needs an Engine before its first step.
func New(g *graph.Graph, rules Rules, edges []uint64) *Walker {
	w := &Walker{rules: rules, kind: g.Kind(), nodes: g.Nodes(), edges: edges, dyads: len(edges)}
	for i, e := range g.Edges() {
		edges[i] = uint64(e)
	}
	if rules.Mutual {
		w.arcs = arrange(edges)
		mutualPairs := (len(edges) - w.arcs) / 2
		w.dyads = w.arcs + mutualPairs
		w.start = slices.Clone(edges)
	} else if w.kind != graph.Undirected {
		w.arcs = w.dyads
	}
	w.classifyStubs()
	if len(rules.Forbidden) > 0 {
		w.forbidden = newScreenedSet(rules.Forbidden)
	}
	if rules.Signs {
		w.signs = newSigns(w)
	}
	if rules.Connected {
		w.connectivity = newConnectivity(w)
	}
	if rules.FurtherMoves && w.dyads > 0 && (w.hasTypes() || w.forbidden != nil) {
		w.further = newFurther(w)
	}
	if w.dyads <= mostRematched || w.further != nil && (w.forbidden != nil || rules.Connected) {
		w.taken = newPairSet(w.dyads)
	}
	w.work = hugepage.Make[dyad](w.dyads)
	w.classOf = make([]uint32, w.dyads)
	w.bounds = make([]int, w.strict.count+1)
	return w
}

// arrange puts a directed graph's edges in a Walker's order, and returns the number of single arcs.
// It leaves edges that are in that order as they are.
func arrange(edges []uint64) (arcs int) {
	all := newPairSet(len(edges))
	for _, e := range edges {
		all.add(e)
	}
	var upward []uint64 // of each mutual pair
	for _, e := range edges {
		reverse := bits.RotateLeft64(e, 32)
		if !all.has(reverse) {
			edges[arcs] = e
			arcs++
		} else if e < reverse {
			upward = append(upward, e)
		}
	}
	for i, e := range upward {
		edges[arcs+i] = e
		edges[arcs+len(upward)+i] = bits.RotateLeft64(e, 32)
	}
	return arcs
}

// Fits reports whether edges with the right degrees have as many mutual pairs as the input.
func (w *Walker) Fits(edges []uint64) bool {
	return !w.rules.Mutual || arrange(slices.Clone(edges)) == w.arcs
}

// Load is called when the edges have been replaced, by the input's or by others that fit.
func (w *Walker) Load(isInput bool) {
	if isInput {
		copy(w.edges, w.start)
	} else if w.rules.Mutual {
		arrange(w.edges)
	}
	w.loadSets()
}

func (w *Walker) loadSets() {
	if w.connectivity != nil {
		w.connectivity.current = false
	} else if w.listing == nil && w.dyads > 0 {
		for i := range w.engine.Pairs {
			w.engine.Pairs[i] = w.key(w.dyad(i))
		}
		w.engine.Load()
	}
}

func (w *Walker) fillTaken() {
	clear(w.taken.slots)
	for i := range w.dyads {
		w.taken.add(w.key(w.dyad(i)))
	}
}

// A slow move comes first in a superstep, or last, or not at all. First and last are equally likely.
const (
	comesFirst = iota
	comesLast
	never

	// The number of outcomes of the draw that decides. All from never on leave the move out.
	always = 2
	seldom = 8
)

// Step runs a superstep, and returns the number of switches accepted.
func (w *Walker) Step(key random.Key) (accepted int) {
	if w.dyads == 0 {
		return 0
	}
	w.stream.Open(key, random.Constrained, 0)
	if w.listing != nil {
		return w.draw()
	}
	rematchWhen := w.stream.Below(seldom)
	if rematchWhen == comesFirst {
		accepted += w.rematch()
	}
	furtherWhen := uint32(never)
	if w.further != nil {
		furtherWhen = w.stream.Below(always)
	}
	var furtherAccepted int
	if furtherWhen == comesFirst {
		furtherAccepted = w.further.step()
	}
	signsWhen := w.drawSignsWhen()
	if signsWhen == comesFirst {
		accepted += w.exchangeSigns()
	}
	if w.signs == nil || !w.signs.full {
		accepted += w.switchAll()
	}
	if signsWhen == comesLast {
		accepted += w.exchangeSigns()
	}
	if furtherWhen == comesLast {
		furtherAccepted = w.further.step()
	}
	// They mostly move the same dyads as the switches do, so only the larger count stands.
	accepted = max(accepted, min(furtherAccepted, w.dyads/2))
	if rematchWhen == comesLast {
		accepted += w.rematch()
	}
	return accepted
}

func (w *Walker) drawSignsWhen() uint32 {
	switch {
	case w.signs == nil:
		return never
	case w.signs.dense:
		return w.stream.Below(always)
	}
	return w.stream.Below(seldom)
}

func (w *Walker) dyad(i int) dyad {
	if i < w.arcs {
		return dyad(w.edges[i])
	}
	return dyad(w.edges[i]) | twoWay
}

// key is what no two dyads may share. With mutual pairs that is the pair, or two arcs could become one.
func (w *Walker) key(d dyad) uint64 {
	switch {
	case w.rules.Mutual:
		return d.pair()
	case w.sharesPairs():
		return w.originalEdge(d)
	}
	return d.edge()
}

func (w *Walker) originalEdge(d dyad) uint64 {
	e := d.edge()
	return uint64(w.original(uint32(e>>32)))<<32 | uint64(w.original(uint32(e)))
}

// store makes dyads the state.
func (w *Walker) store(dyads []dyad) {
	arcs := 0
	others := w.arcs
	for _, d := range dyads {
		if d&twoWay == 0 {
			w.edges[arcs] = d.edge()
			arcs++
		} else {
			w.edges[others] = d.pair()
			others++
		}
	}
	for i := range w.edges[w.dyads:] {
		w.edges[w.dyads+i] = bits.RotateLeft64(w.edges[w.arcs+i], 32)
	}
}

func (w *Walker) original(node uint32) uint32 {
	if w.rules.Original == nil {
		return node
	}
	return w.rules.Original[node]
}

func (w *Walker) isForbidden(d dyad) bool {
	if w.forbidden == nil {
		return false
	}
	e := w.originalEdge(d)
	if w.forbidden.has(e) {
		return true
	}
	isMutual := w.rules.Mutual && d&twoWay != 0
	return isMutual && w.forbidden.has(bits.RotateLeft64(e, 32))
}
