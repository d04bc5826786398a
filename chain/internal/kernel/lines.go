package kernel

import "math/bits"

// A Line is a cache line of a hash set of edges. The edge 0, a loop, marks an empty slot.
type Line = [8]uint64

// Home returns the line, of so many, in which an edge belongs.
func Home(edge uint64, lines int) int {
	x := uint32(edge>>32)*0x9e3779b1 + uint32(edge)*0x85ebca77
	return int(uint64((x^x>>15)*0xc2b2ae3d) * uint64(lines) >> 32)
}

// Holding returns a bit for each slot of a line that holds an edge.
func Holding(l *Line, edge uint64) uint64 {
	return Bit(l[0] == edge) | Bit(l[1] == edge)<<1 | Bit(l[2] == edge)<<2 | Bit(l[3] == edge)<<3 |
		Bit(l[4] == edge)<<4 | Bit(l[5] == edge)<<5 | Bit(l[6] == edge)<<6 | Bit(l[7] == edge)<<7
}

// SwitchAhead is the spare capacity that Switch needs in positions, where it reads what to prefetch.
const SwitchAhead = 32

// Switch carries out switches in order on a hash set, the k-th between the
// edges at positions[2k] and positions[2k+1]. It returns how many positions it
// has used, and how many switches it has accepted. It stops before a switch
// that touches a full line, since edges may have moved on from there, or whose
// targets share a line.
//
// All positions must be within edges, those in the spare capacity too.
func Switch(words, edges, positions []uint64, directed bool) (done, accepted int) {
	_ = positions[:len(positions)+SwitchAhead]
	if done, accepted, ok := switchFast(words, edges, positions, directed); ok {
		return done, accepted
	}
	return switchOnLines(words, edges, positions, directed)
}

func switchOnLines(words, edges, positions []uint64, directed bool) (done, accepted int) {
	line := func(edge uint64) *Line { return (*Line)(words[8*Home(edge, len(words)/8):]) }
	for ; done+1 < len(positions); done += 2 {
		a, b := &edges[positions[done]], &edges[positions[done+1]]
		c, d := Targets(*a, *b, directed)
		lineA, lineB, lineC, lineD := line(*a), line(*b), line(c), line(d)
		if IsLoop(c) || IsLoop(d) || Holding(lineC, c)|Holding(lineD, d) != 0 {
			continue
		}
		freeC, freeD := Holding(lineC, 0), Holding(lineD, 0)
		if freeC == 0 || freeD == 0 || lineC == lineD || Holding(lineA, 0) == 0 || Holding(lineB, 0) == 0 {
			break
		}
		lineA[bits.TrailingZeros64(Holding(lineA, *a))], lineB[bits.TrailingZeros64(Holding(lineB, *b))] = 0, 0
		lineC[bits.TrailingZeros64(freeC)], lineD[bits.TrailingZeros64(freeD)] = c, d
		*a, *b = c, d
		accepted++
	}
	return done, accepted
}
