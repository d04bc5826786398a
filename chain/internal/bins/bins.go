// Package bins lays out the lists into which threads scatter words.
//
// Every thread has a list of its own for every bin, so scattering needs no
// atomics. The lists are cut from one pool, with a little room above their
// expected length. One that outgrows its room moves to the heap and stays there.
package bins

import "math"

// A Set holds the list of each thread for each bin, indexed in that order.
type Set [][][]uint64

// room returns a list's capacity: four standard deviations above its mean, and
// an odd number of cache lines, so that the lists' ends do not share cache sets.
func room(threads, bins, items int) int {
	mean := float64(items) / float64(threads*bins)
	return (int(mean+mean/64+4*math.Sqrt(mean))/8 + 1 | 1) * 8
}

// PoolSize returns the number of words that New needs for so many items.
func PoolSize(threads, bins, items int) int { return threads * bins * room(threads, bins, items) }

// New cuts a Set from pool. Sets that are not in use at once may share a pool.
func New(pool []uint64, threads, bins, items int) Set {
	size := room(threads, bins, items)
	set := make(Set, threads)
	for thread := range set {
		set[thread] = make([][]uint64, bins, bins+3) // the spare headers prevent false sharing
		for bin := range bins {
			set[thread][bin], pool = pool[:0:size], pool[size:]
		}
	}
	return set
}

// Empty empties a thread's lists and returns them.
func (s Set) Empty(thread int) [][]uint64 {
	lists := s[thread]
	for bin := range lists {
		lists[bin] = lists[bin][:0]
	}
	return lists
}

// Len returns the number of items that all threads put in a bin.
func (s Set) Len(bin int) (items int) {
	for _, lists := range s {
		items += len(lists[bin])
	}
	return items
}
