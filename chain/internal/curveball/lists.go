package curveball

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// lists trades on lists of neighbours, which each superstep fills from the array
// of edges and empties into it. They need no sorting, since marks find the
// neighbours that two have in common.
//
// An undirected edge is listed only at the end that trades first. After that
// trade it is handed on to the other end, if its turn is yet to come.
type lists struct {
	plan    Plan
	edges   []uint64
	traders [2][]uint32
	order   []uint32

	// The lists lie in the order of their trades, each with a slot to spare, so of two nodes the one with the lower end trades first.
	ends       []uint32 // where each node's next neighbour goes
	neighbours []uint32
	marks      []byte // all 0 between trades
	pool       []uint32
	stored     int
}

func newLists(p Plan, edges []uint64) *lists {
	n := len(p.Degrees[0])
	l := &lists{plan: p, edges: edges, order: make([]uint32, n), ends: hugepage.Make[uint32](n), marks: make([]byte, n)}
	l.neighbours = hugepage.Make[uint32](len(edges)<<kernel.Bit(p.Undirected) + n)
	var highest uint32
	for side, trades := range p.Trades {
		if trades {
			l.traders[side] = p.Traders(side)
		}
		for _, node := range l.traders[side] {
			highest = max(highest, p.Degrees[side][node])
		}
	}
	l.pool = make([]uint32, 2*int(highest)+1)
	return l
}

func (*lists) Load(bool)            {}
func (*lists) Overlap() (int, bool) { return 0, false }
func (*lists) Store()               {}

func (l *lists) Step(key random.Key) (moved int) {
	random := random.Short(key)
	side := int(kernel.Bit(!l.plan.Trades[0]))
	if l.plan.Trades[0] && l.plan.Trades[1] {
		side = int(random.Below(2))
	}
	order, degrees := l.order[:len(l.traders[side])], l.plan.Degrees[side]
	random.Pair(order, l.traders[side], l.plan.Undirected)
	l.fill(order, side)
	l.stored = 0
	for start := uint32(0); len(order) > 0; order = order[min(2, len(order)):] {
		u := order[0]
		a := l.neighbours[start:l.ends[u]]
		if start += degrees[u] + 1; len(order) == 1 {
			l.handOn(u, a, start, side)
			break
		}
		v := order[1]
		b := l.neighbours[start:l.ends[v]]
		start += degrees[v] + 1
		moved += l.trade(u, v, a, b, &random)
		l.handOn(u, a, start, side)
		l.handOn(v, b, start, side)
	}
	return moved
}

func (l *lists) fill(order []uint32, side int) {
	ends, neighbours, at := l.ends, l.neighbours, uint32(0)
	for _, node := range order {
		ends[node], at = at, at+l.plan.Degrees[side][node]+1
	}
	for _, edge := range l.edges {
		turn := 32 * side
		if l.plan.Undirected {
			turn = 32 * int(kernel.Bit(ends[uint32(edge)] < ends[edge>>32]))
		}
		edge = bits.RotateLeft64(edge, turn)
		neighbours[ends[edge>>32]] = uint32(edge)
		ends[edge>>32]++
	}
}

// trade deals the neighbours of u and v out again, in place.
func (l *lists) trade(u, v uint32, a, b []uint32, random *kernel.Short) (moved int) {
	if len(a) > len(b) {
		u, v, a, b = v, u, b, a
	}
	// The pool gets those of a that may move, and then those of b. The others gather at the lists' starts.
	const ofA, ofBoth = 1, 2
	marks, pool := l.marks, l.pool
	for _, node := range a {
		marks[node] = ofA
	}
	fromB, keptB := sift(b, pool[len(a):], func(node uint32) uint64 {
		shared := marks[node]
		marks[node] = shared * ofBoth
		return uint64(shared) | kernel.Bit(node == u)
	})
	fromA, keptA := sift(a, pool, func(node uint32) uint64 {
		shared := marks[node] / ofBoth
		marks[node] = 0
		return uint64(shared) | kernel.Bit(node == v)
	})
	if fromA < len(a) {
		copy(pool[fromA:], pool[len(a):][:fromB])
	}
	pool = pool[:fromA+fromB]
	for i := 0; i < fromA && fromB > 0; i++ {
		j := i + int(random.Below(uint32(len(pool)-i)))
		// No node reaches 2^31, so that bit can mark those of a that have come to lie among those of b.
		fresh := uint32(kernel.Bit(j >= fromA)) &^ (pool[j] >> 31)
		pool[i], pool[j] = pool[j]&^(1<<31), pool[i]|uint32(kernel.Bit(j >= fromA))<<31
		moved += 2 * int(fresh)
	}
	copy(a[keptA:], pool[:fromA])
	for i, node := range pool[fromA:] {
		b[keptB+i] = node &^ (1 << 31)
	}
	return moved
}

// sift moves to out the nodes for which stays returns 0, and the others to the start of their list.
func sift(list, out []uint32, stays func(node uint32) uint64) (gone, kept int) {
	for _, node := range list {
		keep := int(stays(node))
		out[gone], list[kept] = node, node
		gone, kept = gone+1-keep, kept+keep
	}
	return gone, kept
}

// handOn empties a list. The lists that are yet to trade lie from later on.
func (l *lists) handOn(node uint32, list []uint32, later uint32, side int) {
	edges, stored := l.edges, l.stored
	for _, other := range list {
		switch {
		case !l.plan.Undirected:
			edges[stored] = bits.RotateLeft64(uint64(node)<<32|uint64(other), 32*side)
			stored++
		case l.ends[other] >= later:
			l.neighbours[l.ends[other]] = node
			l.ends[other]++
		default:
			edges[stored] = uint64(min(node, other))<<32 | uint64(max(node, other))
			stored++
		}
	}
	l.stored = stored
}
