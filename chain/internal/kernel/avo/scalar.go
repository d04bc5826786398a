package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// These routines work on one item at a time, because each may touch memory
// that the next one reads. They gain on Go by prefetching, by BMI and by
// checking no bounds.

func insert() {
	routine("insertAVX2", "func(dst *uint64, at int, src *uint64, words *uint32, n int) int")
	dst, bound, src, words, n := param("dst"), param("at").(GPVirtual), param("src"), param("words"), param("n")
	i := zero()
	loop(i, n, 1, func() {
		j, value, moved := GP64(), GP64(), GP64()
		INCQ(bound)
		MOVL(at(words, i, 4), j.As32())
		IMULQ(bound, j)
		CMPL(j.As32(), bound.As32())
		JB(LabelRef("done"))
		SHRQ(U8(32), j)
		MOVQ(at(src, i, 8), value)
		MOVQ(at(dst, j, 8), moved)
		MOVQ(moved, at(dst, bound, 8).Offset(-8))
		MOVQ(value, at(dst, j, 8))
	})
	Label("done")
	result(i)
}

func scatter() {
	routine("scatterAVX2", "func(bins *[]uint64, values *uint64, keys *uint32, n int, shift uint) int")
	bins, values, keys, n, shift := param("bins"), param("values"), param("keys"), param("n"), param("shift")
	i := zero()
	loop(i, n, 1, func() {
		bin, data, length, value := GP64(), GP64(), GP64(), GP64()
		MOVL(at(keys, i, 4), bin.As32())
		SHRXQ(shift, bin, bin)
		LEAQ(at(bin, bin, 2), bin)
		header := at(bins, bin, 8) // pointer, length, capacity
		MOVQ(header.Offset(8), length)
		CMPQ(length, header.Offset(16))
		JAE(LabelRef("done"))
		MOVQ(header, data)
		MOVQ(at(values, i, 8), value)
		MOVQ(value, at(data, length, 8))
		PREFETCHT0(at(data, length, 8).Offset(64))
		INCQ(length)
		MOVQ(length, header.Offset(8))
	})
	Label("done")
	result(i)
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

// sift emits a loop that copies to out the tuples for which test sets the carry flag.
func sift(test func(tuple Register)) {
	out, tuples, n := param("out"), param("tuples"), param("n")
	i, found := zero(), zero()
	loop(i, n, 8, func() {
		PREFETCHT0(at(tuples, i, 8).Offset(1024))
		for k := range 8 {
			tuple := GP64()
			MOVQ(at(tuples, i, 8).Offset(8*k), tuple)
			MOVQ(tuple, at(out, found, 8))
			test(tuple)
			ADCQ(U8(0), found)
		}
	})
	result(found)
}

func repeats() {
	routine("repeatsAVX2", "func(out *uint64, filter *uint64, tuples *uint64, n int, shift uint, patterns *uint64) int")
	filter, shift, patterns := param("filter"), param("shift"), param("patterns")
	field := GP64() // for BEXTR: the 10 bits below the word index
	LEAQ(Mem{Base: shift, Disp: 10<<8 - 10}, field)
	sift(func(tuple Register) {
		index, pattern, word, missing := GP64(), GP64(), GP64(), GP64()
		SHRXQ(shift, tuple, index)
		BEXTRQ(field, tuple, pattern)
		MOVQ(at(patterns, pattern, 8), pattern)
		MOVQ(at(filter, index, 8), word)
		ANDNQ(pattern, word, missing)
		ORQ(pattern, word)
		MOVQ(word, at(filter, index, 8))
		CMPQ(missing, U8(1))
	})
}

func marked() {
	routine("markedAVX2", "func(out *uint64, bitmap *uint64, tuples *uint64, n int, shift uint) int")
	bitmap, shift := param("bitmap"), param("shift")
	bitShift := GP64()
	LEAQ(Mem{Base: shift, Disp: -6}, bitShift)
	sift(func(tuple Register) {
		word, bit := GP64(), GP64()
		SHRXQ(shift, tuple, word)
		SHRXQ(bitShift, tuple, bit)
		MOVQ(at(bitmap, word, 8), word)
		BTQ(bit, word)
	})
}

func flip() {
	routine("flipAVX2", "func(matrix *uint32, verdicts *byte, cells *uint32, n int)")
	matrix, verdicts, cells, n := param("matrix"), param("verdicts"), param("cells"), param("n")
	i := zero()
	loop(i, n, 1, func() {
		var cell, word [4]GPVirtual
		for k := range cell {
			cell[k], word[k] = GP64(), GP64()
			MOVL(Mem{Base: cells, Disp: 4 * k}, cell[k].As32())
			MOVL(cell[k].As32(), word[k].As32())
			SHRL(U8(5), word[k].As32())
		}
		ADDQ(U8(16), cells)
		flag := GP32()
		SHRXL(cell[0].As32(), at(matrix, word[0], 4), flag)
		SHRXL(cell[1].As32(), at(matrix, word[1], 4), EAX)
		ORL(EAX, flag)
		ANDL(U8(1), flag)
		MOVW(flag.As16(), at(verdicts, i, 2))
		XORL(U8(1), flag)
		for k := range cell {
			SHLXL(cell[k].As32(), flag, cell[k].As32())
			XORL(cell[k].As32(), at(matrix, word[k], 4))
		}
	})
	RET()
}
