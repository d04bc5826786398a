package kernel

import (
	"math/bits"
	"unsafe"
)

// Bins are one thread's lists of words. They are equal parts of a pool. A list
// that nears the end of its part moves what it has to the heap, and goes on.
type Bins struct {
	pool    []uint64
	room    uint32
	shift   uint
	cursors []uint32 // where each list's next word goes in the pool
	spilled [][]uint64
	// credit is how many more words every list has room for, so that adding them needs no check.
	credit int
	chosen [scatterRun + 8]uint16 //nolint:unused,nolintlint // only the assembly needs it, and reads ahead
}

const scatterRun = 512

// ScatterMargin returns the room that a list of about so many words must have to spare, to stay in the pool.
func ScatterMargin(words int) int { return min(scatterRun, words/8+1) }

// NewBins divides a pool of under 2^32 words into count lists, a power of two from 2 to 2^16.
func NewBins(pool []uint64, count int) *Bins {
	b := &Bins{
		pool: pool, room: uint32(len(pool) / count), shift: uint(33 - bits.Len(uint(count))),
		cursors: make([]uint32, count, count+16), spilled: make([][]uint64, count), // the spare keeps threads off one cache line
	}
	b.Empty()
	return b
}

// Empty empties all lists.
func (b *Bins) Empty() {
	for i := range uint32(len(b.cursors)) {
		b.cursors[i], b.spilled[i] = i*b.room, b.spilled[i][:0]
	}
	b.credit = int(b.room)
}

// Scatter appends each value to the list that the leading bits of its key name.
func (b *Bins) Scatter(values []uint64, keys []uint32) {
	for keys = keys[:len(values)]; len(values) > 0; {
		n := min(len(values), scatterRun)
		if n > b.credit {
			b.makeRoom()
			n = min(n, max(b.credit&^15, b.credit%16))
		}
		done := scatterFast(b, values[:n], keys)
		b.scatter(values[done:n], keys[done:])
		values, keys, b.credit = values[n:], keys[n:], b.credit-n
	}
}

func (b *Bins) makeRoom() {
	margin, least := uint32(ScatterMargin(int(b.room)*7/8)), b.room
	for bin, next := range b.cursors {
		free := uint32(bin+1)*b.room - next
		if free < margin {
			b.spilled[bin] = append(b.spilled[bin], b.List(bin)[1]...)
			b.cursors[bin], free = uint32(bin)*b.room, b.room
		}
		least = min(least, free)
	}
	b.credit = int(least)
}

func (b *Bins) scatter(values []uint64, keys []uint32) {
	pool, cursors, shift := b.pool, b.cursors, b.shift&31
	for i, value := range values {
		next := &cursors[keys[i]>>shift]
		pool[*next] = value
		*next++
	}
}

// List returns a list's words in order, in two pieces.
func (b *Bins) List(bin int) [2][]uint64 {
	return [2][]uint64{b.spilled[bin], b.pool[uint32(bin)*b.room : b.cursors[bin]]}
}

// Prefetch asks the processor to start loading the array's i-th 8 bytes, for
// each index i. It is a hint, and an index out of range does no harm.
func Prefetch[W uint32 | uint64](array []W, indices []uint64) {
	prefetch((*uint64)(unsafe.Pointer(unsafe.SliceData(array))), indices)
}

// Claim is Prefetch for changing bytes[i/2], for each i. It also takes the
// cache lines from other cores, which stores alone would do one after another.
func Claim(bytes []byte, doubled []uint32) { claim(unsafe.SliceData(bytes), doubled) }
