package superstep

import (
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// The bits of the verdict on a target.
const (
	rejected = kernel.Rejected // it is a loop, or its edge exists
	waiting  = 2               // it depends on an earlier switch
)

// A switch's two verdicts, joined by or, are its status: s_k in Algorithm 1.
const (
	legal         = 0
	illegal       = rejected
	undecided     = waiting
	illegalAnyway = rejected | waiting
	statuses      = 4
)

// A change is twice a verdict's position, plus 1 to toggle waiting or 0 to reject.
// A target's wait is toggled on when it is linked, and off if its edge proves absent.
type change = uint32

func changeOf(target event, toggles uint32) change { return uint32(target) | toggles }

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
		// owner = the switch's first position * members / positions
		owner := uint64(2*event(c).switchNumber()) * r.ownerScale >> 32
		m.outbox[owner] = append(m.outbox[owner], c)
	}
}

// makeChanges follows the barrier that ends a round.
func (r *Runner) makeChanges(owner int) {
	verdicts := r.verdicts
	for _, m := range r.members {
		for changes := range slices.Chunk(m.outbox[owner], 256) {
			kernel.Claim(verdicts, changes)
			for _, c := range changes {
				// if it toggles { verdict ^= waiting } else { verdict |= rejected }
				position, toggles, rejects := c>>1, byte(c&1), byte(^c&1)
				verdicts[position] = verdicts[position] ^ toggles*waiting | rejects*rejected
			}
		}
	}
}
