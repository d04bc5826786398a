package read

import (
	"encoding/binary"
	"math/bits"

	"github.com/switchyard-graphs/switchyard/graph"
)

// readNumberPairs is the fast path for lines of two small whole numbers. It
// stops at any other line and near the text's end, and returns how many it read.
func (b *builder) readNumberPairs(s *scanner) (lines int) {
	text, at, edges := s.text, s.at, b.edges
	limit, other := min(b.sources.smallLimit, b.targets.smallLimit), s.delimiter
	if other == blanks {
		other = '\t'
	}
	for at+40 < len(text) {
		u, middle := digits(text, at)
		v, end := digits(text, middle+1)
		if max(u, v) >= limit || (text[middle] != s.delimiter && text[middle] != other) || text[end] != '\n' {
			break
		}
		edges, at = append(edges, graph.NewEdge(uint32(u), uint32(v))), end+1
	}
	// Noting the labels in a loop of their own keeps cache misses out of the parsing.
	for _, e := range edges[len(b.edges):] {
		b.sources.smallID(uint64(e.Source()))
		b.targets.smallID(uint64(e.Target()))
	}
	lines = len(edges) - len(b.edges)
	b.edges, s.at, s.lines = edges, at, s.lines+lines
	return lines
}

// digits reads up to 16 digits, the first eight of them at once. The value is
// huge if there are none, or if a zero leads.
func digits(text []byte, at int) (value uint64, end int) {
	const ones = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text[at:]) ^ '0'*ones
	count := bits.TrailingZeros64((word+0x76*ones|word)&(0x80*ones)) / 8
	if count == 0 || (byte(word) == 0 && count > 1) {
		return 1 << 63, at
	}
	word <<= (64 - 8*count) & 63
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	value, end = word*(10000<<32+1)>>32, at+count
	for ; count == 8 && end < at+16 && text[end]-'0' <= 9; end++ {
		value = 10*value + uint64(text[end]-'0')
	}
	return value, end
}
