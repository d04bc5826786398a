package store

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/switchyard-graphs/switchyard/internal/sums"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// totalsKey is among the job's results, but is not as long as a batch's.
func totalsKey(job string) []byte { return append(key(job), "sums"...) }

// Totals returns a job's sums, which are empty if it has none.
func (tx *Tx) Totals(job string) (totals protocol.Totals, err error) {
	_, err = tx.getJSON(resultsBucket, totalsKey(job), &totals)
	return totals, err
}

// Done yields the ranges of a job's samples that the store has, as batches or in sums.
func (tx *Tx) Done(job string) iter.Seq[protocol.Range] {
	if totals, _ := tx.Totals(job); totals.Samples != nil { // damaged ones count for nothing
		return slices.Values(totals.Samples)
	}
	return tx.Batches(job, 0)
}

// AddSums adds uploaded sums to a job's totals, and drops their samples' checkpoints. Sums cannot be taken
// apart, so if any of the samples is counted already it adds nothing, and reports whether all of them are.
// ErrDamagedRecord is about the totals, and ErrNotFound about the job or the upload.
func (tx *Tx) AddSums(job string, samples protocol.Range, upload protocol.Blob) (counted bool, err error) {
	if _, err := tx.Job(job); err != nil {
		return false, ErrNotFound
	}
	totals, err := tx.Totals(job)
	if err != nil {
		return false, err
	}
	unowned := tx.Owner(upload.ID).Job == ""
	for _, r := range totals.Samples {
		if r.First < samples.End && samples.First < r.End {
			if unowned {
				err = tx.deleteBlob(upload.ID)
			}
			return r.First <= samples.First && samples.End <= r.End, err
		}
	}
	record := Record{Job: job, Kind: SumsRecord}
	list, sound := tx.readBlob(upload)
	if !sound || !unowned || len(list) == 0 {
		return false, fmt.Errorf("the upload of %v is %w", record, ErrNotFound)
	}
	if totals.Sums.ID != "" {
		old, sound := tx.readBlob(totals.Sums)
		if !sound {
			return false, ErrDamagedRecord
		}
		if list, err = sums.Add(old, list); err != nil {
			return false, err
		}
	}
	err = errors.Join(tx.deleteBlob(upload.ID), tx.deleteBlob(totals.Sums.ID), tx.dropCheckpoints(job, samples))
	if err != nil {
		return false, err
	}
	if totals.Sums, err = tx.writeBlob(list, record); err != nil {
		return false, err
	}
	totals.Samples = joined(append(totals.Samples, samples))
	return true, tx.putJSON(resultsBucket, totalsKey(job), totals)
}

func joined(ranges []protocol.Range) (out []protocol.Range) {
	slices.SortFunc(ranges, func(a, b protocol.Range) int { return cmp.Compare(a.First, b.First) })
	for _, r := range ranges {
		if last := len(out) - 1; last >= 0 && out[last].End == r.First {
			out[last].End = r.End
		} else {
			out = append(out, r)
		}
	}
	return out
}

func (tx *Tx) readBlob(blob protocol.Blob) (data []byte, sound bool) {
	var whole bytes.Buffer
	whole.Grow(int(min(max(blob.Size, 0), 64<<20)))
	sound = tx.copyBlob(&whole, blob)
	return whole.Bytes(), sound
}

func (tx *Tx) writeBlob(data []byte, owner Record) (protocol.Blob, error) {
	hash := sha256.Sum256(data)
	blob := protocol.Blob{ID: rand.Text(), Size: int64(len(data)), SHA256: hex.EncodeToString(hash[:])}
	for index := range blob.Chunks() {
		if err := tx.put(chunksBucket, key(blob.ID, int64(index)), data[index*protocol.ChunkSize:min(len(data), (index+1)*protocol.ChunkSize)]); err != nil {
			return blob, err
		}
	}
	return blob, tx.putJSON(blobsBucket, []byte(blob.ID), blobRecord{Owner: owner})
}
