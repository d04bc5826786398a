package superstep

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/bins"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
)

// In a sparse graph almost every edge occurs once among the sources and
// targets of a superstep, and so causes no dependency. A sieve discards those
// tuples in two passes over a partition, with filters that stay in cache.
// A false alarm costs only time, and no repeated edge is missed.
type sieve struct {
	filter   []uint64
	alarms   []uint64
	marks    []byte // all zero between partitions
	suspects []uint64
}

const (
	tuplesPerFilterWord = 3
	marksPerAlarm       = 128
)

// sift returns a superset of the partition's tuples whose edge occurs more than
// once: first so many sources, and then the targets in order of position.
func (s *sieve) sift(sources, targets bins.Set, partition int) (suspects []uint64, sourceCount int) {
	// The first pass raises an alarm at each target whose edge has been seen.
	words := (sources.Len(partition) + targets.Len(partition)) / tuplesPerFilterWord
	s.filter = zeroed(s.filter, min(kernel.MaxFilterWords, nearPowerOfTwo(words)))
	for tuples := range pieces(sources, partition) {
		kernel.Add(s.filter, tuples)
	}
	s.alarms = s.alarms[:0]
	for tuples := range pieces(targets, partition) {
		s.alarms = slices.Grow(s.alarms, len(tuples))
		s.alarms = s.alarms[:len(s.alarms)+kernel.Repeats(spare(s.alarms), s.filter, tuples)]
	}
	// The second pass fetches every occurrence of those edges.
	size := nearPowerOfTwo(min(max(len(s.alarms)*marksPerAlarm, 4*len(s.filter)), 32*len(s.filter)))
	if size > len(s.marks) {
		s.marks = make([]byte, size)
	}
	marks := s.marks[:size]
	kernel.Mark(marks, s.alarms, 1)
	s.suspects = s.suspects[:0]
	s.collect(marks, sources, partition)
	sourceCount = len(s.suspects)
	s.collect(marks, targets, partition)
	kernel.Mark(marks, s.alarms, 0)
	return s.suspects, sourceCount
}

func (s *sieve) collect(marks []byte, set bins.Set, partition int) {
	for tuples := range pieces(set, partition) {
		s.suspects = slices.Grow(s.suspects, len(tuples))
		s.suspects = s.suspects[:len(s.suspects)+kernel.Marked(spare(s.suspects), marks, tuples)]
	}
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

func resized[T any](s []T, size int) []T { return slices.Grow(s, max(0, size-len(s)))[:size] }

func zeroed[T any](s []T, size int) []T {
	s = resized(s[:0], size)
	clear(s)
	return s
}
