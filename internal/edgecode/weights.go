package edgecode

import (
	"encoding/binary"
	"math"
	"slices"
)

// Weights are their number as an unsigned varint, and then each as a signed varint
// if it is whole. Any other is a zero byte and its IEEE 754 bits, little-endian.

// AppendWeights appends the encoding of weights to dst.
func AppendWeights(dst []byte, weights []float64) []byte {
	dst = binary.AppendUvarint(slices.Grow(dst, 2*len(weights)+16), uint64(len(weights)))
	for _, w := range weights {
		if w != 0 && math.Abs(w) <= 1<<53 && w == math.Trunc(w) {
			dst = binary.AppendVarint(dst, int64(w))
		} else {
			dst = binary.LittleEndian.AppendUint64(append(dst, 0), math.Float64bits(w))
		}
	}
	return dst
}

// DecodeWeights returns the weights at the start of data, in dst's memory if they fit, and what follows them.
func DecodeWeights(dst []float64, data []byte) (weights []float64, rest []byte, err error) {
	count, size := binary.Uvarint(data)
	if size <= 0 || count > uint64(len(data)) {
		return nil, nil, errDamaged
	}
	dst, data = slices.Grow(dst[:0], int(count)+1)[:count], data[size:]
	for i := range dst {
		switch whole, size := binary.Varint(data); {
		case whole != 0:
			dst[i], data = float64(whole), data[size:]
		case size == 1 && len(data) >= 9:
			dst[i], data = math.Float64frombits(binary.LittleEndian.Uint64(data[1:])), data[9:]
		default:
			return nil, nil, errDamaged
		}
	}
	return dst, data, nil
}
