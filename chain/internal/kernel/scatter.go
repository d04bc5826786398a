package kernel

import "math/bits"

// Scatter appends each value to the bin that the leading bits of its key
// name. The number of bins must be a power of two.
func Scatter(bins [][]uint64, values []uint64, keys []uint32) {
	shift := uint(33 - bits.Len(uint(len(bins))))
	keys = keys[:len(values)]
	for len(values) > 0 {
		done, ok := scatterFast(bins, values, keys, shift)
		if !ok {
			scatter(bins, values, keys, shift)
			return
		}
		if done < len(values) { // the assembly stopped at a full bin, which append will grow
			scatter(bins, values[done:done+1], keys[done:], shift)
			done++
		}
		values, keys = values[done:], keys[done:]
	}
}

func scatter(bins [][]uint64, values []uint64, keys []uint32, shift uint) {
	for i, value := range values {
		bin := &bins[uint64(keys[i])>>(shift&63)]
		*bin = append(*bin, value)
	}
}

// Prefetch asks the processor to start loading words[i] for each index.
// It is a hint, and an index out of range does no harm.
func Prefetch(words []uint64, indices []uint64) { prefetch(words, indices) }
