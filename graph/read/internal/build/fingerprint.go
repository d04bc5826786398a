package build

// Fingerprint hashes an entry of a matrix. Summed over a matrix and over its
// transpose, it tells whether they are equal without storing either.
func Fingerprint(row, column, value uint64) uint64 {
	x := value
	for _, part := range [...]uint64{row, column, 0} {
		x = (x ^ x>>31 + part + 1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>29) * 0xd6e8feb86659fd93
	}
	return x
}
