// Package edgeset is a hash set of edges, by open addressing with linear probing.
package edgeset

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// A Set holds edges other than 0, which is a loop and marks an empty slot.
// It grows when it must, which a Set of the right size never does.
type Set struct {
	slots []uint64
	count int
}

// Words returns the size of a Set for so many edges. While it fits the cache
// it is kept emptier, because mispredicted probes are then the main cost.
func Words(edges int) int { return max(min(8*edges, 1<<20), edges*11/4) + 16 }

// New returns a Set with room for so many edges.
func New(edges int) *Set { return &Set{slots: hugepage.Make[uint64](Words(edges))} }

// Clear removes all edges.
func (s *Set) Clear() {
	clear(s.slots)
	s.count = 0
}

// Home returns the slot at which the search for an edge starts.
func (s *Set) Home(edge uint64) uint64 {
	hi, lo := bits.Mul64(edge, 0x9e3779b97f4a7c15)
	home, _ := bits.Mul64((hi^lo)*0xd6e8feb86659fd93, uint64(len(s.slots)))
	return home
}

// Prefetch starts loading the given slots.
func (s *Set) Prefetch(homes []uint64) { kernel.Prefetch(s.slots, homes) }

func (s *Set) after(slot uint64) uint64 {
	if slot++; slot == uint64(len(s.slots)) {
		return 0
	}
	return slot
}

// find returns the edge's slot, or the empty slot where it belongs.
func (s *Set) find(edge uint64) uint64 {
	slot := s.Home(edge)
	for s.slots[slot] != edge && s.slots[slot] != 0 {
		slot = s.after(slot)
	}
	return slot
}

// Has reports whether the set holds an edge.
func (s *Set) Has(edge uint64) bool { return s.slots[s.find(edge)] != 0 }

// Add inserts an edge, and reports whether it was new.
func (s *Set) Add(edge uint64) bool {
	slot := s.find(edge)
	if s.slots[slot] != 0 {
		return false
	}
	s.slots[slot] = edge
	if s.count++; s.count > len(s.slots)*3/4 {
		s.grow()
	}
	return true
}

func (s *Set) grow() {
	old := s.slots
	*s = *New(s.count)
	for _, edge := range old {
		if edge != 0 {
			s.Add(edge)
		}
	}
}

// Remove deletes an edge that the set holds. It moves later edges of the
// cluster back into the gap, so that no tombstones build up.
func (s *Set) Remove(edge uint64) {
	gap := s.find(edge)
	for slot := s.after(gap); s.slots[slot] != 0; slot = s.after(slot) {
		// Unsigned differences compare the distances around the ring.
		if slot-s.Home(s.slots[slot]) >= slot-gap {
			s.slots[gap], gap = s.slots[slot], slot
		}
	}
	s.slots[gap] = 0
	s.count--
}

// Shards is a set in independent parts, for threads to work on side by side.
type Shards []*Set

// NewShards returns a set in so many parts, with room for so many edges in all.
func NewShards(parts, edges int) Shards {
	shards := make(Shards, parts)
	for i := range shards {
		shards[i] = &Set{slots: hugepage.Make[uint64](Words(edges)/parts + 16)}
	}
	return shards
}

// Of returns the number of the part in which an edge belongs.
func (s Shards) Of(edge uint64) int {
	part, _ := bits.Mul64(edge*0xca5a826395121157, uint64(len(s)))
	return int(part)
}
