// Package edgecode stores a sorted edge list in two or three bytes an edge.
//
// The encoding is the number of edges, then for each edge the gap from the one
// before, all as unsigned varints. For this purpose an edge is the number
// source<<b | target, where b bits hold any node.
package edgecode

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
)

const continued = 0x80808080 // the bit of each byte that says that a varint goes on

var errDamaged = errors.New("the encoded edge list is damaged")

// NodeBits returns the number of bits that hold any of the given number of
// nodes, and at least 1.
func NodeBits(nodes int) uint { return uint(bits.Len(uint(max(nodes, 2) - 1))) }

// Append appends the encoding of sorted edges to dst.
func Append[E ~uint64](dst []byte, edges []E, nodes int) []byte {
	b := NodeBits(nodes) & 63
	dst = binary.AppendUvarint(slices.Grow(dst, int(b+8)/8*len(edges)+16), uint64(len(edges)))
	var previous uint64
	for _, e := range edges {
		x := uint64(e)>>32<<b | uint64(uint32(e))
		gap := x - previous
		previous = x
		if at := len(dst); gap < 1<<28 && at+4 <= cap(dst) {
			// The length of a gap is unpredictable, so short ones are spread over a word without a branch.
			more := uint(bits.Len64(gap|1)-1) * 37 >> 8 // bytes after the first: 37/256 is near 1/7
			word := gap&0x7f | gap<<1&0x7f00 | gap<<2&0x7f0000 | gap<<3&0x7f000000 | 0x808080>>((24-8*more)&63)
			binary.LittleEndian.PutUint32(dst[at:at+4], uint32(word))
			dst = dst[:at+1+int(more)]
		} else {
			dst = binary.AppendUvarint(dst, gap)
		}
	}
	return dst
}

// Decode returns the edges that data encodes, in dst's memory if they fit.
// They are in increasing order and within range, or else it is an error.
func Decode[E ~uint64](dst []E, data []byte, nodes int) ([]E, error) {
	count, at := binary.Uvarint(data)
	if at <= 0 || count > uint64(len(data)) {
		return nil, errDamaged
	}
	dst = slices.Grow(dst[:0], int(count))[:count]
	b := NodeBits(nodes) & 63
	var x uint64
	for i := range dst {
		word := uint32(continued)
		if at+4 <= len(data) {
			word = binary.LittleEndian.Uint32(data[at:])
		}
		last := ^word & continued
		word &= last ^ (last - 1)
		gap, size := uint64(word&0x7f|word>>1&0x3f80|word>>2&0x1fc000|word>>3&0xfe00000), bits.TrailingZeros32(last)>>3+1
		if last == 0 {
			gap, size = binary.Uvarint(data[at:])
		}
		at += size
		x += gap
		u, v := x>>b, x&(1<<b-1)
		if size <= 0 || gap == 0 || x < gap || max(u, v) >= uint64(nodes) {
			return nil, errDamaged
		}
		dst[i] = E(u<<32 | v)
	}
	if at != len(data) {
		return nil, errDamaged
	}
	return dst, nil
}
