package main

import (
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A width says whether the remainders of a kernel.Packing have 16 bits or 32.
type width string

const narrow, wide width = "Narrow", "Wide"

func (w width) lineBytes() int { return map[width]int{narrow: 32, wide: 64}[w] }

// An instructionSet has what routines that are written once for both need of it.
type instructionSet struct {
	name     string
	vector   func() VecVirtual
	switches func(kind, func(i Register, sources, targets VecVirtual))
	words    int // in a vector
}

var avx2, avx512 = instructionSet{"AVX2", YMM, kind.switches, 4}, instructionSet{"AVX512", ZMM, kind.switches512, 8}

// remaindersAt is the offset of the remainders in kernel.Places.
const remaindersAt = 4 * (2*1024 + 128)

func (k kind) places(w width, set instructionSet) {
	name := "places" + string(w) + string(k) + set.name
	routine(name, "func(packing *uint32, places *uint32, pairs *uint64, n int)")
	packing, places, vector := param("packing"), param("places"), set.vector
	field := func(index int) VecVirtual {
		v := vector()
		VPBROADCASTD(Mem{Base: packing, Disp: 4 * index}, v)
		return v
	}
	repeated := func(what string, words ...uint64) VecVirtual {
		return constant(name+what, slices.Repeat(words, set.words/len(words))...)
	}
	stride, step, lines, multiplier := field(0), field(3), field(4), field(5)
	var offset, one, lowHalves, shift, top VecVirtual
	if w == narrow {
		offset, one, lowHalves = field(1), repeated("One", 1<<32|1), repeated("Low", 0x0504050401000100, 0x0d0c0d0c09080908)
	} else {
		shift, top = field(2), repeated("Top", 1<<63|1<<31)
	}
	set.switches(k, func(i Register, sources, targets VecVirtual) {
		rows, columns, quotient, remainder := vector(), vector(), vector(), vector()
		VSHUFPS(U8(0b11_01_11_01), sources, targets, rows)
		VSHUFPS(U8(0b10_00_10_00), sources, targets, columns)
		if w == narrow {
			cell := k.cellsAt(rows, columns, stride, offset, vector)
			VPADDD(one, cell, cell)
			VPSRLD(U8(16), cell, quotient) // with x the cell plus 1, (x + x>>16)>>16 is the cell over 65535
			VPADDD(cell, quotient, quotient)
			VPSRLD(U8(16), quotient, quotient)
			VPADDD(cell, quotient, remainder)
			VPSHUFB(lowHalves, remainder, remainder)
		} else {
			VPSRLVD(shift, rows, quotient)
			VPMULLD(stride, rows, remainder)
			VPADDD(columns, remainder, remainder)
			VORPS(top, remainder, remainder)
		}
		hash, even, odd := vector(), vector(), vector()
		VPMULLD(multiplier, remainder, hash)
		VPMULLD(step, quotient, quotient)
		VPADDD(quotient, hash, hash)
		VPMULUDQ(lines, hash, even)
		VPSRLQ(U8(32), hash, odd)
		VPMULUDQ(lines, odd, odd)
		VSHUFPS(U8(0b11_01_11_01), odd, even, hash) // the high halves, as items 0 2 1 3
		VPSHUFD(U8(0b11_01_10_00), hash, hash)
		VPSLLD(U8(bits.TrailingZeros(uint(w.lineBytes()))), hash, hash)
		VMOVUPS(hash, at(places, i, 8))
		if set.words == 8 {
			proper := K()
			VPCMPUD(U8(4), rows, columns, proper)
			VMOVDQA32_Z(remainder, proper, remainder)
		} else {
			VPCMPEQD(rows, columns, rows)
			VPANDN(remainder, rows, remainder)
		}
		VMOVUPS(remainder, at(places, i, 8).Offset(remaindersAt))
	})
	RET()
}

// exchange emits the loop of kernel.Exchange.
func (w width) exchange(set instructionSet, prepare func() decider) {
	routine("exchange"+string(w)+set.name, "func(set *uint64, verdicts *byte, places *uint32, from int, end int) int")
	words, verdicts, places, k := param("set"), param("verdicts"), param("places"), param("from").(GPVirtual)
	end, offset := AllocLocal(8), GP64()
	MOVQ(param("end"), end)
	MOVQ(k, offset)
	SHLQ(U8(4), offset)
	ADDQ(offset, places)
	decide := prepare()

	const ahead = 24 // switches
	Label("loop")
	var line [4]Mem
	for i := range line {
		r, early := GP64(), GP64()
		MOVL(Mem{Base: places, Disp: 4*i + 16*ahead}, early.As32())
		PREFETCHT0(at(words, early, 1))
		MOVL(Mem{Base: places, Disp: 4 * i}, r.As32())
		line[i] = at(words, r, 1)
	}
	CMPQ(line[0].Index, line[1].Index)
	JE(LabelRef("done"))
	last := GP32()
	MOVL(line[0].Offset(w.lineBytes()-4), last)
	for _, l := range line[1:] {
		ORL(l.Offset(w.lineBytes()-4), last)
	}
	if w == narrow {
		SHRL(U8(16), last)
	}
	JNZ(LabelRef("done"))
	exists := zero()
	decide(line, func(i int) Mem { return Mem{Base: places, Disp: remaindersAt + 4*i} }, exists, func() { MOVW(exists.As16(), at(verdicts, k, 2)) })
	ADDQ(U8(16), places)
	INCQ(k)
	CMPQ(k, end)
	JB(LabelRef("loop"))
	Label("done")
	VZEROUPPER()
	result(k)
}

// A decider emits one switch. It sets exists to 0 or 1, has that recorded, and changes the lines.
type decider = func(line [4]Mem, remainder func(int) Mem, exists GPVirtual, record func())

// exchange512 changes single slots, with masked stores.
func (w width) exchange512() {
	vector, equal, store := ZMM, VPCMPEQD, VMOVDQU32
	if w == narrow {
		vector, equal, store = YMM, VPCMPEQW, VMOVDQU16
	}
	w.exchange(avx512, func() decider {
		empty := vector()
		VPXORQ(empty, empty, empty)
		return func(line [4]Mem, remainder func(int) Mem, exists GPVirtual, record func()) {
			var wanted [4]VecVirtual
			var slots [4]Register
			var free [2]GPVirtual
			for i := range line {
				wanted[i], slots[i] = vector(), K()
				VPBROADCASTD(remainder(i), wanted[i])
			}
			for i := range free {
				held, vacant := vector(), K()
				VMOVDQU64(line[i], held)
				equal(wanted[i], held, slots[i])
				equal(empty, held, vacant)
				free[i] = GP32()
				KMOVW(vacant, free[i])
				BLSIL(free[i], free[i])
			}
			legal := K()
			KORTESTW(slots[0], slots[1])
			SETNE(exists.As8())
			record()
			DECL(exists.As32()) // all ones if legal
			KMOVW(exists.As32(), legal)
			for i := range free {
				ANDL(exists.As32(), free[i])
				KMOVW(free[i], slots[i])
				equal(line[2+i], wanted[2+i], legal, slots[2+i])
			}
			for i, value := range []VecVirtual{wanted[0], wanted[1], empty, empty} {
				store(value, slots[i], line[i])
			}
		}
	})
}

// exchangeNarrow rewrites whole lines. A wide line would take two vectors, which is too slow to be of use.
func exchangeNarrow() {
	narrow.exchange(avx2, func() decider {
		// Loading so many bytes before the second line of this table gives a mask of the slot at that byte.
		// After that come a line of ones and one of zeros, to stand for a verdict.
		const ones = 1<<64 - 1
		table, masks, empty := GLOBL("slotMasks", RODATA|NOPTR), GP64(), YMM()
		for i, word := range []uint64{0, 0, 0, 0, 0xffff, 0, 0, 0, ones, ones, ones, ones, 0, 0, 0, 0} {
			DATA(8*i, U64(word))
		}
		LEAQ(table.Offset(32), masks)
		VPXOR(empty, empty, empty)
		return func(line [4]Mem, remainder func(int) Mem, exists GPVirtual, record func()) {
			var held, fresh, found [2]VecVirtual
			for i := range held {
				held[i], fresh[i], found[i] = YMM(), YMM(), YMM()
				VPBROADCASTD(remainder(i), fresh[i])
				VMOVDQU(line[i], held[i])
				VPCMPEQW(fresh[i], held[i], found[i])
			}
			hits, legal := GP32(), YMM()
			VPOR(found[0], found[1], found[0])
			VPMOVMSKB(found[0], hits)
			TESTL(hits, hits)
			SETNE(exists.As8())
			record()
			SHLL(U8(5), exists.As32())
			VMOVDQU(at(masks, exists, 1).Offset(32), legal)
			for i := range held { // if legal { the first empty slot = the remainder }
				free, first := YMM(), GP64()
				VPCMPEQW(empty, held[i], free)
				VPMOVMSKB(free, first.As32())
				TZCNTL(first.As32(), first.As32())
				NEGQ(first)
				VPAND(at(masks, first, 1), fresh[i], fresh[i])
				VPAND(legal, fresh[i], fresh[i])
				VPOR(fresh[i], held[i], held[i])
				VMOVDQU(held[i], line[i])
			}
			for i := 2; i < 4; i++ { // if legal { the slot that holds the remainder = 0 }
				gone, rest := YMM(), YMM()
				VPBROADCASTD(remainder(i), gone)
				VMOVDQU(line[i], rest)
				VPCMPEQW(rest, gone, gone)
				VPAND(legal, gone, gone)
				VPANDN(rest, gone, rest)
				VMOVDQU(rest, line[i])
			}
		}
	})
}
