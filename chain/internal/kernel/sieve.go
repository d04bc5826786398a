package kernel

import (
	"math/bits"
	"math/rand/v2"
)

// A Hasher turns switches into the tuples of the dependency table.
//
// Switch k has four tuples, at positions 4k and 4k+1 for its targets and 4k+2
// and 4k+3 for its sources. A tuple holds its position in the low bits. The
// leading bits of the edge's hash choose a partition, and as many of the
// following bits as there is room for fill the top of the tuple.
type Hasher struct {
	// The assembly reads these fields by offset.
	source, target uint64 // the hash is a node times each of these, summed
	partitionBits  uint64
	positionMask   uint64

	directed bool
	exact    bool
}

// NewHasher returns a Hasher for up to the given number of edges, whose nodes
// fit nodeBits, and 1<<partitionBits partitions.
func NewHasher(nodeBits, partitionBits uint, edges int, directed bool) Hasher {
	// Multiplying by an odd number permutes the keys of 2*nodeBits bits.
	const golden = 0x9e3779b97f4a7c15
	unused := 64 - 2*nodeBits
	multiplier := (uint64(golden)>>unused | 1) << unused
	positionBits := uint(bits.Len(uint(2*edges - 1)))
	return Hasher{
		source: multiplier << nodeBits, target: multiplier,
		partitionBits: uint64(partitionBits), positionMask: 1<<positionBits - 1,
		directed: directed, exact: positionBits <= unused+partitionBits,
	}
}

// Exact reports whether tuples hold the whole hash, so that two tuples of one
// partition have the same remainder only if they have the same edge.
func (h *Hasher) Exact() bool { return h.exact }

// Split returns a tuple's share of the hash, in place, and its position.
func (h *Hasher) Split(tuple uint64) (remainder uint64, position uint32) {
	return tuple &^ h.positionMask, uint32(tuple & h.positionMask)
}

// Tuples writes two tuples, two keys for Scatter and one verdict for each edge
// of pairs, whose first switch has the given number. A verdict is Rejected for
// a loop and otherwise zero.
func (h *Hasher) Tuples(tuples []uint64, keys []uint32, verdicts []byte, pairs []uint64, first int) {
	tuples, keys, verdicts = tuples[:2*len(pairs)], keys[:2*len(pairs)], verdicts[:len(pairs)]
	done := tuplesFast(h, tuples, keys, verdicts, pairs, first)
	h.tuples(tuples[2*done:], keys[2*done:], verdicts[done:], pairs[done:], first+done/2)
}

func (h *Hasher) tuples(tuples []uint64, keys []uint32, verdicts []byte, pairs []uint64, first int) {
	put := func(at int, edge uint64) {
		hash := edge>>32*h.source + uint64(uint32(edge))*h.target
		keys[at] = uint32(hash >> 32)
		tuples[at] = hash<<(h.partitionBits&63)&^h.positionMask | uint64(4*first+at)
	}
	for i := 0; i+1 < len(pairs); i += 2 {
		c, d := Targets(pairs[i], pairs[i+1], h.directed)
		verdicts[i], verdicts[i+1] = byte(bit(IsLoop(c))), byte(bit(IsLoop(d)))
		put(2*i, c)
		put(2*i+1, d)
		put(2*i+2, pairs[i])
		put(2*i+3, pairs[i+1])
	}
}

const patternBits = 10

// patterns are the sets of four bits that stand for a tuple within its word of
// a Bloom filter. They affect only how many false alarms there are.
var patterns = func() (table [1 << patternBits]uint64) {
	source := rand.NewPCG(1, 2)
	for i := range table {
		for bits.OnesCount64(table[i]) < 4 {
			table[i] |= 1 << (source.Uint64() >> 58)
		}
	}
	return table
}()

// MaxFilterWords keeps a filter's hash bits clear of a tuple's position.
const MaxFilterWords = 1 << (32 - patternBits)

// Repeats adds tuples to a blocked Bloom filter and copies to out those that
// it seemed to hold already. It returns their number. The filter's length
// must be a power of two, from 2 to MaxFilterWords.
func Repeats(out, filter, tuples []uint64) int {
	out, shift := out[:len(tuples)], wordShift(filter)
	done, found := repeatsFast(out, filter, tuples, shift)
	return found + repeats(out[found:], filter, tuples[done:], shift)
}

func repeats(out, filter, tuples []uint64, shift uint) (found int) {
	for _, tuple := range tuples {
		hash := tuple >> ((shift - patternBits) & 63)
		word, pattern := &filter[hash>>patternBits], patterns[hash%(1<<patternBits)]
		out[found] = tuple
		found += int(bit(pattern&^*word == 0))
		*word |= pattern
	}
	return found
}

// Mark sets the bit that stands for each tuple. The bitmap's length is
// restricted as a filter's is.
func Mark(bitmap, tuples []uint64) {
	shift := (wordShift(bitmap) - 6) & 63
	for _, tuple := range tuples {
		bitmap[tuple>>shift>>6] |= 1 << (tuple >> shift & 63)
	}
}

// Marked copies to out the tuples whose bit is set, and returns their number.
func Marked(out, bitmap, tuples []uint64) int {
	out, shift := out[:len(tuples)], wordShift(bitmap)
	done, found := markedFast(out, bitmap, tuples, shift)
	return found + marked(out[found:], bitmap, tuples[done:], shift)
}

func marked(out, bitmap, tuples []uint64, shift uint) (found int) {
	for _, tuple := range tuples {
		hash := tuple >> ((shift - 6) & 63)
		out[found] = tuple
		found += int(bitmap[hash>>6] >> (hash & 63) & 1)
	}
	return found
}

// wordShift returns the shift that turns a tuple into an index of words.
func wordShift(words []uint64) uint { return uint(65 - bits.Len(uint(len(words)))) }
