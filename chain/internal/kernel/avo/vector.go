package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// xoshiro emits a routine that stores the output r of each step of the state s.
func xoshiro(name string, step func(s [4]VecVirtual, r VecVirtual)) {
	routine(name, "func(state *uint64, out *uint32, n int)")
	state, out, n := param("state"), param("out"), param("n")
	var s [4]VecVirtual
	for k := range s {
		s[k] = YMM()
		VMOVDQU(Mem{Base: state, Disp: 32 * k}, s[k])
	}
	i := zero()
	loop(i, n, 8, func() {
		r := YMM()
		step(s, r)
		VMOVDQU(r, at(out, i, 4))
	})
	for k := range s {
		VMOVDQU(s[k], Mem{Base: state, Disp: 32 * k})
	}
	VZEROUPPER()
	RET()
}

func fill() {
	rotate := func(v VecVirtual, by uint8) {
		t := YMM()
		VPSLLQ(U8(by), v, t)
		VPSRLQ(U8(64-by), v, v)
		VPOR(t, v, v)
	}
	xoshiro("fillAVX2", func(s [4]VecVirtual, r VecVirtual) {
		VPADDQ(s[0], s[3], r)
		rotate(r, 23)
		VPADDQ(s[0], r, r)
		t := YMM()
		VPSLLQ(U8(17), s[1], t)
		VPXOR(s[0], s[2], s[2])
		VPXOR(s[1], s[3], s[3])
		VPXOR(s[2], s[1], s[1])
		VPXOR(s[3], s[0], s[0])
		VPXOR(t, s[2], s[2])
		rotate(s[3], 45)
	})
}

// A kind is "Undirected" or "Directed". Its routines hold two switches in a
// vector. Each half has the sources (u,v) and (x,y) as the doublewords v u y x.
type kind string

// switches emits a loop over the parameter pairs, two switches at a time.
func (k kind) switches(body func(i Register, sources, targets VecVirtual)) {
	pairs, n := param("pairs"), param("n")
	i := zero()
	loop(i, n, 4, func() {
		sources := YMM()
		VMOVDQU(at(pairs, i, 8), sources)
		PREFETCHT0(at(pairs, i, 8).Offset(2048))
		body(i, sources, k.targets(sources))
	})
	VZEROUPPER()
}

func (k kind) targets(sources VecVirtual) VecVirtual {
	targets := YMM()
	if k == "Directed" {
		VPSHUFD(U8(0b11_00_01_10), sources, targets) // y u v x
		return targets
	}
	a, b, less, first, straight, crossed := YMM(), YMM(), YMM(), YMM(), YMM(), YMM()
	VPSHUFD(U8(0b01_00_01_00), sources, a)
	VPSHUFD(U8(0b11_10_11_10), sources, b)
	VPCMPGTQ(a, b, less)
	VPSHUFD(U8(0b00_00_01_01), sources, first)    // u u v v
	VPSHUFD(U8(0b10_10_11_11), sources, straight) // x x y y
	VPSHUFD(U8(0b11_11_10_10), sources, crossed)  // y y x x
	second, low, high := YMM(), YMM(), YMM()
	VPBLENDVB(less, crossed, straight, second)
	VPMINUD(first, second, low)
	VPMAXUD(first, second, high)
	VPBLENDD(U8(0b10101010), low, high, targets)
	return targets
}

func (k kind) apply() {
	routine("apply"+string(k)+"AVX2", "func(pairs *uint64, verdicts *byte, n int) int")
	pairs, verdicts := param("pairs"), param("verdicts")
	const first, second = 0x0100010001000100, 0x0302030203020302
	spread := constant("spread"+string(k), first, first, second, second)
	none := YMM()
	VPXOR(none, none, none)
	accepted := zero()
	k.switches(func(i Register, sources, targets VecVirtual) {
		legal, edges := YMM(), GP64()
		VPBROADCASTD(at(verdicts, i, 1), legal)
		VPSHUFB(spread, legal, legal)
		VPCMPEQW(none, legal, legal)
		VPBLENDVB(legal, targets, sources, sources)
		VMOVDQU(sources, at(pairs, i, 8))
		VMOVMSKPD(legal, edges.As32())
		POPCNTQ(edges, edges)
		ADDQ(edges, accepted)
	})
	SHRQ(U8(1), accepted)
	result(accepted)
}

func (k kind) tuples() {
	routine("tuples"+string(k)+"AVX2", tuplesSignature)
	hasher, block, verdicts := param("hasher"), param("block"), param("verdicts")
	field := func(index int) VecVirtual {
		v := YMM()
		VPBROADCASTQ(Mem{Base: hasher, Disp: 8 * index}, v)
		return v
	}
	// The source's multiplier has no low half, so one 32-bit product takes
	// the high halves of both multipliers.
	highs, low, partitionBits, positionMask := field(0), field(1), field(2), field(3)
	t := YMM()
	VPSRLQ(U8(32), low, t)
	VPOR(t, highs, highs)
	position, four := constant("positions"+string(k), 0, 1, 2, 3), constant("four"+string(k), 4, 4, 4, 4)
	VPADDQ(broadcast(param("position")), position, position)
	hash := func(edges VecVirtual) VecVirtual {
		h, high, t := YMM(), YMM(), YMM()
		VPMULUDQ(low, edges, h)
		VPMULLD(highs, edges, high)
		VPSRLQ(U8(32), high, t)
		VPADDD(t, high, high)
		VPSLLQ(U8(32), high, high)
		VPADDQ(high, h, h)
		return h
	}
	k.switches(func(i Register, sources, targets VecVirtual) {
		loops, flags := YMM(), GP32()
		VPSHUFD(U8(0b10_11_00_01), targets, loops)
		VPCMPEQD(targets, loops, loops)
		VMOVMSKPD(loops, flags)
		IMUL3L(U32(0x00204081), flags, flags) // moves bit j to bit 8j
		ANDL(U32(0x01010101), flags)
		MOVL(flags, at(verdicts, i, 1))
		hashes, keys := []VecVirtual{hash(sources), hash(targets)}, YMM()
		VSHUFPS(U8(0b11_01_11_01), hashes[1], hashes[0], keys)
		VPERMQ(U8(0b11_01_10_00), keys, keys)
		VMOVDQU(keys.AsX(), at(block, i, 4).Offset(16*blockSize))
		VEXTRACTI128(U8(1), keys, at(block, i, 4).Offset(20*blockSize))
		for which, tuples := range hashes {
			VPSLLVQ(partitionBits, tuples, tuples)
			VPANDN(tuples, positionMask, tuples)
			VPOR(position, tuples, tuples)
			VMOVDQU(tuples, at(block, i, 8).Offset(8*blockSize*which))
		}
		VPADDQ(four, position, position)
	})
	RET()
}

func (k kind) cells() {
	routine("cells"+string(k)+"AVX2", cellsSignature)
	cells, stride, offset := param("cells"), YMM(), YMM()
	for i, v := range []VecVirtual{stride, offset} {
		VMOVD(Load(ParamIndex(3+i), GP32()), v.AsX())
		VPBROADCASTD(v.AsX(), v)
	}
	k.switches(func(i Register, sources, targets VecVirtual) {
		VMOVDQU(k.cellsOf(sources, targets, stride, offset, YMM), at(cells, i, 8))
	})
	RET()
}

// cellsOf works on vectors of either width. The offset of an undirected grid
// is 0, so that parameter holds its last cell instead.
func (k kind) cellsOf(sources, targets, stride, offset VecVirtual, vector func() VecVirtual) VecVirtual {
	rows, columns := vector(), vector()
	VSHUFPS(U8(0b11_01_11_01), sources, targets, rows)
	VSHUFPS(U8(0b10_00_10_00), sources, targets, columns)
	return k.cellsAt(rows, columns, stride, offset, vector)
}

func (k kind) cellsAt(rows, columns, stride, offset VecVirtual, vector func() VecVirtual) VecVirtual {
	cells, turned := vector(), vector()
	VPMULLD(stride, rows, cells)
	VPADDD(columns, cells, cells)
	if k == "Directed" {
		VPSUBD(offset, cells, cells)
	} else {
		VPSUBD(cells, offset, turned)
		VPMINUD(turned, cells, cells)
	}
	return cells
}
