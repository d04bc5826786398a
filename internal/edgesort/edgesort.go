// Package edgesort sorts edges, which are words source<<32 | target, by radix.
//
// A long list is first split by its leading bits into pieces that fit the
// cache, and the pieces are then sorted side by side.
package edgesort

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/switchyard-graphs/switchyard/internal/edgecode"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
	"github.com/switchyard-graphs/switchyard/internal/team"
)

const (
	digitBits = 11
	digits    = 1 << digitBits
	pieceSize = 1 << 14
)

// Sort sorts edges among the given number of nodes, on all cores if they are many.
func Sort[E ~uint64](edges []E, nodes int) {
	t := team.New(min(runtime.GOMAXPROCS(0), len(edges)>>17))
	t.Start()
	defer t.Stop()
	SortOn(t, edges, hugepage.Make[E](len(edges)), nodes)
}

// SortOn is Sort on a started team, with scratch at least as long as edges.
func SortOn[E ~uint64](t *team.Team, edges, scratch []E, nodes int) {
	b := edgecode.NodeBits(nodes)
	scratch = scratch[:len(edges)]
	if len(edges) <= 4*pieceSize {
		copy(edges, sortPiece(edges, scratch, b, b))
		return
	}
	lead := min(b, digitBits, uint(bits.Len(uint(len(edges)/pieceSize)))+1)
	shift := (32 + b - lead) & 63
	next := make([][digits]int, t.Size())
	t.Do(func(member int) {
		from, to := t.Share(member, len(edges))
		counts := &next[member]
		for _, e := range edges[from:to] {
			counts[e>>shift%digits]++
		}
	})
	bounds := make([]int, 1<<lead+1)
	for piece := range 1 << lead {
		at := bounds[piece]
		for member := range next {
			next[member][piece], at = at, at+next[member][piece]
		}
		bounds[piece+1] = at
	}
	t.Do(func(member int) {
		from, to := t.Share(member, len(edges))
		places := &next[member]
		for _, e := range edges[from:to] {
			piece := e >> shift % digits
			scratch[places[piece]] = e
			places[piece]++
		}
	})
	t.Do(func(int) {
		for piece := t.Next(); piece < 1<<lead; piece = t.Next() {
			from, to := bounds[piece], bounds[piece+1]
			copy(edges[from:to], sortPiece(scratch[from:to], edges[from:to], b-lead, b))
		}
	})
}

// sortPiece sorts a by the low bits of its sources and targets, least
// significant digit first. It returns a or spare, whichever holds the result.
func sortPiece[E ~uint64](a, spare []E, sourceBits, targetBits uint) []E {
	if len(a) < 24 {
		slices.Sort(a)
		return a
	}
	keyBits := sourceBits + targetBits
	widest := min(digitBits, uint(bits.Len(uint(len(a)))))
	passes := (keyBits + widest - 1) / widest
	width := (keyBits + passes - 1) / passes
	mask := E(1)<<width - 1
	gap := (32 - targetBits) & 63
	var places [digits]uint32
	for shift := uint(0); shift < keyBits; shift += width {
		digit := func(e E) E { return (e>>32<<32>>gap | e&(1<<32-1)) >> (shift & 63) & mask % digits }
		clear(places[:mask+1])
		for _, e := range a {
			places[digit(e)]++
		}
		var at uint32
		for i, count := range places[:mask+1] {
			places[i], at = at, at+count
		}
		for _, e := range a {
			d := digit(e)
			spare[places[d]] = e
			places[d]++
		}
		a, spare = spare, a
	}
	return a
}
