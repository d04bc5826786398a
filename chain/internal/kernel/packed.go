package kernel

import (
	"math/bits"
	"slices"
	"unsafe"
)

// A Packing places edges in an exact set that takes 2 or 4 bytes for each.
//
// An edge is split into a quotient and a remainder. The two choose a line of
// 16 slots, in such a way that the line and the remainder tell the quotient, so the line
// keeps only the remainder. An empty slot is 0, and a line whose last slot is empty holds all that belongs in it.
type Packing struct {
	// The assembly reads these fields by offset.
	stride, offset uint32 // as in a Grid, but for an undirected one the offset is its last cell
	shift          uint32 // makes a wide packing's quotient of a source
	step, lines    uint32
	multiplier     uint32

	directed bool
	narrow   bool // a remainder has 16 bits, and not 32
}

// A line has so many slots, and holds so many edges on average. About one in 2,000 is then full.
const slots, load = 16, 6

// NewPacking returns the smaller packing for so many edges, whose sources are
// below rows. It fails if the nodes are too many for either.
func NewPacking(grid Grid, rows, edges int) (p Packing, ok bool) {
	cells, nodeBits := uint64(rows)*uint64(grid.Stride), uint32(bits.Len32(grid.Stride+grid.Offset))
	lines := max(uint64(edges/load), 64)
	if cells < 1<<32-1<<17 {
		p = Packing{stride: grid.Stride, offset: grid.Offset, directed: grid.Directed, narrow: true, multiplier: golden * 0xffff0001 % (1 << 32)}
		if !grid.Directed {
			p.offset, cells = grid.last(), cells/2+1
		}
		if p.spread(cells/narrowRemainders+1, lines) && uint64(p.lines) <= 2*lines {
			return p, true
		}
	}
	p = Packing{stride: 1 << nodeBits, shift: 31 - nodeBits, multiplier: golden, directed: grid.Directed}
	return p, nodeBits < 31 && p.spread(uint64(rows)>>p.shift+1, lines) && uint64(p.lines) <= 2*lines
}

// spread takes at least so many lines, and enough for a step between quotients to pass a whole one.
func (p *Packing) spread(quotients, lines uint64) bool {
	step := (1<<32 - 1) / quotients
	lines = max(lines, 1<<32/step+1)
	p.step, p.lines = uint32(step), uint32(lines)
	return lines < 1<<24
}

// Bytes returns the size of the set.
func (p *Packing) Bytes() int { return int(p.lines * p.LineBytes()) }

// LineBytes returns the size of a line.
func (p *Packing) LineBytes() uint32 { return 4 * slots >> Bit(p.narrow) }

// Narrow reports whether a remainder is a uint16, and not a uint32.
func (p *Packing) Narrow() bool { return p.narrow }

const (
	narrowRemainders = 1<<16 - 1
	golden           = 0x9e3779b1 // a narrow multiplier also undoes the doubling of the remainder
)

// Place returns where an edge's line starts, in bytes, and its remainder. That is
// 0 for a loop, which so seems to be in the set. A narrow one is in both halves of the word.
func (p *Packing) Place(edge uint64) (line, remainder uint32) {
	cell := uint32(edge>>32)*p.stride + uint32(edge)
	quotient, remainder := uint32(edge>>32)>>p.shift, cell|1<<31
	if p.narrow {
		if p.directed {
			cell -= p.offset
		} else {
			cell = min(cell, p.offset-cell)
		}
		quotient, remainder = cell/narrowRemainders, (cell%narrowRemainders+1)*0x10001
	}
	line = uint32(uint64(remainder*p.multiplier+quotient*p.step)*uint64(p.lines)>>32) * p.LineBytes()
	if IsLoop(edge) {
		remainder = 0
	}
	return line, remainder
}

// Places hold four lines and four remainders for each of some switches: its targets', then its sources'.
type Places struct {
	// The assembly reads these fields by offset, and prefetches from beyond the switches.
	Lines      [2*PlacesSize + 128]uint32
	Remainders [2 * PlacesSize]uint32
}

// PlacesSize is the most edges in Places.
const PlacesSize = 1024

// Places fills places from pairs.
func (p *Packing) Places(places *Places, pairs []uint64) {
	_ = places.Remainders[:2*len(pairs)]
	for i := placesFast(p, places, pairs); i+1 < len(pairs); i += 2 {
		c, d := Targets(pairs[i], pairs[i+1], p.directed)
		for k, edge := range [...]uint64{c, d, pairs[i], pairs[i+1]} {
			places.Lines[2*i+k], places.Remainders[2*i+k] = p.Place(edge)
		}
	}
}

// A Remainder is a slot of a narrow or of a wide set.
type Remainder interface{ uint16 | uint32 }

// LineAt returns the line that starts at a byte of a set.
func LineAt[R Remainder](set []uint64, start uint32) []R {
	words := set[start/8:][:slots*unsafe.Sizeof(R(0))/8]
	return (*[slots]R)(unsafe.Pointer(&words[0]))[:]
}

// Exchange decides switches in order, from the given one to just before end, and
// changes the set for those that are legal. It returns the switch at which it has
// stopped: one that touches a line whose last slot is taken, or whose targets share a line.
func (p *Packing) Exchange(set []uint64, verdicts []byte, places *Places, from, end int) int {
	_, _, _ = set[p.Bytes()/8-1], verdicts[:2*end], places.Remainders[:4*end]
	if stop, ok := exchangeFast(p, set, verdicts, places, from, end); ok {
		return stop
	} else if p.narrow {
		return exchange[uint16](set, verdicts, places, from, end)
	}
	return exchange[uint32](set, verdicts, places, from, end)
}

func exchange[R Remainder](set []uint64, verdicts []byte, places *Places, k, end int) int {
	for ; k < end; k++ {
		var lines [4][]R
		var remainders [4]R
		for i := range lines {
			lines[i], remainders[i] = LineAt[R](set, places.Lines[4*k+i]), R(places.Remainders[4*k+i])
			if lines[i][len(lines[i])-1] != 0 || places.Lines[4*k] == places.Lines[4*k+1] {
				return k
			}
		}
		exists := slices.Contains(lines[0], remainders[0]) || slices.Contains(lines[1], remainders[1])
		if verdicts[2*k], verdicts[2*k+1] = byte(Bit(exists)), 0; exists {
			continue
		}
		for i, line := range lines[:2] {
			line[slices.Index(line, 0)] = remainders[i]
		}
		for i, line := range lines[2:] {
			if at := slices.Index(line, remainders[2+i]); at >= 0 {
				line[at] = 0
			}
		}
	}
	return end
}
