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
		dst = binary.AppendUvarint(dst, x-previous)
		previous = x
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
		gap, size := binary.Uvarint(data[at:])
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
