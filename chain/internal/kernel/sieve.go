package kernel

import (
	"math/bits"
	"math/rand/v2"
)

// A Hasher turns edges into the tuples of the dependency table.
//
// A tuple holds in its low bits the position, in the array of pairs, of the
// source or target that it stands for. The leading bits of the edge's hash
// choose a partition, and as many of the following bits as there is room for
// fill the top of the tuple.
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
	positionBits := uint(bits.Len(uint(edges - 1)))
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

// A Block holds the tuples of some switches, and their keys for Scatter.
type Block struct {
	// The assembly writes these fields by offset.
	Sources, Targets       [BlockSize]uint64
	SourceKeys, TargetKeys [BlockSize]uint32
}

// BlockSize is the most edges in a Block.
const BlockSize = 512

// Tuples fills a block from pairs, whose first edge has the given position.
// It sets each verdict to Rejected for a loop, and otherwise to zero.
func (h *Hasher) Tuples(block *Block, verdicts []byte, pairs []uint64, first int) {
	verdicts, _ = verdicts[:len(pairs)], block.Sources[:len(pairs)]
	h.tuples(block, verdicts, pairs, first, tuplesFast(h, block, verdicts, pairs, first))
}

func (h *Hasher) tuples(block *Block, verdicts []byte, pairs []uint64, first, from int) {
	tuple := func(edge uint64, i int) (uint64, uint32) {
		hash := edge>>32*h.source + uint64(uint32(edge))*h.target
		return hash<<(h.partitionBits&63)&^h.positionMask | uint64(first+i), uint32(hash >> 32)
	}
	for i := from; i+1 < len(pairs); i += 2 {
		c, d := Targets(pairs[i], pairs[i+1], h.directed)
		verdicts[i], verdicts[i+1] = byte(Bit(IsLoop(c))), byte(Bit(IsLoop(d)))
		block.Sources[i], block.SourceKeys[i] = tuple(pairs[i], i)
		block.Sources[i+1], block.SourceKeys[i+1] = tuple(pairs[i+1], i+1)
		block.Targets[i], block.TargetKeys[i] = tuple(c, i)
		block.Targets[i+1], block.TargetKeys[i+1] = tuple(d, i+1)
	}
}

const patternBits = 10

// patterns are the sets of four bits that stand for a tuple within its word of
// a Bloom filter. They affect only how many false alarms there are. All are
// rotations of the first 16, so that vector code can work them out.
var patterns = func() (table [1 << patternBits]uint64) {
	source := rand.NewPCG(1, 2)
	for i := range table {
		for i < 16 && bits.OnesCount64(table[i]) < 4 {
			table[i] |= 1 << (source.Uint64() >> 58)
		}
		table[i] = bits.RotateLeft64(table[i%16], i/16)
	}
	return table
}()

// MaxFilterWords keeps a filter's hash bits clear of a tuple's position.
const MaxFilterWords = 1 << (32 - patternBits)

// Repeats adds tuples to a blocked Bloom filter, whose length must be a power of
// two from 2 to MaxFilterWords. It copies to out the tuples that the filter
// seemed to hold already, and returns their number.
func Repeats(out, filter, tuples []uint64) int {
	out, shift := out[:len(tuples)], indexShift(len(filter))
	done, found := repeatsFast(out, filter, tuples, shift)
	return found + repeats(out[found:], filter, tuples[done:], shift)
}

func repeats(out, filter, tuples []uint64, shift uint) (found int) {
	for _, tuple := range tuples {
		hash := tuple >> ((shift - patternBits) & 63)
		word, pattern := &filter[hash>>patternBits], patterns[hash%(1<<patternBits)]
		out[found] = tuple
		found += int(Bit(pattern&^*word == 0))
		*word |= pattern
	}
	return found
}

// Held is Repeats without the adding. It may overwrite all of out[:len(tuples)].
func Held(out, filter, tuples []uint64) int {
	out, shift := out[:len(tuples)], indexShift(len(filter))
	done, found := heldFast(out, filter, tuples, shift)
	return found + held(out[found:], filter, tuples[done:], shift)
}

func held(out, filter, tuples []uint64, shift uint) (found int) {
	for _, tuple := range tuples {
		hash := tuple >> ((shift - patternBits) & 63)
		out[found] = tuple
		found += int(Bit(patterns[hash%(1<<patternBits)]&^filter[hash>>patternBits] == 0))
	}
	return found
}

// Mark sets the byte of marks that stands for each tuple to 0 or 1. The length
// of marks must be a power of two above 1.
func Mark(marks []byte, tuples []uint64, value byte) {
	shift := indexShift(len(marks)) & 63
	for _, tuple := range tuples {
		marks[tuple>>shift] = value
	}
}

// Marked copies to out the tuples whose mark is 1, and returns their number.
func Marked(out []uint64, marks []byte, tuples []uint64) int {
	out, shift := out[:len(tuples)], indexShift(len(marks))
	done, found := markedFast(out, marks, tuples, shift)
	return found + marked(out[found:], marks, tuples[done:], shift)
}

func marked(out []uint64, marks []byte, tuples []uint64, shift uint) (found int) {
	for _, tuple := range tuples {
		out[found] = tuple
		found += int(marks[tuple>>(shift&63)])
	}
	return found
}

// indexShift returns the shift that turns a tuple into an index below size.
func indexShift(size int) uint { return uint(65 - bits.Len(uint(size))) }
