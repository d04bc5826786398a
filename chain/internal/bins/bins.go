// Package bins lays out the lists into which threads scatter words.
//
// Every thread has a list of its own for every bin, so scattering needs no
// atomics. The lists are cut from one pool, with a little room above their
// expected length.
package bins

import (
	"math"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// A Set holds each thread's lists.
type Set []*kernel.Bins

// room returns a list's capacity: four standard deviations and a margin above its mean, and
// an odd number of cache lines, so that the lists' ends do not share cache sets.
func room(threads, bins, items int) int {
	mean := float64(items) / float64(threads*bins)
	return ((int(mean+float64(mean/64)+float64(4*math.Sqrt(mean)))+kernel.ScatterMargin(int(mean)))/8 + 1 | 1) * 8
}

// PoolSize returns the number of words that New needs for so many items.
func PoolSize(threads, bins, items int) int { return threads * bins * room(threads, bins, items) }

// New cuts a Set from pool. Sets that are not in use at once may share a pool.
func New(pool []uint64, threads, bins, items int) Set {
	size := bins * room(threads, bins, items)
	set := make(Set, threads)
	for thread := range set {
		set[thread] = kernel.NewBins(pool[thread*size:][:size], bins)
	}
	return set
}

// Len returns the number of items that all threads put in a bin.
func (s Set) Len(bin int) (items int) {
	for _, lists := range s {
		pieces := lists.List(bin)
		items += len(pieces[0]) + len(pieces[1])
	}
	return items
}
