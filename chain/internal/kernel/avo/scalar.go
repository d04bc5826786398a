package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These routines work on one item at a time, because each may touch memory
// that the next one reads. They work out the addresses for a group of items
// before they store any. A processor that will not let a load pass a store of
// unknown address, as in many virtual machines, otherwise runs the items
// strictly one after the other, at a third of the speed.

const group = 8

// endOf keeps the address of word n of an array on the stack, to spare a register.
func endOf(array Register) Mem {
	end, slot := GP64(), AllocLocal(8)
	LEAQ(at(array, param("n"), 8), end)
	MOVQ(end, slot)
	return slot
}

// countFrom returns how many words an advancing pointer has passed, plus extra.
func countFrom(name string, pointer Register, extra Op) {
	SUBQ(param(name), pointer)
	SHRQ(U8(3), pointer)
	ADDQ(extra, pointer)
	result(pointer)
}

// prefetchToWrite is PREFETCHW, which Go's assembler lacks. It takes the line
// away from the core that last read it, where a plain prefetch would share it.
func prefetchToWrite(address Mem) {
	LEAQ(address, RAX)
	for _, b := range []U8{0x0f, 0x0d, 0x08} {
		Instruction(&ir.Instruction{Opcode: "BYTE", Operands: []Op{b}, Inputs: []Op{RAX}})
	}
}

func insert() {
	routine("insertAVX2", "func(dst *uint64, at int, src *uint64, words *uint32, n int) int")
	dst, bound, src, words := param("dst"), param("at").(GPVirtual), param("src"), param("words")
	end := endOf(src)
	Label("loop")
	var places [group]GPVirtual
	for k := range places {
		j := GP64()
		INCQ(bound)
		MOVL(Mem{Base: words, Disp: 4 * k}, j.As32())
		IMULQ(bound, j)
		CMPL(j.As32(), bound.As32())
		JB(LabelRef("done"))
		SHRQ(U8(32), j)
		places[k] = j
	}
	PREFETCHT0(Mem{Base: src, Disp: 1024})
	prefetchToWrite(at(dst, bound, 8).Offset(512))
	for k, j := range places {
		value, moved := GP64(), GP64()
		MOVQ(Mem{Base: src, Disp: 8 * k}, value)
		MOVQ(at(dst, j, 8), moved)
		MOVQ(moved, at(dst, bound, 8).Offset(8*(k-group)))
		MOVQ(value, at(dst, j, 8))
	}
	ADDQ(U8(4*group), words)
	ADDQ(U8(8*group), src)
	CMPQ(src, end)
	JB(LabelRef("loop"))
	Label("done")
	countFrom("src", src, U8(0))
}

func binsOf() {
	routine("binsAVX2", "func(bins *uint16, keys *uint32, n int, shift uint)")
	bins, keys, n, shift := param("bins"), param("keys"), param("n"), XMM()
	VMOVQ(param("shift"), shift)
	i := zero()
	loop(i, n, 16, func() {
		low, high := YMM(), YMM()
		for half, v := range []VecVirtual{low, high} {
			VMOVDQU(at(keys, i, 4).Offset(32*half), v)
			VPSRLD(shift, v, v)
		}
		VPACKUSDW(high, low, low)
		VPERMQ(U8(0b11_01_10_00), low, low)
		VMOVDQU(low, at(bins, i, 2))
	})
	VZEROUPPER()
	RET()
}

// scatter is held back by its loads, so it fetches four bins with one.
func scatter() {
	routine("scatterAVX2", "func(pool *uint64, cursors *uint32, values *uint64, bins *uint16, n int)")
	pool, cursors, values, bins := param("pool"), param("cursors"), param("values"), param("bins")
	end, fours := endOf(values), [2]GPVirtual{GP64(), GP64()}
	MOVQ(Mem{Base: bins}, fours[0])
	MOVQ(Mem{Base: bins, Disp: 8}, fours[1])
	Label("loop")
	var ends [group]GPVirtual
	for k := range ends {
		bin := GP64()
		if ends[k] = GP64(); k%4 > 0 {
			SHRQ(U8(16), fours[k/4])
		}
		MOVWLZX(fours[k/4].As16(), bin.As32())
		MOVL(at(cursors, bin, 4), ends[k].As32())
		INCL(ends[k].As32())
		MOVL(ends[k].As32(), at(cursors, bin, 4))
	}
	PREFETCHT0(Mem{Base: values, Disp: 1024})
	for k := range group {
		value := GP64()
		MOVQ(Mem{Base: values, Disp: 8 * k}, value)
		MOVQ(value, at(pool, ends[k], 8).Offset(-8))
		if k%2 == 0 { // eight stores go to a line, so half of them are enough to announce the next
			prefetchToWrite(at(pool, ends[k], 8).Offset(120))
		} else if k < 4 {
			MOVQ(Mem{Base: bins, Disp: 2*group + 8*(k/2)}, fours[k/2])
		}
	}
	ADDQ(U8(2*group), bins)
	ADDQ(U8(8*group), values)
	CMPQ(values, end)
	JB(LabelRef("loop"))
	RET()
}

func prefetch() {
	routine("prefetchSSE", "func(words *uint64, indices *uint64, n int)")
	words, indices, n := param("words"), param("indices"), param("n")
	i := zero()
	loop(i, n, 1, func() {
		index := GP64()
		MOVQ(at(indices, i, 8), index)
		PREFETCHT0(at(words, index, 8))
	})
	RET()
}

func claim() {
	routine("claimAVX2", "func(bytes *byte, doubled *uint32, n int)")
	bytes, doubled, n := param("bytes"), param("doubled"), param("n")
	i := zero()
	loop(i, n, 1, func() {
		index := GP64()
		MOVL(at(doubled, i, 4), index.As32())
		SHRL(U8(1), index.As32())
		prefetchToWrite(at(bytes, index, 1))
	})
	RET()
}

// sift emits a loop that copies some tuples to out. For each run of 64, test
// sets a bit of hits for each tuple to copy.
func sift(test func(tuple func(int) Mem, hits Register)) {
	tuples := param("tuples")
	end, next := endOf(tuples), AllocLocal(8)
	MOVQ(param("out"), next)
	Label("loop")
	hits := GP64()
	XORL(hits.As32(), hits.As32())
	test(func(k int) Mem { return Mem{Base: tuples, Disp: 8 * k} }, hits)
	TESTQ(hits, hits)
	JZ(LabelRef("advance"))
	out, tuple := GP64(), GP64()
	MOVQ(next, out)
	Label("copy")
	TZCNTQ(hits, tuple)
	MOVQ(at(tuples, tuple, 8), tuple)
	MOVQ(tuple, Mem{Base: out})
	ADDQ(U8(8), out)
	BLSRQ(hits, hits)
	JNZ(LabelRef("copy"))
	MOVQ(out, next)
	Label("advance")
	ADDQ(U32(8*64), tuples)
	CMPQ(tuples, end)
	JB(LabelRef("loop"))
	MOVQ(next, tuples)
	countFrom("out", tuples, U8(0))
}

func repeats() {
	routine("repeatsAVX2", filterSignature)
	filter, shift, patterns := param("filter"), param("shift"), param("patterns")
	field := patternField(shift)
	sift(func(tuple func(int) Mem, hits Register) {
		const ahead = 5
		var index [64]GPVirtual
		for k := -ahead; k < 64; k++ {
			if k+ahead < 64 {
				index[k+ahead] = GP64()
				SHRXQ(shift, tuple(k+ahead), index[k+ahead])
			}
			if k < 0 {
				continue
			}
			if k%8 == 0 {
				PREFETCHT0(tuple(k + 192))
			}
			fresh, old := GP64(), GP64()
			BEXTRQ(field, tuple(k), fresh)
			MOVQ(at(patterns, fresh, 8), fresh)
			MOVQ(at(filter, index[k], 8), old)
			ORQ(old, fresh)
			MOVQ(fresh, at(filter, index[k], 8))
			CMPQ(old, fresh) // carries if a bit was new
			ADCQ(hits, hits)
		}
		NOTQ(hits)
		reverse(hits)
	})
}

// reverse reverses the order of a word's bits.
func reverse(word Register) {
	BSWAPQ(word)
	for i, mask := range []uint64{0x0f0f0f0f0f0f0f0f, 0x3333333333333333, 0x5555555555555555} {
		low := GP64()
		MOVQ(U64(mask), low)
		ANDQ(word, low)
		XORQ(low, word)
		SHRQ(U8(4>>i), word)
		SHLQ(U8(4>>i), low)
		ORQ(low, word)
	}
}

func held() {
	routine("heldAVX2", filterSignature)
	filter, shift, patterns := param("filter"), param("shift"), param("patterns")
	field := patternField(shift)
	sift(func(tuple func(int) Mem, hits Register) {
		for k := 63; k >= 0; k-- {
			if k%8 == 0 {
				PREFETCHT0(tuple(k + 192))
			}
			word, pattern := GP64(), GP64()
			MOVQ(tuple(k), word)
			BEXTRQ(field, word, pattern)
			SHRXQ(shift, word, word)
			MOVQ(at(filter, word, 8), word)
			ANDNQ(at(patterns, pattern, 8), word, word)
			CMPQ(word, U8(1)) // carries if no bit is lacking
			ADCQ(hits, hits)
		}
	})
}

// patternField returns the operand with which BEXTR takes the 10 bits below a word's index.
func patternField(shift Register) Register {
	field := GP64()
	LEAQ(Mem{Base: shift, Disp: 10<<8 - 10}, field)
	return field
}

func marked() {
	routine("markedAVX2", "func(out *uint64, marks *byte, tuples *uint64, n int, shift uint) int")
	marks, shift := param("marks"), param("shift")
	sift(func(tuple func(int) Mem, hits Register) {
		low := zero() // two chains of additions run side by side
		for k := 31; k >= 0; k-- {
			for half, sum := range []Register{low, hits} {
				if k%8 == 0 {
					PREFETCHT0(tuple(k + 32*half + 192))
				}
				mark := GP64()
				SHRXQ(shift, tuple(k+32*half), mark)
				MOVBLZX(at(marks, mark, 1), mark.As32())
				LEAQ(at(mark, sum, 2), sum)
			}
		}
		SHLQ(U8(32), hits)
		ORQ(low, hits)
	})
}

func flip() {
	routine("flipAVX2", "func(matrix *uint32, verdicts *byte, cells *uint32, n int)")
	matrix, verdicts, cells, n := param("matrix"), param("verdicts"), param("cells"), param("n")
	i := zero()
	loop(i, n, 1, func() {
		var word [4]GPVirtual
		cell := func(k int) Register {
			r := GP32()
			MOVL(Mem{Base: cells, Disp: 4 * k}, r)
			return r
		}
		for k := range word {
			early := GP64()
			MOVL(Mem{Base: cells, Disp: 4 * (k + flipAhead)}, early.As32())
			SHRL(U8(5), early.As32())
			PREFETCHT0(at(matrix, early, 4))
		}
		var bit [4]Register
		for k := range word {
			bit[k], word[k] = cell(k), GP64()
			MOVL(bit[k], word[k].As32())
			SHRL(U8(5), word[k].As32())
		}
		ADDQ(U8(16), cells)
		flag, other := GP32(), GP32()
		SHRXL(bit[0], at(matrix, word[0], 4), flag)
		SHRXL(bit[1], at(matrix, word[1], 4), other)
		ORL(other, flag)
		ANDL(U8(1), flag)
		MOVW(flag.As16(), at(verdicts, i, 2))
		XORL(U8(1), flag)
		for k := range word {
			SHLXL(bit[k], flag, bit[k])
			XORL(bit[k], at(matrix, word[k], 4))
		}
	})
	RET()
}

// flipAhead equals kernel.FlipAhead.
const flipAhead = 64

// flipBytes fetches each switch's cells before the stores of the one before it.
func flipBytes() {
	routine("flipBytesAVX2", "func(matrix *byte, verdicts *byte, cells *uint32, n int)")
	matrix, verdicts, cells, n := param("matrix"), param("verdicts"), param("cells"), param("n")
	targets, sources := GP64(), GP64()
	MOVQ(Mem{Base: cells}, targets)
	MOVQ(Mem{Base: cells, Disp: 8}, sources)
	i := zero()
	loop(i, n, 1, func() {
		var cell [4]Mem
		for k, pair := range []GPVirtual{targets, sources} {
			first, second := GP64(), GP64()
			MOVL(pair.As32(), first.As32())
			MOVQ(pair, second)
			SHRQ(U8(32), second)
			MOVQ(Mem{Base: cells, Disp: 16 + 8*k}, pair)
			cell[2*k], cell[2*k+1] = at(matrix, first, 1), at(matrix, second, 1)
		}
		ADDQ(U8(16), cells)
		c, d, exists := GP32(), GP32(), GP32()
		MOVBLZX(cell[0], c)
		MOVBLZX(cell[1], d)
		MOVL(c, exists)
		ORL(d, exists)
		MOVW(exists.As16(), at(verdicts, i, 2))
		MOVB(exists.As8(), cell[2])
		MOVB(exists.As8(), cell[3])
		XORL(U8(1), exists)
		for k, old := range []GPVirtual{c, d} {
			ORL(exists, old)
			MOVB(old.As8(), cell[k])
		}
	})
	RET()
}
