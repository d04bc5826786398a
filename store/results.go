package store

import (
	"errors"
	"iter"
	"slices"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// batchKey has the end first, so that the batch that holds a sample is found by
// seeking forwards. Going backwards, bbolt's cursors stop or spin at the leaves
// that a transaction has emptied.
func batchKey(job string, r protocol.Range) []byte { return key(job, r.End, r.First) }

// Batches yields, in order, the ranges of a job's stored batches that reach beyond sample from.
func (tx *Tx) Batches(job string, from int64) iter.Seq[protocol.Range] {
	return func(yield func(protocol.Range) bool) {
		for k := range tx.keys(resultsBucket, key(job), key(job, from+1)) {
			id, bounds := splitKey(k, 2)
			if r := (protocol.Range{First: bounds[1], End: bounds[0]}); id != "" && r.Len() > 0 && !yield(r) {
				return
			}
		}
	}
}

// Batch returns the encoded batch that holds a sample and its range, or nil if
// there is none. The range is returned with ErrDamagedRecord too.
func (tx *Tx) Batch(job string, sample int64) ([]byte, protocol.Range, error) {
	for r := range tx.Batches(job, sample) {
		if r.First > sample {
			break
		}
		encoded, err := tx.get(resultsBucket, batchKey(job, r))
		return encoded, r, err
	}
	return nil, protocol.Range{}, nil
}

func (tx *Tx) decodedBatch(job string, r protocol.Range) (protocol.Batch, error) {
	encoded, err := tx.get(resultsBucket, batchKey(job, r))
	if err != nil {
		return protocol.Batch{}, err
	}
	batch, err := protocol.DecodeBatch(encoded)
	if err != nil || batch.Range() != r {
		return batch, ErrDamagedRecord
	}
	return batch, nil
}

// PutBatch stores the results that the job lacks, and drops their checkpoints.
// It returns the samples for which the store already has a different result.
func (tx *Tx) PutBatch(job string, batch protocol.Batch) (conflicts []int64, err error) {
	if tx.bucket(jobsBucket).Get([]byte(job)) == nil && tx.bucket(jobsBucket).Bucket([]byte(job)) == nil {
		return nil, ErrNotFound
	}
	whole := batch.Range()
	var overlapping []protocol.Range
	for r := range tx.Batches(job, whole.First) {
		if r.First >= whole.End {
			break
		}
		overlapping = append(overlapping, r)
	}
	next := whole.First
	for _, r := range overlapping {
		if err := tx.putPart(job, batch, next, r.First); err != nil {
			return nil, err
		}
		next = r.End
		stored, err := tx.decodedBatch(job, r)
		if err != nil {
			continue // whoever reads it will have it computed again
		}
		for i := max(r.First, whole.First); i < min(r.End, whole.End); i++ {
			if !stored.Results[i-r.First].Equal(batch.Results[i-whole.First]) || stored.Overflow.SHA256 != batch.Overflow.SHA256 {
				conflicts = append(conflicts, i)
			}
		}
	}
	if err := tx.putPart(job, batch, next, whole.End); err != nil {
		return nil, err
	}
	return conflicts, tx.dropCheckpoints(job, whole)
}

func (tx *Tx) dropCheckpoints(job string, r protocol.Range) (err error) {
	for _, sample := range slices.Collect(tx.checkpointed(job, r)) {
		err = errors.Join(err, tx.Drop(checkpointRecord(job, sample)))
	}
	return err
}

func (tx *Tx) putPart(job string, batch protocol.Batch, first, end int64) error {
	if first >= end {
		return nil
	}
	batch.Results = batch.Results[first-batch.First : end-batch.First]
	batch.First = first
	if err := tx.own(batch.Overflow, Record{job, ResultRecord, batch.Range()}); err != nil {
		return err
	}
	return tx.put(resultsBucket, batchKey(job, batch.Range()), batch.Encode())
}

func checkpointRecord(job string, sample int64) Record {
	return Record{job, CheckpointRecord, protocol.Range{First: sample, End: sample + 1}}
}

func (tx *Tx) checkpointed(job string, r protocol.Range) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for k := range tx.keys(checkpointsBucket, key(job), key(job, r.First)) {
			if _, sample := splitKey(k, 1); sample[0] >= r.End || !yield(sample[0]) {
				return
			}
		}
	}
}

// Checkpoints returns the sound checkpoints of a range of samples.
func (tx *Tx) Checkpoints(job string, r protocol.Range) (checkpoints []protocol.Checkpoint) {
	for sample := range tx.checkpointed(job, r) {
		var c protocol.Checkpoint
		if found, _ := tx.getJSON(checkpointsBucket, key(job, sample), &c); found {
			checkpoints = append(checkpoints, c)
		}
	}
	return checkpoints
}

// PutCheckpoint replaces a sample's checkpoint, unless the sample has a result
// or a later checkpoint. Its state must be wholly uploaded.
func (tx *Tx) PutCheckpoint(job string, c protocol.Checkpoint) error {
	if _, err := tx.Job(job); err != nil {
		return err
	}
	record := checkpointRecord(job, c.Sample)
	old := tx.Checkpoints(job, record.Samples)
	totals, _ := tx.Totals(job) // damaged ones count for nothing
	summed := slices.ContainsFunc(totals.Samples, func(r protocol.Range) bool { return r.First <= c.Sample && c.Sample < r.End })
	if result, _, _ := tx.Batch(job, c.Sample); result != nil || summed || (len(old) > 0 && old[0].Supersteps >= c.Supersteps) {
		return nil
	}
	return errors.Join(tx.Drop(record), tx.own(c.State, record), tx.putJSON(checkpointsBucket, key(job, c.Sample), c))
}
