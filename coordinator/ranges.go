package coordinator

import (
	"slices"
	"sort"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// A rangeSet is a set of samples, as sorted ranges that neither overlap nor touch.
type rangeSet []protocol.Range

// span returns the indices of the ranges that overlap r.
func (s rangeSet) span(r protocol.Range) (from, to int) {
	from = sort.Search(len(s), func(i int) bool { return s[i].End > r.First })
	to = sort.Search(len(s), func(i int) bool { return s[i].First >= r.End })
	return from, max(from, to)
}

func (s *rangeSet) add(r protocol.Range) {
	if r.Len() <= 0 {
		return
	}
	from, to := s.span(protocol.Range{First: r.First - 1, End: r.End + 1})
	if from < to {
		r = protocol.Range{First: min(r.First, (*s)[from].First), End: max(r.End, (*s)[to-1].End)}
	}
	*s = slices.Replace(*s, from, to, r)
}

func (s *rangeSet) remove(r protocol.Range) {
	from, to := s.span(r)
	if from == to || r.Len() <= 0 {
		return
	}
	before, after := protocol.Range{First: (*s)[from].First, End: r.First}, protocol.Range{First: r.End, End: (*s)[to-1].End}
	*s = slices.Delete(*s, from, to)
	s.add(before)
	s.add(after)
}

// missing returns the parts of r that are not in the set.
func (s rangeSet) missing(r protocol.Range) (gaps rangeSet) {
	gaps.add(r)
	from, to := s.span(r)
	for _, present := range s[from:to] {
		gaps.remove(present)
	}
	return gaps
}

func (s rangeSet) len() (samples int64) {
	for _, r := range s {
		samples += r.Len()
	}
	return samples
}

func overlap(a, b protocol.Range) bool { return a.First < b.End && b.First < a.End }
