package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// switchOnLines is a pipeline. While one switch is carried out, the lines of the
// switch 8 later are loading, and the edges of the switch 16 later.
func (k kind) switchOnLines() {
	routine("switch"+string(k)+"AVX2", "func(words *uint64, lines int, edges *uint64, positions *uint64, n int) (done, accepted int)")
	words, lines, edges, positions, n := param("words"), broadcast(param("lines")), param("edges"), param("positions"), param("n")
	const both, scramble = 0x9e3779b1_85ebca77, 0xc2b2ae3d
	multipliers, scrambler := constant("both"+string(k), both, both, both, both), constant("scramble"+string(k), scramble, scramble, scramble, scramble)
	none := YMM()
	VPXOR(none, none, none)
	four, homes := AllocLocal(32), AllocLocal(32)
	i, accepted := zero(), zero()

	// locate returns the sources and targets of a switch, and the addresses of their lines.
	locate := func(ahead int) (first, second Register, all VecVirtual, line [4]Mem) {
		first, second, sources := GP64(), GP64(), YMM()
		MOVQ(at(positions, i, 8).Offset(16*ahead), first)
		MOVQ(at(positions, i, 8).Offset(16*ahead+8), second)
		VMOVQ(at(edges, first, 8), sources.AsX())
		VPINSRQ(U8(1), at(edges, second, 8), sources.AsX(), sources.AsX())
		all, x, t := YMM(), YMM(), YMM()
		VINSERTI128(U8(1), k.targets(sources).AsX(), sources, all)
		VPMULLD(multipliers, all, x)
		VPSRLQ(U8(32), x, t)
		VPADDD(t, x, x)
		VPSRLD(U8(15), x, t)
		VPXOR(t, x, x)
		VPMULUDQ(scrambler, x, x)
		VPMULUDQ(lines, x, x)
		VPSRLQ(U8(32), x, x)
		VPSLLQ(U8(6), x, x)
		VMOVDQU(x, homes)
		for j := range line {
			offset := GP64()
			MOVQ(homes.Offset(8*j), offset)
			line[j] = at(words, offset, 1)
		}
		return first, second, all, line
	}
	compare := func(line Mem, with VecVirtual) (low, high VecVirtual) {
		low, high = YMM(), YMM()
		VPCMPEQQ(line, with, low)
		VPCMPEQQ(line.Offset(32), with, high)
		return low, high
	}
	edge := func(j int) VecVirtual {
		v := YMM()
		VPBROADCASTQ(four.Offset(8*j), v)
		return v
	}

	loop(i, n, 2, func() {
		for half := range 2 {
			position := GP64()
			MOVQ(at(positions, i, 8).Offset(16*16+8*half), position)
			PREFETCHT0(at(edges, position, 8))
		}
		_, _, _, later := locate(8)
		for _, line := range later {
			PREFETCHT0(line)
		}
		first, second, all, line := locate(0)
		VMOVDQU(all, four)
		illegal := YMM()
		VPSHUFD(U8(0b10_11_00_01), all, illegal)
		VPCMPEQD(all, illegal, illegal) // loops
		for j := 2; j < 4; j++ {
			low, high := compare(line[j], edge(j))
			VPOR(low, high, high)
			VPOR(high, illegal, illegal)
		}
		VPTEST(illegal, illegal)
		JNZ(LabelRef("next"))

		CMPQ(line[2].Index, line[3].Index)
		JEQ(LabelRef("done"))
		var slots [4]Register
		for j := range line {
			low, high := compare(line[j], none)
			if j < 2 {
				VPOR(low, high, high)
				VPTEST(high, high)
				JZ(LabelRef("done"))
				continue
			}
			free, upper := GP64(), GP64()
			VMOVMSKPD(low, free.As32())
			VMOVMSKPD(high, upper.As32())
			SHLQ(U8(4), upper)
			ORQ(upper, free)
			JZ(LabelRef("done"))
			TZCNTQ(free, free)
			slots[j] = line[j].Index
			LEAQ(at(slots[j], free, 8), slots[j])
		}
		for j := range 2 {
			low, high := compare(line[j], edge(j))
			VPANDN(line[j], low, low)
			VPANDN(line[j].Offset(32), high, high)
			VMOVDQU(low, line[j])
			VMOVDQU(high, line[j].Offset(32))
		}
		for j, position := range []Register{first, second} {
			target := GP64()
			MOVQ(four.Offset(16+8*j), target)
			MOVQ(target, at(words, slots[2+j], 1))
			MOVQ(target, at(edges, position, 8))
		}
		INCQ(accepted)
		Label("next")
	})
	Label("done")
	VZEROUPPER()
	Store(i, ReturnIndex(0))
	Store(accepted, ReturnIndex(1))
	RET()
}
