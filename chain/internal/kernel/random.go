package kernel

import "math/bits"

// Xoshiro is four xoshiro256++ generators (Blackman and Vigna 2021,
// doi:10.1145/3460772) side by side: element [i][lane] is state word i.
type Xoshiro [4][4]uint64

// Fill steps all four lanes once for every eight words of out. Each lane in
// turn gives the low half of its output, then the high half.
func (x *Xoshiro) Fill(out []uint32) {
	if !fillFast(x, out) {
		x.fill(out)
	}
}

// FillFour is Fill for four generators, whose outs must be equally long.
func FillFour(generators [4]*Xoshiro, outs [4][]uint32) {
	if !fillFourFast(generators, outs) {
		for i, x := range generators {
			x.Fill(outs[i])
		}
	}
}

func (x *Xoshiro) fill(out []uint32) {
	for lane := range 4 {
		s0, s1, s2, s3 := x[0][lane], x[1][lane], x[2][lane], x[3][lane]
		for i := 2 * lane; i < len(out)&^7; i += 8 {
			r := bits.RotateLeft64(s0+s3, 23) + s0
			out[i], out[i+1] = uint32(r), uint32(r>>32)
			t := s1 << 17
			s2 ^= s0
			s3 ^= s1
			s1 ^= s2
			s0 ^= s3
			s2 ^= t
			s3 = bits.RotateLeft64(s3, 45)
		}
		x[0][lane], x[1][lane], x[2][lane], x[3][lane] = s0, s1, s2, s3
	}
}

// Insert continues an inside-out Fisher-Yates shuffle of which dst[:at] is
// done: each element of src takes a random place, drawn with one word. It
// returns how many it inserted, and stops early at a word that the bounded
// draw might have to reject. src may be dst[at:].
func Insert(dst []uint64, at int, src []uint64, words []uint32) int {
	dst, words = dst[:at+len(src)], words[:len(src)]
	done := insertFast(dst, at, src, words)
	return done + insert(dst, at+done, src[done:], words[done:])
}

func insert(dst []uint64, at int, src []uint64, words []uint32) int {
	for i, value := range src {
		bound := uint64(at + i + 1)
		product := uint64(words[i]) * bound
		if uint64(uint32(product)) < bound {
			return i
		}
		dst[at+i] = dst[product>>32]
		dst[product>>32] = value
	}
	return len(src)
}
