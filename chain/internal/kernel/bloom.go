package kernel

import "math/bits"

// Scramble hashes an edge. The top bits are the best.
func Scramble(edge uint64) uint64 { return (edge ^ edge>>29) * 0x9e3779b97f4a7c15 }

// Bloom returns the word, and the bits in it, that stand for an edge in a Bloom filter of so many words.
func Bloom(edge uint64, words int) (word, pattern uint64) {
	word, rest := bits.Mul64(Scramble(edge), uint64(words))
	return word, 1<<(rest>>58) | 1<<(rest>>52&63) | 1<<(rest>>46&63)
}
