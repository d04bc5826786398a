// Command avo generates the assembly of package kernel, where each routine's
// plain twin says what it computes. Run it with go generate.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	fill()
	insert()
	scatter()
	prefetch()
	repeats()
	held()
	marked()
	flip()
	for _, k := range []kind{"Undirected", "Directed"} {
		k.apply()
		k.tuples()
		k.cells()
		k.switchOnLines()
	}
	Generate()
}

func routine(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func param(name string) Register { return Load(Param(name), GP64()) }

func zero() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func at(base, index Register, scale uint8) Mem { return Mem{Base: base, Index: index, Scale: scale} }

// loop emits body for i = 0, step, 2*step ... below n, which must be positive.
func loop(i, n Register, step uint8, body func()) {
	Label("loop")
	body()
	ADDQ(U8(step), i)
	CMPQ(i, n)
	JB(LabelRef("loop"))
}

func result(r Register) {
	Store(r, ReturnIndex(0))
	RET()
}

// constant returns a vector of four words.
func constant(name string, words ...uint64) VecVirtual {
	data := GLOBL(name, RODATA|NOPTR)
	for i, word := range words {
		DATA(8*i, U64(word))
	}
	v := YMM()
	VMOVDQU(data, v)
	return v
}

func broadcast(word Register) VecVirtual {
	v := YMM()
	VMOVQ(word, v.AsX())
	VPBROADCASTQ(v.AsX(), v)
	return v
}
