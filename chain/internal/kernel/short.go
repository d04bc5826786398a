package kernel

import "math/bits"

// A Short is one xoshiro256++ generator. It starts faster than four, for supersteps that draw little.
type Short struct{ S0, S1, S2, S3 uint64 }

func (s Short) next() (uint64, Short) {
	s2, s3 := s.S2^s.S0, s.S3^s.S1
	return bits.RotateLeft64(s.S0+s.S3, 23) + s.S0, Short{s.S0 ^ s3, s.S1 ^ s2, s2 ^ s.S1<<17, bits.RotateLeft64(s3, 45)}
}

// Subset sets k of the first n bits of set, uniformly at random, by Floyd's method. They must all be 0.
func (s *Short) Subset(set []uint64, n, k int) {
	state := *s
	for last := uint64(n - k); last < uint64(n); {
		var word uint64
		word, state = state.next()
		bit, low := bits.Mul64(word, last+1)
		if low <= last && low < -(last+1)%(last+1) {
			continue
		}
		// if the bit is taken { take the last, which cannot be }
		bit ^= (bit ^ last) & -(set[bit/64] >> (bit % 64) & 1)
		set[bit/64] |= 1 << (bit % 64)
		last++
	}
	*s = state
}

// Below returns a uniform number in [0, n), by Lemire's method.
func (s *Short) Below(n uint32) uint32 {
	for {
		var word uint64
		word, *s = s.next()
		if high, low := bits.Mul64(word, uint64(n)); low >= uint64(n) || low >= -uint64(n)%uint64(n) {
			return uint32(high)
		}
	}
}

// Pair puts items in order, so that each two from the start are a pair of a uniformly random matching.
// If ordered is set, the pairs also come in a uniformly random order.
func (s *Short) Pair(order, items []uint32, ordered bool) {
	n := copy(order, items)
	if n%2 == 1 {
		n--
		j := s.Below(uint32(n + 1))
		order[n], order[j] = order[j], order[n]
	}
	step := 2
	if ordered {
		step = 1
	}
	for i := step - 1; i < n-1; i += step {
		j := i + int(s.Below(uint32(n-i)))
		order[i], order[j] = order[j], order[i]
	}
}
