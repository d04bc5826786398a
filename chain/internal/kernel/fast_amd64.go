//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Each function here does as much of a kernel's work as its assembly can, and
// says how much that was. The plain version does the rest.

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// Name returns the instruction set in use.
func Name() string {
	if useAVX2 {
		return "avx2"
	}
	return "go"
}

// whole returns how many of n items the assembly takes, in groups of a size.
func whole(n, group int) int {
	if !useAVX2 {
		return 0
	}
	return n - n%group
}

func fillFast(x *Xoshiro, out []uint32) bool {
	n := whole(len(out), 8)
	if n > 0 {
		fillAVX2(&x[0][0], &out[0], n)
	}
	return n > 0
}

func insertFast(dst []uint64, at int, src []uint64, words []uint32) (done int, ok bool) {
	if whole(len(src), 1) == 0 {
		return 0, false
	}
	return insertAVX2(&dst[0], at, &src[0], &words[0], len(src)), true
}

func scatterFast(bins [][]uint64, values []uint64, keys []uint32, shift uint) (done int, ok bool) {
	if !useAVX2 {
		return 0, false
	}
	return scatterAVX2(&bins[0], &values[0], &keys[0], len(values), shift), true
}

func applyFast(pairs []uint64, verdicts []byte, directed bool) (done, accepted int) {
	switch done = whole(len(pairs), 4); {
	case done == 0:
	case directed:
		accepted = applyDirectedAVX2(&pairs[0], &verdicts[0], done)
	default:
		accepted = applyUndirectedAVX2(&pairs[0], &verdicts[0], done)
	}
	return done, accepted
}

func tuplesFast(h *Hasher, tuples []uint64, keys []uint32, verdicts []byte, pairs []uint64, first int) (done int) {
	switch done = whole(len(pairs), 4); {
	case done == 0:
	case h.directed:
		tuplesDirectedAVX2(&h.source, &tuples[0], &keys[0], &verdicts[0], &pairs[0], done, 4*first)
	default:
		tuplesUndirectedAVX2(&h.source, &tuples[0], &keys[0], &verdicts[0], &pairs[0], done, 4*first)
	}
	return done
}

func repeatsFast(out, filter, tuples []uint64, shift uint) (done, found int) {
	if done = whole(len(tuples), 8); done > 0 {
		found = repeatsAVX2(&out[0], &filter[0], &tuples[0], done, shift, &patterns[0])
	}
	return done, found
}

func markedFast(out, bitmap, tuples []uint64, shift uint) (done, found int) {
	if done = whole(len(tuples), 8); done > 0 {
		found = markedAVX2(&out[0], &bitmap[0], &tuples[0], done, shift)
	}
	return done, found
}

func cellsFast(g Grid, cells []uint32, pairs []uint64) (done int) {
	switch done = whole(len(pairs), 4); {
	case done == 0:
	case g.Directed:
		cellsDirectedAVX2(&cells[0], &pairs[0], done, uint64(g.Stride)<<32|1, uint64(g.Offset))
	default:
		cellsUndirectedAVX2(&cells[0], &pairs[0], done, uint64(g.Stride)<<32|1, uint64(g.Offset))
	}
	return done
}

func flipFast(matrix []uint32, verdicts []byte, cells []uint32) bool {
	n := whole(len(cells), 4)
	if n > 0 {
		flipAVX2(&matrix[0], &verdicts[0], &cells[0], n/4)
	}
	return n > 0
}

func prefetch(words, indices []uint64) {
	if len(indices) > 0 {
		prefetchSSE(&words[0], &indices[0], len(indices))
	}
}
