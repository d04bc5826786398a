// Package edgeset is a hash set of edges, by linear probing over cache lines.
//
// An edge goes into the first line from its home that has an empty slot. Lines
// are a third full on average, so nearly every search ends at home.
package edgeset

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

const lineWords = len(kernel.Line{})

// A Set holds edges other than 0. It grows when it must, which a Set of the right size never does.
type Set struct {
	words []uint64
	count int
}

// New returns a Set with room for so many edges. A small one is made emptier,
// since the cache holds it anyway.
func New(edges int) *Set {
	lines := max(edges*4/11, min(edges, 1<<12)) + 4
	return &Set{words: hugepage.Make[uint64](lines * lineWords)}
}

// Clear removes all edges.
func (s *Set) Clear() {
	clear(s.words)
	s.count = 0
}

// Home returns the word at which the search for an edge starts.
func (s *Set) Home(edge uint64) uint64 {
	return uint64(lineWords * kernel.Home(edge, len(s.words)/lineWords))
}

// Prefetch starts loading the given homes.
func (s *Set) Prefetch(homes []uint64) { kernel.Prefetch(s.words, homes) }

func (s *Set) holding(line, edge uint64) uint64 {
	return kernel.Holding((*kernel.Line)(s.words[line:]), edge)
}

func (s *Set) after(line uint64) uint64 {
	if line += uint64(lineWords); line == uint64(len(s.words)) {
		return 0
	}
	return line
}

// find returns the first slot from a line on that holds an edge. There must be one.
func (s *Set) find(line, edge uint64) (slot uint64) {
	for ; ; line = s.after(line) {
		if found := s.holding(line, edge); found != 0 {
			return line + uint64(bits.TrailingZeros64(found))
		}
	}
}

// Has reports whether the set holds an edge.
func (s *Set) Has(edge uint64) bool {
	for line := s.Home(edge); ; line = s.after(line) {
		if found := s.holding(line, edge) != 0; found || s.holding(line, 0) != 0 {
			return found
		}
	}
}

// Add inserts an edge that the set does not hold.
func (s *Set) Add(edge uint64) {
	s.words[s.find(s.Home(edge), 0)] = edge
	if s.count++; s.count > len(s.words)*3/4 {
		old := s.words
		*s = *New(s.count)
		for _, edge := range old {
			if edge != 0 {
				s.Add(edge)
			}
		}
	}
}

// Remove deletes an edge that the set holds. If that opens a full line, an edge
// that had to pass the line moves back into it, so no tombstones build up.
func (s *Set) Remove(edge uint64) {
	gap := s.find(s.Home(edge), edge)
	line := gap &^ uint64(lineWords-1)
	for full := s.holding(line, 0) == 0; full; {
		line = s.after(line)
		full = s.holding(line, 0) == 0
		for i, other := range s.words[line:][:lineWords] {
			// Unsigned differences compare the distances around the ring.
			if other != 0 && line-s.Home(other) >= line-gap&^uint64(lineWords-1) {
				s.words[gap], gap = other, line+uint64(i)
				break
			}
		}
	}
	s.words[gap] = 0
	s.count--
}

// Switch carries out switches of Definition 1 in order, the k-th between the
// edges at positions[2k] and positions[2k+1], and returns how many it accepted.
// The positions must have spare capacity as for kernel.Switch.
func (s *Set) Switch(edges, positions []uint64, directed bool) (accepted int) {
	for {
		done, legal := kernel.Switch(s.words, edges, positions, directed)
		if accepted += legal; done == len(positions) {
			return accepted
		}
		a, b := &edges[positions[done]], &edges[positions[done+1]]
		if c, d := kernel.Targets(*a, *b, directed); !s.Has(c) && !s.Has(d) {
			s.Remove(*a)
			s.Remove(*b)
			s.Add(c)
			s.Add(d)
			*a, *b = c, d
			accepted++
		}
		positions = positions[done+2:]
	}
}

// Shards is a set in independent parts, for threads to work on side by side.
type Shards []*Set

// NewShards returns a set in so many parts, with room for so many edges in all.
func NewShards(parts, edges int) Shards {
	shards := make(Shards, parts)
	for i := range shards {
		shards[i] = New(edges / parts)
	}
	return shards
}

// Of returns the number of the part in which an edge belongs.
func (s Shards) Of(edge uint64) int {
	part, _ := bits.Mul64(edge*0xca5a826395121157, uint64(len(s)))
	return int(part)
}
