package hugepage

import "golang.org/x/sys/unix"

// advise gives hints only: if the kernel refuses them, small pages serve.
func advise(zeroed []byte) {
	_ = unix.Madvise(zeroed, unix.MADV_HUGEPAGE)
	// Recycled heap memory is already on small pages. Dropping them makes the
	// next touch fault in a huge page, zeroed as before.
	_ = unix.Madvise(zeroed, unix.MADV_DONTNEED)
}
