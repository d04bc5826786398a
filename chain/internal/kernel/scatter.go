package kernel

import (
	"math/bits"
	"unsafe"
)

// Bins are one thread's lists of words. They are equal parts of a pool. A list
// that fills its part moves what it has to the heap, and goes on.
type Bins struct {
	pool    []uint64
	room    uint32
	shift   uint
	cursors []cursor
	spilled [][]uint64
}

// A cursor is where a list's next word goes in the pool, and where its part ends.
type cursor struct{ next, end uint32 }

// NewBins divides a pool of under 2^32 words into count lists, a power of two above 1.
func NewBins(pool []uint64, count int) *Bins {
	b := &Bins{
		pool: pool, room: uint32(len(pool) / count), shift: uint(33 - bits.Len(uint(count))),
		cursors: make([]cursor, count, count+8), spilled: make([][]uint64, count), // the spare keeps threads off one cache line
	}
	b.Empty()
	return b
}

// Empty empties all lists.
func (b *Bins) Empty() {
	for i := range uint32(len(b.cursors)) {
		b.cursors[i] = cursor{i * b.room, (i + 1) * b.room}
		b.spilled[i] = b.spilled[i][:0]
	}
}

// Scatter appends each value to the list that the leading bits of its key name.
func (b *Bins) Scatter(values []uint64, keys []uint32) {
	for keys = keys[:len(values)]; len(values) > 0; {
		done := scatterFast(b, values, keys)
		if done == 0 {
			done = b.scatter(values, keys)
		}
		// Either version stops when it has filled a part.
		if bin := keys[done-1] >> b.shift; b.cursors[bin].next == b.cursors[bin].end {
			b.spilled[bin] = append(b.spilled[bin], b.List(int(bin))[1]...)
			b.cursors[bin].next -= b.room
		}
		values, keys = values[done:], keys[done:]
	}
}

func (b *Bins) scatter(values []uint64, keys []uint32) int {
	pool, cursors, shift := b.pool, b.cursors, b.shift&31
	for i, value := range values {
		c := &cursors[keys[i]>>shift]
		pool[c.next] = value
		if c.next++; c.next == c.end {
			return i + 1
		}
	}
	return len(values)
}

// List returns a list's words in order, in two pieces.
func (b *Bins) List(bin int) [2][]uint64 {
	c := b.cursors[bin]
	return [2][]uint64{b.spilled[bin], b.pool[c.end-b.room : c.next]}
}

// Prefetch asks the processor to start loading the array's i-th 8 bytes, for
// each index i. It is a hint, and an index out of range does no harm.
func Prefetch[W uint32 | uint64](array []W, indices []uint64) {
	prefetch((*uint64)(unsafe.Pointer(unsafe.SliceData(array))), indices)
}

// Claim is Prefetch for changing bytes[i/2], for each i. It also takes the
// cache lines from other cores, which stores alone would do one after another.
func Claim(bytes []byte, doubled []uint32) { claim(unsafe.SliceData(bytes), doubled) }
