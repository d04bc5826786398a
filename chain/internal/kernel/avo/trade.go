package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func newLabel(name string) string {
	loops++
	return fmt.Sprint(name, loops)
}

// A short is a kernel.Short in registers.
type short struct {
	s     [4]GPVirtual
	saved Mem
}

func loadShort() short {
	state, g := param("state"), short{saved: AllocLocal(16)}
	for k := range g.s {
		g.s[k] = GP64()
		MOVQ(Mem{Base: state, Disp: 8 * k}, g.s[k])
	}
	return g
}

func (g short) store() {
	state := param("state")
	for k, r := range g.s {
		MOVQ(r, Mem{Base: state, Disp: 8 * k})
	}
}

// below leaves a uniform number below bound in RDX, and spoils RAX.
func (g short) below(bound Register) {
	again, done, s := newLabel("again"), newLabel("drawn"), g.s
	Label(again)
	LEAQ(at(s[0], s[3], 1), RAX)
	ROLQ(U8(23), RAX)
	ADDQ(s[0], RAX)
	MOVQ(s[1], RDX)
	SHLQ(U8(17), RDX)
	XORQ(s[0], s[2])
	XORQ(s[1], s[3])
	XORQ(s[2], s[1])
	XORQ(s[3], s[0])
	XORQ(RDX, s[2])
	ROLQ(U8(45), s[3])
	MULQ(bound)
	CMPQ(RAX, bound)
	JAE(LabelRef(done))
	MOVQ(RAX, g.saved)
	MOVQ(RDX, g.saved.Offset(8))
	MOVQ(bound, RAX)
	NEGQ(RAX)
	XORL(EDX, EDX)
	DIVQ(bound)
	CMPQ(g.saved, RDX)
	JB(LabelRef(again))
	MOVQ(g.saved.Offset(8), RDX)
	Label(done)
}

// pair is Short.Pair, in place. It returns the first pair, and keeps the end of the pairs on the stack.
func (g short) pair() (order Register, end Mem) {
	order, end = param("order"), AllocLocal(8)
	left, next := param("n").(GPVirtual), GP64()
	swap := func(a, b Mem) {
		x := GP32()
		MOVL(a, EAX)
		MOVL(b, x)
		MOVL(x, a)
		MOVL(EAX, b)
	}
	TESTQ(U32(1), left)
	JZ(LabelRef("even"))
	g.below(left)
	DECQ(left)
	swap(at(order, left, 4), at(order, RDX, 4))
	Label("even")
	LEAQ(at(order, left, 4), next)
	MOVQ(next, end)
	LEAQ(Mem{Base: order, Disp: 4}, next)
	DECQ(left)
	Label("partner")
	CMPQ(left, U8(1))
	JBE(LabelRef("paired"))
	g.below(left)
	swap(Mem{Base: next}, at(next, RDX, 4))
	ADDQ(U8(8), next)
	SUBQ(U8(2), left)
	JMP(LabelRef("partner"))
	Label("paired")
	return order, end
}

// smaller swaps a and b if the pool's size is less than twice a's share. It leaves in share the
// first bit that Floyd's method may not draw, which is size if there is nothing to draw.
func smaller(a, b Register, size, share GPVirtual) {
	MOVQ(size, RAX)
	SUBQ(share, RAX)
	MOVQ(a, RDX)
	CMPQ(share, RAX)
	CMOVQHI(b, a)
	CMOVQHI(RDX, b)
	CMOVQLS(RAX, share)
}

// tradeWords is kernel.TradeRows for rows of one word.
func tradeWords() {
	routine("tradeWordsAVX2", "func(state *uint64, words *uint64, order *uint32, n int) int")
	g, moved := loadShort(), AllocLocal(8)
	order, end := g.pair()
	MOVQ(U32(0), moved)
	Label("trade")
	words, a, b, pool, size, last := param("words"), GP64(), GP64(), GP64(), GP64(), GP64()
	for k, row := range []GPVirtual{a, b} {
		MOVL(Mem{Base: order, Disp: 4 * k}, row.As32())
		LEAQ(at(words, row, 8), row)
	}
	MOVQ(Mem{Base: a}, last)
	MOVQ(Mem{Base: b}, pool)
	XORQ(last, pool)
	ANDQ(pool, last)
	POPCNTQ(pool, size)
	POPCNTQ(last, last)
	smaller(a, b, size, last)
	CMPQ(last, size)
	JAE(LabelRef("next"))
	chosen := zero()
	Label("draw")
	INCQ(last)
	g.below(last)
	LEAQ(Mem{Base: last, Disp: -1}, RAX)
	BTQ(RDX, chosen)
	CMOVQCS(RAX, RDX)
	BTSQ(RDX, chosen)
	CMPQ(last, size)
	JB(LabelRef("draw"))
	PDEPQ(pool, chosen, chosen)
	ANDQ(Mem{Base: a}, pool)
	XORQ(chosen, pool)
	XORQ(pool, Mem{Base: a})
	XORQ(pool, Mem{Base: b})
	POPCNTQ(pool, pool)
	ADDQ(pool, moved)
	Label("next")
	finishTrades(g, order, end, moved)
}

func finishTrades(g short, order Register, end, moved Mem) {
	ADDQ(U8(8), order)
	CMPQ(order, end)
	JB(LabelRef("trade"))
	g.store()
	MOVQ(moved, RAX)
	result(RAX)
}

func tradeRows() {
	routine("tradeRowsAVX2", "func(state *uint64, words *uint64, order *uint32, n int, pool *uint64, chosen *uint64, width int) int")
	g, moved := loadShort(), AllocLocal(8)
	order, end := g.pair()
	MOVQ(U32(0), moved)
	Label("trade")
	a, b, width := GP64(), GP64(), param("width")
	Load(Param("words"), RAX)
	for k, row := range []GPVirtual{a, b} {
		MOVL(Mem{Base: order, Disp: 4 * k}, row.As32())
		IMULQ(width, row)
		LEAQ(at(RAX, row, 8), row)
	}
	w, size, last := zero(), zero(), zero()
	loop(w, width, 1, func() {
		MOVQ(at(a, w, 8), RAX)
		MOVQ(at(b, w, 8), RDX)
		XORQ(RAX, RDX)
		ANDQ(RDX, RAX)
		POPCNTQ(RDX, RDX)
		POPCNTQ(RAX, RAX)
		ADDQ(RDX, size)
		ADDQ(RAX, last)
	})
	smaller(a, b, size, last)
	CMPQ(last, size)
	JAE(LabelRef("next"))
	chosen := param("chosen")
	Label("draw")
	INCQ(last)
	g.below(last)
	word := GP64()
	MOVQ(RDX, RAX)
	SHRQ(U8(6), RAX)
	MOVQ(at(chosen, RAX, 8), word)
	BTQ(RDX, word)
	JCC(LabelRef("free")) // seldom otherwise, and a branch lets the next draws go ahead
	LEAQ(Mem{Base: last, Disp: -1}, RDX)
	MOVQ(RDX, RAX)
	SHRQ(U8(6), RAX)
	MOVQ(at(chosen, RAX, 8), word)
	Label("free")
	BTSQ(RDX, word)
	MOVQ(word, at(chosen, RAX, 8))
	CMPQ(last, size)
	JB(LabelRef("draw"))
	dealWords(a, b, chosen, moved, func(w Register) {
		MOVQ(at(a, w, 8), RAX)
		XORQ(at(b, w, 8), RAX)
	}, func(Register) {})
	Label("next")
	finishTrades(g, order, end, moved)
}

// dealWords emits kernel.deal. pool puts a word of the pool in RAX, and changed finds there the bits that moved.
func dealWords(a, b, chosen Register, moved Op, pool, changed func(w Register)) {
	w, next, width := zero(), zero(), param("width")
	loop(w, width, 1, func() {
		low := GP64()
		MOVQ(next, RDX)
		SHRQ(U8(6), RDX)
		SHRXQ(next, at(chosen, RDX, 8), low)
		MOVQ(at(chosen, RDX, 8).Offset(8), RAX)
		ADDQ(RAX, RAX)
		MOVQ(next, RDX)
		NOTQ(RDX)
		SHLXQ(RDX, RAX, RAX)
		ORQ(RAX, low) // 64 bits of chosen, from the next on
		pool(w)
		PDEPQ(RAX, low, low)
		POPCNTQ(RAX, RDX)
		ADDQ(RDX, next)
		ANDQ(at(a, w, 8), RAX)
		XORQ(low, RAX)
		changed(w)
		XORQ(RAX, at(a, w, 8))
		XORQ(RAX, at(b, w, 8))
		POPCNTQ(RAX, RAX)
		ADDQ(RAX, moved)
	})
	w = zero()
	loop(w, width, 1, func() { MOVQ(U32(0), at(chosen, w, 8)) })
}

func deal() {
	routine("dealAVX2", "func(a *uint64, b *uint64, pool *uint64, chosen *uint64, width int) int")
	pool, moved := param("pool"), zero()
	dealWords(param("a"), param("b"), param("chosen"), moved, func(w Register) { MOVQ(at(pool, w, 8), RAX) }, func(w Register) { MOVQ(RAX, at(pool, w, 8)) })
	result(moved)
}
