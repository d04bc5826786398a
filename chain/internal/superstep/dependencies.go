package superstep

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// This file is the while loop of Algorithm 1. Switch k has the positions 2k and
// 2k+1, each with a source, a target and a verdict on that target.
//
//	in the paper                                here
//	T.lookup(e, erase), lookup_min(e, insert)   link: the last event before the target, with its edge
//	k < p, so s_k is illegal                    link: stillThere
//	s_p is illegal, or s_q is legal             resolveDependencies: the edge is present
//	s_p or s_q is undecided                     resolveDependencies: it is unknown
//	D, the delayed switches                     pending
//	T.update                                    send and makeChanges, in verdicts.go
//
// On a skewed graph a third of the switches come through here, and nothing about
// them can be predicted. The loops therefore compute where they could branch, and
// a comment above each such step gives its plain form.

// An event is a source or a target: twice its position, plus 1 for a source.
type event uint32

func eventAt(position, isSource uint32) event { return event(position<<1 | isSource) }

func (e event) isSource() uint32     { return uint32(e & 1) }
func (e event) position() uint32     { return uint32(e >> 1) }
func (e event) switchNumber() uint32 { return uint32(e >> 2) }

// A dependency ties a target to the last event before it with the same edge.
// After a source that is the paper's erase dependency, and after a target its
// insert dependency.
type dependency struct {
	target uint32 // its position
	after  event
	// prior is the dependency of that event, or 0 if it has none.
	prior uint32
}

// A presence is whether an edge exists at some point of the superstep.
type presence byte

const (
	absent presence = iota
	present
	unknown // it depends on a switch that is undecided
)

// dependencies are those in the partitions that one member has sifted.
type dependencies struct {
	list    []dependency // list[0] is a placeholder
	exists  []presence   // of each one's edge when its switch has its turn; exists[0] is absent
	pending []uint32     // the dependencies that are unknown, in order
	changes []change

	// Working memory for one partition.
	suspects []link
	latest   []link // open addressing: the latest event with each edge
}

// A link is what an event hands on to the next target with its edge.
type link struct {
	edge       uint64 // equal just where the edges are, and never noEdge
	event      event
	dependency uint32
}

const noEdge = 0

// bit returns 1 for true. Its negation is a mask of all ones.
func bit(condition bool) uint32 { return uint32(kernel.Bit(condition)) }

// findDependencies is the first round. It leaves the switches without dependencies decided.
func (r *Runner) findDependencies(id int) {
	m := r.members[id]
	m.list, m.changes = zeroed(m.list, 1), m.changes[:0]
	for partition := r.team.Next(); partition < r.partitions; partition = r.team.Next() {
		suspects, sources := m.sift(r.sources, r.targets, partition)
		r.identify(&m.dependencies, suspects, sources)
		m.link(sources)
	}
	m.exists, m.pending = zeroed(m.exists, len(m.list)), resized(m.pending, len(m.list)-1)
	for i := range m.pending {
		m.pending[i] = uint32(i + 1)
	}
	r.send(m)
}

// identify turns a partition's tuples into d.suspects. Where a tuple holds only
// part of its edge's hash, the edge itself is fetched.
func (r *Runner) identify(d *dependencies, tuples []uint64, sources int) {
	d.suspects = resized(d.suspects, len(tuples))
	suspects := d.suspects
	for i, tuple := range tuples {
		remainder, position := r.hasher.Split(tuple)
		suspects[i] = link{edge: remainder + 1, event: eventAt(position, bit(i < sources))}
		tuples[i] = uint64(position)
	}
	if r.hasher.Exact() {
		return
	}
	const ahead = 128
	for from := 0; from < len(tuples); from += ahead {
		positions := tuples[from:min(from+ahead, len(tuples))]
		kernel.Prefetch(r.pairs, positions)
		for i, position := range positions {
			pair := [2]uint64(r.pairs[position&^1:])
			if from+i >= sources {
				pair[0], pair[1] = kernel.Targets(pair[0], pair[1], r.directed)
			}
			suspects[from+i].edge = pair[position%2] + 1
		}
	}
}

// link finds the dependencies among one partition's suspects, whose targets are in order.
func (d *dependencies) link(sources int) {
	size := bits.Len(uint(2 * len(d.suspects)))
	d.latest = zeroed(d.latest, 1<<size)
	latest := d.latest
	find := func(edge uint64) *link {
		at := (edge ^ edge>>32) * 0xd6e8feb86659fd93 >> 1 >> ((63 - size) & 63) // the hash's top size bits
		// for the slot is taken && by another edge
		for kernel.Bit(latest[at].edge != noEdge)&kernel.Bit(latest[at].edge != edge) != 0 {
			at = (at + 1) & uint64(len(latest)-1)
		}
		return &latest[at]
	}
	for _, source := range d.suspects[:sources] {
		*find(source.edge) = source
	}
	targets := d.suspects[sources:]
	listed, changed := uint32(len(d.list)), uint32(len(d.changes))
	d.list, d.changes = resized(d.list, len(d.list)+len(targets)), resized(d.changes, len(d.changes)+len(targets))
	list, changes := d.list, d.changes
	for _, target := range targets {
		slot := find(target.edge)
		before := *slot
		// A target is the first event with its edge; or its edge is still there, as
		// the source of this switch or a later one; or it waits for an earlier switch.
		seen := bit(before.edge != noEdge)
		stillThere := before.event.isSource() & bit(target.event.switchNumber() <= before.event.switchNumber())
		waits := seen &^ stillThere

		// if stillThere { keep the source as the latest event } else { the target is }
		// if waits { hand on its dependency } else { hand on none }
		keepSource, hasDependency := event(-stillThere), -waits
		*slot = link{target.edge, target.event ^ (target.event^before.event)&keepSource, listed & hasDependency}

		// if waits { append toggle(target) to changes } else if seen { append reject(target) }
		changes[changed] = changeOf(target.event, waits)
		changed += seen

		// if waits { append the dependency to list }
		list[listed] = dependency{target.event.position(), before.event, before.dependency}
		listed += waits
	}
	d.list, d.changes = list[:listed], changes[:changed]
}

// existsAfter tells whether an edge exists after an event. Its indices are
// whether the edge exists before the event (absent, for a source), whether the
// event is a source, and the status of its switch.
var existsAfter = [4][2][statuses]presence{
	absent: {
		{legal: present, illegal: absent, undecided: unknown, illegalAnyway: absent},  // a switch inserts its target
		{legal: absent, illegal: present, undecided: unknown, illegalAnyway: present}, // and erases its source
	},
	present: {{present, present, present, present}}, // a superstep erases an edge at most once
	unknown: {{unknown, unknown, unknown, unknown}},
}

// resolveDependencies is a later round. It settles the targets that wait only for decided switches.
func (r *Runner) resolveDependencies(id int) {
	m := r.members[id]
	m.changes = resized(m.changes, len(m.pending))
	verdicts, list, exists, pending, changes := r.verdicts, m.list, m.exists, m.pending, m.changes
	// Fetching the statuses in a loop of their own lets the cache misses overlap.
	// They borrow changes, which the next loop overwrites no faster than it reads.
	status := changes
	for i, index := range pending {
		after := list[index].after
		// A target's own wait is known here, from its prior, before it is posted. So:
		// if after is a source { heed its whole verdict } else { heed only a rejection }
		heeded := rejected | byte(after.isSource())*waiting
		status[i] = uint32(verdicts[after.position()]&heeded | verdicts[after.position()^1])
	}
	var kept, changed uint64
	for i, index := range pending {
		d := list[index]
		now := existsAfter[exists[d.prior]%4][d.after.isSource()][status[i]%statuses] // the remainders spare bounds checks
		exists[index] = now

		// if now == unknown { keep it pending }
		// if now == present { append reject(target) to changes }
		// if now == absent  { append toggle(target), which ends its wait }
		isUnknown, isAbsent := uint64(now/unknown), uint32(now^present)
		pending[kept], changes[changed] = index, changeOf(eventAt(d.target, 0), isAbsent)
		kept += isUnknown
		changed += 1 - isUnknown
	}
	m.pending, m.changes = pending[:kept], changes[:changed]
	r.send(m)
}
