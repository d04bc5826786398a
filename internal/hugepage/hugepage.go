// Package hugepage allocates the large arrays that are accessed at random.
package hugepage

import "unsafe"

const pageSize = 2 << 20

// Make returns n zeroed words on the Go heap. Where the system offers huge
// pages, a large array asks for them, which saves most misses in the TLB.
func Make[W ~byte | ~uint32 | ~uint64](n int) []W {
	wordSize := int(unsafe.Sizeof(W(0)))
	if n*wordSize < 2*pageSize { // the TLB covers this much anyway
		return make([]W, n)
	}
	words := make([]W, n+pageSize/wordSize)
	skip := int(-uintptr(unsafe.Pointer(&words[0]))&(pageSize-1)) / wordSize
	advise(unsafe.Slice((*byte)(unsafe.Pointer(&words[skip])), n*wordSize&^(pageSize-1)))
	return words[skip : skip+n : skip+n]
}
