package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These are the routines that AVX-512 makes faster. None uses its gathers or
// scatters, which measure slower than scalar loads and stores.

const xor3 = U8(0x96) // the truth table of a ^ b ^ c

// The generator has only four lanes, but ternary logic and rotations shorten its chain of dependencies.
func fill512() {
	xoshiro("fillAVX512", func(s [4]VecVirtual, r VecVirtual) { xoshiroStep512(s, r, YMM) })
}

func xoshiroStep512(s [4]VecVirtual, r VecVirtual, vector func() VecVirtual) {
	VPADDQ(s[0], s[3], r)
	VPROLQ(U8(23), r, r)
	VPADDQ(s[0], r, r)
	shifted, s3 := vector(), vector()
	VPSLLQ(U8(17), s[1], shifted)
	VPXORQ(s[1], s[3], s3)
	VPTERNLOGQ(xor3, s[0], s[2], s[1])
	VPTERNLOGQ(xor3, s[0], shifted, s[2])
	VPXORQ(s3, s[0], s[0])
	VPROLQ(U8(45), s3, s[3])
}

func broadcast512(word Op) VecVirtual {
	v := ZMM()
	VPBROADCASTQ(word, v)
	return v
}

func repeated512(word uint64) VecVirtual {
	r := GP64()
	MOVQ(U64(word), r)
	return broadcast512(r)
}

// switches512 emits a loop over the parameter pairs, four switches at a time.
func (k kind) switches512(body func(i Register, sources, targets VecVirtual)) {
	pairs, n := param("pairs"), param("n")
	i := zero()
	loop(i, n, 8, func() {
		sources := ZMM()
		VMOVDQU64(at(pairs, i, 8), sources)
		PREFETCHT0(at(pairs, i, 8).Offset(4096))
		body(i, sources, k.targets512(sources))
	})
	VZEROUPPER()
}

func (k kind) targets512(sources VecVirtual) VecVirtual {
	targets := ZMM()
	if k == "Directed" {
		VPSHUFD(U8(0b11_00_01_10), sources, targets) // y u v x
		return targets
	}
	a, b, straight, low, high := ZMM(), ZMM(), K(), ZMM(), ZMM()
	VPUNPCKLQDQ(sources, sources, a)
	VPUNPCKHQDQ(sources, sources, b) // y x y x
	VPCMPUQ(U8(5), b, a, straight)   // a >= b
	VPROLQ(U8(32), b, straight, b)   // x y x y
	VPROLQ(U8(32), a, a)             // u v u v
	VPMINUD(a, b, low)
	VPMAXUD(a, b, high)
	VPUNPCKLDQ(low, high, targets)
	return targets
}

func (k kind) apply512() {
	routine("apply"+string(k)+"AVX512", "func(pairs *uint64, verdicts *byte, n int) int")
	pairs, verdicts := param("pairs"), param("verdicts")
	own := constant("own"+string(k), 0xffff, 0xffff, 0xffff<<16, 0xffff<<16, 0xffff<<32, 0xffff<<32, 0xffff<<48, 0xffff<<48)
	accepted := zero()
	k.switches512(func(i Register, sources, targets VecVirtual) {
		legal := K()
		VPTESTNMQ_BCST(at(verdicts, i, 1), own, legal)
		VMOVDQA64(targets, legal, sources)
		VMOVDQU64(sources, at(pairs, i, 8))
		ADDQ(count(legal), accepted)
	})
	SHRQ(U8(1), accepted)
	result(accepted)
}

func count(mask Register) Register {
	n := GP64()
	KMOVB(mask, n.As32())
	POPCNTQ(n, n)
	return n
}

func (k kind) tuples512() {
	routine("tuples"+string(k)+"AVX512", tuplesSignature)
	hasher, block, verdicts := param("hasher"), param("block"), param("verdicts")
	field := func(index int) VecVirtual { return broadcast512(Mem{Base: hasher, Disp: 8 * index}) }
	source, target, partitionBits, positionMask := field(0), field(1), field(2), field(3)
	// Multiplying the whole edge by target counts its source 2^32 times too.
	excess := ZMM()
	VPSLLQ(U8(32), target, excess)
	VPSUBQ(excess, source, source)
	position, eight, ones := constant("eightPositions"+string(k), 0, 1, 2, 3, 4, 5, 6, 7), repeated512(8), repeated512(0x0101010101010101)
	VPADDQ(broadcast512(param("position")), position, position)
	k.switches512(func(i Register, sources, targets VecVirtual) {
		reversed, loops, flags := ZMM(), K(), XMM()
		VPROLQ(U8(32), targets, reversed)
		VPCMPEQQ(targets, reversed, loops)
		VMOVDQU8_Z(ones.AsX(), loops, flags)
		VMOVQ(flags, at(verdicts, i, 1))
		for which, edges := range []VecVirtual{sources, targets} {
			hash, high := ZMM(), ZMM()
			VPSRLQ(U8(32), edges, high)
			VPMULLQ(source, high, high)
			VPMULLQ(target, edges, edges)
			VPADDQ(high, edges, hash)
			VPSRLQ(U8(32), hash, high)
			VPMOVQD(high, at(block, i, 4).Offset((16+4*which)*blockSize))
			VPSLLVQ(partitionBits, hash, hash)
			VPTERNLOGQ(U8(0xba), position, positionMask, hash) // hash &^ mask | position
			VMOVDQU64(hash, at(block, i, 8).Offset(8*blockSize*which))
		}
		VPADDQ(eight, position, position)
	})
	RET()
}

func (k kind) cells512() {
	routine("cells"+string(k)+"AVX512", cellsSignature)
	cells, stride, offset := param("cells"), ZMM(), ZMM()
	VPBROADCASTD(Load(Param("stride"), GP32()), stride)
	VPBROADCASTD(Load(Param("offset"), GP32()), offset)
	k.switches512(func(i Register, sources, targets VecVirtual) {
		VMOVDQU64(k.cellsOf(sources, targets, stride, offset, ZMM), at(cells, i, 8))
	})
	RET()
}

func load512(from Mem) VecVirtual {
	v := ZMM()
	VMOVDQU64(from, v)
	return v
}

// held512 takes the tuples in runs that fit the nearest cache. It fetches a run's
// words of the filter into the unused part of out, and then tests them eight at a time.
func held512() {
	routine("heldAVX512", filterSignature)
	const run = 256
	out, filter, tuples, left, shift, table := param("out"), param("filter"), param("tuples"), param("n"), param("shift"), param("patterns")
	low, high, field := load512(Mem{Base: table}), load512(Mem{Base: table, Disp: 64}), broadcast512(shift)
	VPSUBQ(repeated512(10), field, field)

	Label("run")
	n, words := GP64(), GP64()
	MOVQ(U32(run), n)
	CMPQ(left, n)
	CMOVQCS(left, n)
	MOVQ(out, words)
	i := zero()
	loop(i, n, 4, func() {
		PREFETCHT0(at(tuples, i, 8).Offset(4096))
		var word [4]GPVirtual
		for k := range word {
			word[k] = GP64()
			SHRXQ(shift, at(tuples, i, 8).Offset(8*k), word[k])
			MOVQ(at(filter, word[k], 8), word[k])
		}
		for k := range word {
			MOVQ(word[k], at(words, i, 8).Offset(8*k))
		}
	})
	i = zero()
	loop(i, n, 8, func() {
		chosen, lacking, pattern, turn, hits := load512(at(tuples, i, 8)), load512(at(words, i, 8)), ZMM(), ZMM(), K()
		VPSRLVQ(field, chosen, pattern)
		VPSRLQ(U8(4), pattern, turn)
		VPERMI2Q(high, low, pattern)
		VPROLVQ(turn, pattern, pattern)
		VPANDNQ(pattern, lacking, lacking)
		VPTESTNMQ(lacking, lacking, hits)
		VPCOMPRESSQ(chosen, hits, chosen)
		VMOVDQU64(chosen, Mem{Base: out})
		LEAQ(at(out, count(hits), 8), out)
	})
	LEAQ(at(tuples, n, 8), tuples)
	SUBQ(n, left)
	JNZ(LabelRef("run"))
	VZEROUPPER()
	countFrom("out", out, U8(0))
}

// fillFour512 steps four generators side by side, which hides the latency of each.
func fillFour512() {
	routine("fillFourAVX512", "func(states **uint64, outs **uint32, n int)")
	states, outs, n := param("states"), param("outs"), param("n")
	var out [4]Register
	state := func(generator int) Mem {
		r := GP64()
		MOVQ(Mem{Base: states, Disp: 8 * generator}, r)
		return Mem{Base: r}
	}
	var s [2][4]VecVirtual
	for g := range out {
		out[g] = GP64()
		MOVQ(Mem{Base: outs, Disp: 8 * g}, out[g])
		for k := range 4 {
			if g%2 == 0 {
				s[g/2][k] = ZMM()
				VMOVDQU64(state(g).Offset(32*k), s[g/2][k].AsY())
			} else {
				VINSERTI64X4(U8(1), state(g).Offset(32*k), s[g/2][k], s[g/2][k])
			}
		}
	}
	i := zero()
	loop(i, n, 8, func() {
		for pair := range s {
			r := ZMM()
			xoshiroStep512(s[pair], r, ZMM)
			VMOVDQU64(r.AsY(), at(out[2*pair], i, 4))
			VEXTRACTI64X4(U8(1), r, at(out[2*pair+1], i, 4))
		}
	})
	for g := range out {
		for k := range 4 {
			VEXTRACTI64X4(U8(g%2), s[g/2][k], state(g).Offset(32*k))
		}
	}
	VZEROUPPER()
	RET()
}
