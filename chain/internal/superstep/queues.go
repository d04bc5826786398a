package superstep

import (
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// waiting marks the verdict on a target that stands behind another switch in
// its edge's queue. A switch is illegal if either verdict has kernel.Rejected,
// or else undecided if either has waiting, or else legal.
const waiting = 2

// A position is 4k or 4k+1 for the targets of switch k, and 4k+2 or 4k+3 for
// its sources. Targets come first because a switch that would make one of its
// own sources is illegal.
func isSource(position uint32) bool { return position&2 != 0 }

// slot returns the index of a position's edge in pairs, and of its verdict.
func slot(position uint32) uint32 { return position>>2<<1 | position&1 }

// A change is a target's position, with bit 1 set to toggle waiting or clear to reject.
type change uint32

const toggle = 2

func (r *Runner) send(m *member, c change) {
	owner := uint64(c>>2<<1) * r.ownerScale >> 32
	m.changes[owner] = append(m.changes[owner], c)
}

func (r *Runner) makeChanges(owner int) {
	verdicts := r.verdicts
	for _, m := range r.members {
		for _, c := range m.changes[owner] {
			verdict := &verdicts[slot(uint32(c))]
			*verdict = *verdict ^ byte(c&toggle) | byte(^c>>1&kernel.Rejected)
		}
	}
}

func (m *member) forgetChanges() {
	for owner := range m.changes {
		m.changes[owner] = m.changes[owner][:0]
	}
}

// grouping is the working memory for linking a partition's suspects by edge.
type grouping struct {
	edges []uint64 // of each suspect, or a hash that is as good
	heads []uint32 // open addressing: 1 + the earliest suspect so far with an edge
	links []link
}

type link struct {
	next     uint32 // 1 + the next suspect with the same edge, or 0
	followed uint32 // 1 if there is an earlier one
}

// buildQueues is the first round.
func (r *Runner) buildQueues(id int) {
	m := r.members[id]
	m.forgetChanges()
	for partition := r.team.Next(); partition < len(r.table[0]); partition = r.team.Next() {
		suspects := m.sieve(r.table, partition, r.table.Len(partition))
		r.identify(m, suspects)
		m.link()
		for i, l := range m.links {
			if l.next != 0 && l.followed == 0 {
				r.enqueue(m, suspects, uint32(i))
			}
		}
	}
}

// identify sets m.edges to values that are equal just where the suspects' edges are.
func (r *Runner) identify(m *member, suspects []uint64) {
	m.edges = slices.Grow(m.edges[:0], len(suspects))[:len(suspects)]
	if r.hasher.Exact() {
		for i, tuple := range suspects {
			m.edges[i], _ = r.hasher.Split(tuple)
		}
		return
	}
	const ahead = 64
	for from := 0; from < len(suspects); from += ahead {
		edges := m.edges[from:min(from+ahead, len(suspects))]
		for i := range edges {
			_, position := r.hasher.Split(suspects[from+i])
			edges[i] = uint64(position >> 2 << 1)
		}
		kernel.Prefetch(r.pairs, edges)
		for i, first := range edges {
			four := [4]uint64{2: r.pairs[first], 3: r.pairs[first+1]}
			four[0], four[1] = kernel.Targets(four[2], four[3], r.directed)
			edges[i] = four[suspects[from+i]%4]
		}
	}
}

// link chains the suspects of each edge in order of position.
func (g *grouping) link() {
	size := bits.Len(uint(len(g.edges))) + 2
	g.heads = zeroed(g.heads, 1<<size)
	g.links = zeroed(g.links, len(g.edges))
	edges, heads, links := g.edges, g.heads, g.links
	for i := len(edges) - 1; i >= 0; i-- {
		edge := edges[i]
		at := (edge ^ edge>>32) * 0xd6e8feb86659fd93 >> ((64 - size) & 63)
		for heads[at] != 0 && edges[heads[at]-1] != edge {
			at = (at + 1) & uint64(len(heads)-1)
		}
		if next := heads[at]; next != 0 {
			links[i].next = next
			links[next-1].followed = 1
		}
		heads[at] = uint32(i + 1)
	}
}

// enqueue makes the queue of the edge whose earliest suspect is first.
func (r *Runner) enqueue(m *member, suspects []uint64, first uint32) {
	start := len(m.queues)
	m.queues = append(m.queues, 0)
	for next := first + 1; next != 0; next = m.links[next-1].next {
		_, position := r.hasher.Split(suspects[next-1])
		if isSource(position) {
			// The edge exists until now, so the switches before could not make it.
			for _, earlier := range m.queues[start+1:] {
				r.send(m, change(earlier))
			}
			m.queues = m.queues[:start+1]
		}
		m.queues = append(m.queues, position)
	}
	queue := m.queues[start+1:]
	if len(queue) == 1 {
		m.queues = m.queues[:start]
		return
	}
	m.queues[start] = uint32(len(queue))
	for _, position := range queue[1:] {
		r.send(m, change(position|toggle))
	}
}

// advanceQueues is a later round: every queue whose head is decided moves on.
func (r *Runner) advanceQueues(id int) {
	m := r.members[id]
	m.forgetChanges()
	kept := 0
	for rest := m.queues; len(rest) > 0; {
		queue := rest[1 : 1+rest[0]]
		rest = rest[1+rest[0]:]
		if queue = r.advance(m, queue); len(queue) > 1 {
			m.queues[kept] = uint32(len(queue))
			kept += 1 + copy(m.queues[kept+1:], queue)
		}
	}
	m.queues = m.queues[:kept]
}

// advance returns what is left of a queue.
func (r *Runner) advance(m *member, queue []uint32) []uint32 {
	for ; len(queue) > 1; queue = queue[1:] {
		head := queue[0]
		own, other := r.verdicts[slot(head)], r.verdicts[slot(head)^1]
		if !isSource(head) {
			own &^= waiting // it may have reached the head within this round
		}
		if own|other == waiting {
			return queue
		}
		if legal := own|other == 0; legal != isSource(head) {
			// The head inserted the edge, or failed to erase it. Nothing erases it later.
			for _, position := range queue[1:] {
				r.send(m, change(position))
			}
			return nil
		}
		r.send(m, change(queue[1]|toggle))
	}
	return nil
}
