package superstep

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/bins"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
)

// In a sparse graph almost every edge occurs once among the sources and
// targets of a superstep, and so causes no dependency. A sieve discards those
// tuples with filters that stay in cache.
// A false alarm costs only time, and no repeated edge is missed.
type sieve struct {
	filter   []uint64
	alarms   []uint64
	marks    []byte // all zero between partitions
	suspects []uint64
}

const (
	targetsPerFilterWord = 2
	marksPerAlarm        = 32
)

// sift returns a superset of the partition's tuples whose edge occurs more than
// once: first so many sources, and then the targets in order of position.
func (s *sieve) sift(sources, targets bins.Set, partition int) (suspects []uint64, sourceCount int) {
	// The targets fill a filter, and raise an alarm where their edge is in it already.
	s.filter = zeroed(s.filter, min(kernel.MaxFilterWords, nearPowerOfTwo(targets.Len(partition)/targetsPerFilterWord)))
	s.alarms = collect(s.alarms[:0], kernel.Repeats, s.filter, targets, partition)
	// No two sources have one edge, so the filter tells all that matter.
	s.suspects = collect(s.suspects[:0], kernel.Held, s.filter, sources, partition)
	found := s.suspects
	// A second pass over the targets fetches every occurrence of both kinds of edge.
	size := nearPowerOfTwo(min(max((len(s.alarms)+len(found))*marksPerAlarm, 8*len(s.filter)), 64*len(s.filter)))
	if size > len(s.marks) {
		s.marks = make([]byte, size)
	}
	marks := s.marks[:size]
	kernel.Mark(marks, s.alarms, 1)
	kernel.Mark(marks, found, 1)
	s.suspects = collect(s.suspects, kernel.Marked, marks, targets, partition)
	kernel.Mark(marks, s.alarms, 0)
	kernel.Mark(marks, found, 0)
	return s.suspects, len(found)
}

// collect appends to out the tuples of a partition that a kernel picks by a table.
func collect[T any](out []uint64, pick func(out []uint64, table []T, tuples []uint64) int, table []T, set bins.Set, partition int) []uint64 {
	for tuples := range pieces(set, partition) {
		out = slices.Grow(out, len(tuples))
		out = out[:len(out)+pick(spare(out), table, tuples)]
	}
	return out
}

// pieces yields a partition's tuples in order of position, a few thousand at a time.
func pieces(set bins.Set, partition int) iter.Seq[[]uint64] {
	const most = 4096
	return func(yield func([]uint64) bool) {
		for _, lists := range set {
			for _, tuples := range lists.List(partition) {
				for ; len(tuples) > 0; tuples = tuples[min(most, len(tuples)):] {
					if !yield(tuples[:min(most, len(tuples))]) {
						return
					}
				}
			}
		}
	}
}

func nearPowerOfTwo(n int) int { return 2 << bits.Len(uint(n*5/16)) }

func spare[T any](s []T) []T { return s[len(s):cap(s)] }

// resized grows in few steps, since fresh pages cost more than the work done in them.
func resized[T any](s []T, size int) []T {
	if size > cap(s) {
		return append(hugepage.Make[T](max(size, 2*cap(s)))[:0], s...)[:size]
	}
	return s[:size]
}

func zeroed[T any](s []T, size int) []T {
	s = resized(s[:0], size)
	clear(s)
	return s
}
