// Package store is the coordinator's record, in one bbolt file: jobs, their
// inputs, their results and their checkpoints. Nothing else is durable.
//
// The buckets are:
//
//	meta         version, epoch, owner
//	jobs         job id -> job, as JSON
//	results      job id, end, first sample -> batch; or job id, "sums" -> totals, as JSON
//	checkpoints  job id, sample -> checkpoint, as JSON
//	blobs        blob id -> the record that owns the blob, as JSON
//	chunks       blob id, index -> bytes
//
// Numbers in keys are 8 bytes, big-endian. Every value ends with a CRC-32C of
// its key and itself, since bbolt checks no data page. A value above 4 KiB is
// the only entry of a nested bucket, so that writing a neighbour never copies it.
//
// # Caveats
//
// One process at a time can write to a store. It holds the token in .owner/store, which
// works across hosts and without file locks. The file never shrinks by itself, though
// on Linux a deleted job's pages become holes: see Compact.
//
// The package exists for Switchyard's own programs.
package store
