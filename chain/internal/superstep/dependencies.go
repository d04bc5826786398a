package superstep

import (
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// On a skewed graph a third of the switches come through here, and nothing about
// them can be predicted. The loops therefore compute where they could branch.

// waiting marks the verdict on a target that depends on an earlier switch.
// A switch is illegal if either verdict has kernel.Rejected, or else undecided
// if either has waiting, or else legal.
const waiting = 2

// An event is a source or target: twice its position, plus 1 for a source.
type event = uint32

// A dependency ties a target to the last event before it with the same edge.
// After a source that is the paper's erase dependency, and after a target its
// insert dependency.
type dependency struct {
	target uint32 // its position
	after  event
	// prior is the dependency of that event, or 0 if it has none.
	prior uint32
}

// Whether a target's edge exists when its switch has its turn.
const (
	absent = iota
	present
	unknown
)

// dependencies are those in the partitions that one member has sifted.
type dependencies struct {
	list    []dependency // list[0] is a placeholder
	exists  []byte       // parallel to list; exists[0] is absent
	pending []uint32     // the dependencies that are unknown, in order
	changes []change

	// Working memory for one partition.
	suspects []link
	latest   []link // open addressing: the latest event with each edge
}

// A link is what an event hands on to the next target with its edge.
type link struct {
	edge       uint64 // never 0; equal just where the edges are
	event      event
	dependency uint32
}

// A change is twice a verdict's position, plus 1 to toggle waiting or 0 to reject.
type change = uint32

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

// identify turns a partition's tuples into d.suspects.
func (r *Runner) identify(d *dependencies, tuples []uint64, sources int) {
	d.suspects = resized(d.suspects, len(tuples))
	suspects := d.suspects
	for i, tuple := range tuples {
		remainder, position := r.hasher.Split(tuple)
		suspects[i] = link{edge: remainder + 1, event: position<<1 | uint32(kernel.Bit(i < sources))}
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

// link finds the dependencies among one partition's suspects.
func (d *dependencies) link(sources int) {
	size := bits.Len(uint(2 * len(d.suspects)))
	d.latest = zeroed(d.latest, 1<<size)
	latest := d.latest
	find := func(edge uint64) *link {
		at := (edge ^ edge>>32) * 0xd6e8feb86659fd93 >> 1 >> ((63 - size) & 63)
		for kernel.Bit(latest[at].edge != 0)&kernel.Bit(latest[at].edge != edge) != 0 {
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
		// An edge that is the source of this switch or a later one still exists.
		seen := uint32(kernel.Bit(before.edge != 0))
		early := before.event & uint32(kernel.Bit(target.event>>2 <= before.event>>2))
		waits := seen &^ early
		*slot = link{target.edge, target.event ^ (target.event^before.event)&-early, listed & -waits}
		changes[changed] = target.event | waits
		list[listed] = dependency{target.event >> 1, before.event, before.dependency}
		changed += seen
		listed += waits
	}
	d.list, d.changes = list[:listed], changes[:changed]
}

// existsAfter tells whether an edge exists after an event. Its indices are
// whether the edge exists before the event (absent, for a source), whether the
// event is a source, and the two verdicts of its switch, combined.
var existsAfter = [4][2][4]byte{
	absent: {
		{present, absent, unknown, absent},  // a legal switch inserts its target
		{absent, present, unknown, present}, // and erases its source
	},
	present: {{present, present, present, present}}, // a superstep erases an edge at most once
	unknown: {{unknown, unknown, unknown, unknown}},
}

// resolveDependencies is a later round. It settles the targets that wait only for decided switches.
func (r *Runner) resolveDependencies(id int) {
	m := r.members[id]
	m.changes = resized(m.changes, len(m.pending))
	verdicts, list, exists, pending, changes := r.verdicts, m.list, m.exists, m.pending, m.changes
	// Fetching the verdicts in a loop of their own lets the cache misses overlap.
	for i, index := range pending {
		after := list[index].after
		// A target's own wait is known here, from its prior, before it is posted.
		changes[i] = uint32(verdicts[after>>1]&(kernel.Rejected|byte(after&1)*waiting) | verdicts[after>>1^1])
	}
	var kept, changed uint64
	for i, index := range pending {
		d := list[index]
		now := existsAfter[exists[d.prior]%4][d.after%2][changes[i]%4]
		exists[index] = now
		pending[kept], changes[changed] = index, d.target<<1|uint32(now^present)
		kept += uint64(now / unknown)
		changed += uint64(1 - now/unknown)
	}
	m.pending, m.changes = pending[:kept], changes[:changed]
	r.send(m)
}

// send sorts a member's changes by the member that owns the verdict.
func (r *Runner) send(m *member) {
	if len(m.outbox) == 1 {
		m.outbox[0] = m.changes
		return
	}
	for owner := range m.outbox {
		m.outbox[owner] = m.outbox[owner][:0]
	}
	for _, c := range m.changes {
		owner := uint64(c>>2<<1) * r.ownerScale >> 32
		m.outbox[owner] = append(m.outbox[owner], c)
	}
}

func (r *Runner) makeChanges(owner int) {
	verdicts := r.verdicts
	for _, m := range r.members {
		for changes := range slices.Chunk(m.outbox[owner], 256) {
			kernel.Claim(verdicts, changes)
			for _, c := range changes {
				verdicts[c>>1] = verdicts[c>>1] ^ byte(c&1)*waiting | byte(^c&1)*kernel.Rejected
			}
		}
	}
}
