package kernel

import "math/bits"

// Rejected is the verdict on a target that is a loop or is already an edge.
const Rejected = 1

// Targets returns the edges that a switch makes of a and b: the function τ of
// Definition 1.
//
// Undirected edges (u,v) and (x,y) become (u,y),(v,x) if a < b, and otherwise
// (u,x),(v,y). Both chains draw (a,b) and (b,a) equally often, so the
// comparison is the paper's fair direction bit. Arcs, and the edges of a
// bipartite graph, have only one way to switch: to (u,y),(x,v).
func Targets(a, b uint64, directed bool) (c, d uint64) {
	if directed {
		heads := uint64(uint32(a ^ b))
		return a ^ heads, b ^ heads
	}
	// Masks stand in for branches, which the compiler would keep and which cannot be predicted.
	b ^= (b ^ bits.RotateLeft64(b, 32)) & -Bit(a < b)
	return ordered(a>>32<<32 | b>>32), ordered(a<<32 | uint64(uint32(b)))
}

// ordered puts an undirected edge's lower node first.
func ordered(e uint64) uint64 {
	reversed := bits.RotateLeft64(e, 32)
	return e ^ (e^reversed)&-Bit(reversed < e)
}

// IsLoop reports whether an edge joins a node to itself.
func IsLoop(e uint64) bool { return uint32(e>>32) == uint32(e) }

// Apply replaces the sources of every switch whose verdicts are zero with its
// targets, and returns the number of those switches.
func Apply(pairs []uint64, verdicts []byte, directed bool) int {
	verdicts = verdicts[:len(pairs)]
	done, accepted := applyFast(pairs, verdicts, directed)
	return accepted + apply(pairs[done:], verdicts[done:], directed)
}

func apply(pairs []uint64, verdicts []byte, directed bool) (accepted int) {
	for i := 0; i+1 < len(pairs); i += 2 {
		a, b := pairs[i], pairs[i+1]
		c, d := Targets(a, b, directed)
		legal := Bit(verdicts[i]|verdicts[i+1] == 0)
		pairs[i], pairs[i+1] = a^(a^c)&-legal, b^(b^d)&-legal
		accepted += int(legal)
	}
	return accepted
}

// Bit returns 1 for true. It compiles to a flag instruction, not to a branch.
func Bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
