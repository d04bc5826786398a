package superstep

import (
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// In a sparse graph almost every edge occurs once among the sources and
// targets of a superstep, and so causes no dependency. The sieve discards those
// tuples in two passes over a partition, with filters that stay in cache.
// A false alarm costs only time, and no repeated edge is missed.

const (
	tuplesPerFilterWord = 4
	bitmapWordsPerAlarm = 4
	batch               = 2048 // tuples handled at once
)

// sieve returns, in order of position, a superset of the partition's tuples
// whose edge occurs more than once.
func (m *member) sieve(table [][][]uint64, partition, tuples int) []uint64 {
	// The first pass raises an alarm at every occurrence of an edge but its first.
	m.filter = cleared(m.filter, tuples/tuplesPerFilterWord)
	alarms := m.sift(table, partition, kernel.Repeats)
	// The second pass fetches every occurrence of those edges.
	m.filter = cleared(m.filter, max(1<<10, len(alarms)*bitmapWordsPerAlarm))
	kernel.Mark(m.filter, alarms)
	return m.sift(table, partition, kernel.Marked)
}

func (m *member) sift(table [][][]uint64, partition int, pass func(out, filter, tuples []uint64) int) []uint64 {
	found := m.suspects[:0]
	for _, lists := range table {
		for tuples := range slices.Chunk(lists[partition], batch) {
			found = slices.Grow(found, len(tuples))
			found = found[:len(found)+pass(found[len(found):cap(found)], m.filter, tuples)]
		}
	}
	m.suspects = found
	return found
}

// cleared returns a zeroed filter of about the given size, in words if they fit.
func cleared(words []uint64, size int) []uint64 {
	return zeroed(words, min(kernel.MaxFilterWords, 2<<bits.Len(uint(size*3/8))))
}

func zeroed[T any](old []T, size int) []T {
	fresh := slices.Grow(old[:0], size)[:size]
	clear(fresh)
	return fresh
}
