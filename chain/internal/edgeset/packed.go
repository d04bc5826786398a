package edgeset

import (
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// A Packed is a set of edges in a few bytes each, for carrying out a global switch in order.
// See kernel.Packing.
type Packed struct {
	packing kernel.Packing
	words   []uint64
	// spilled holds what does not fit a line, whose last slot is then taken.
	spilled  map[uint32][]uint32
	counts   []byte // of each line, while the set is filled
	places   kernel.Places
	verdicts [kernel.PlacesSize]byte
}

// NewPacked returns an empty set.
func NewPacked(packing kernel.Packing) *Packed {
	return &Packed{packing: packing, words: hugepage.Make[uint64](packing.Bytes() / 8), counts: make([]byte, packing.Bytes()/int(packing.LineBytes())), spilled: map[uint32][]uint32{}}
}

// Load makes the set hold just the given edges.
func (s *Packed) Load(edges []uint64) {
	clear(s.words)
	clear(s.counts)
	clear(s.spilled)
	for pairs := range slices.Chunk(edges, kernel.PlacesSize) {
		p := &s.places
		if s.packing.Places(p, pairs[:len(pairs)&^1]); len(pairs)%2 == 1 {
			p.Lines[2*len(pairs)], p.Remainders[2*len(pairs)] = s.packing.Place(pairs[len(pairs)-1])
		}
		if s.packing.Narrow() {
			fill[uint16](s, len(pairs))
		} else {
			fill[uint32](s, len(pairs))
		}
	}
}

func fill[R kernel.Remainder](s *Packed, edges int) {
	shift := bits.TrailingZeros32(s.packing.LineBytes())
	for i := range edges {
		source := i&^1*2 + 2 + i&1
		at, remainder := s.places.Lines[source], s.places.Remainders[source]
		if line, count := kernel.LineAt[R](s.words, at), &s.counts[at>>shift]; int(*count) < len(line) {
			line[*count] = R(remainder)
			*count++
		} else {
			s.spilled[at] = append(s.spilled[at], remainder)
		}
	}
}

// Switch carries out the switches whose sources are pairs, and returns how many were legal.
func (s *Packed) Switch(pairs []uint64, directed bool) (accepted int) {
	for batch := range slices.Chunk(pairs, kernel.PlacesSize) {
		s.packing.Places(&s.places, batch)
		for k, end := 0, len(batch)/2; k < end; k++ {
			if k = s.packing.Exchange(s.words, s.verdicts[:], &s.places, k, end); k == end {
				break
			} else if s.packing.Narrow() {
				exchangeCrowded[uint16](s, k)
			} else {
				exchangeCrowded[uint32](s, k)
			}
		}
		accepted += kernel.Apply(batch, s.verdicts[:], directed)
	}
	return accepted
}

// exchangeCrowded decides one switch, whose lines may be full.
func exchangeCrowded[R kernel.Remainder](s *Packed, k int) {
	lines, remainders := s.places.Lines[4*k:][:4], s.places.Remainders[4*k:][:4]
	s.verdicts[2*k], s.verdicts[2*k+1] = kernel.Rejected, 0
	for i, r := range remainders[:2] {
		line := kernel.LineAt[R](s.words, lines[i])
		if r == 0 || slices.Contains(line, R(r)) || line[len(line)-1] != 0 && slices.Contains(s.spilled[lines[i]], r) {
			return
		}
	}
	s.verdicts[2*k] = 0
	for i := 2; i < 4; i++ {
		remove[R](s, lines[i], remainders[i])
	}
	for i, r := range remainders[:2] {
		line := kernel.LineAt[R](s.words, lines[i])
		if free := slices.Index(line, 0); free >= 0 {
			line[free] = R(r)
		} else {
			s.spilled[lines[i]] = append(s.spilled[lines[i]], r)
		}
	}
}

// remove fills the gap with what was spilled last, or else from the line's last slot.
func remove[R kernel.Remainder](s *Packed, at, r uint32) {
	line := kernel.LineAt[R](s.words, at)
	slot, end := slices.Index(line, R(r)), &line[len(line)-1]
	var spilled []uint32
	if *end != 0 {
		spilled = s.spilled[at]
	}
	switch last := len(spilled) - 1; {
	case last < 0:
		line[slot] = *end
		*end = 0
		return
	case slot >= 0:
		line[slot] = R(spilled[last])
	default:
		spilled[slices.Index(spilled, r)] = spilled[last]
	}
	if s.spilled[at] = spilled[:len(spilled)-1]; len(spilled) == 1 {
		delete(s.spilled, at)
	}
}
