package store

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/protocol"
)

type blobRecord struct {
	Owner   Record    `json:"owner,omitzero"` // none while it is being uploaded
	Touched time.Time `json:"touched,omitzero"`
}

// PutChunk stores a chunk of an upload. A blob that has an owner no longer changes.
func (tx *Tx) PutChunk(id protocol.ChunkID, data []byte) error {
	if tx.Owner(id.Blob).Job != "" {
		return nil
	}
	return errors.Join(
		tx.putJSON(blobsBucket, []byte(id.Blob), blobRecord{Touched: time.Now()}),
		tx.put(chunksBucket, key(id.Blob, int64(id.Index)), data),
	)
}

// Chunk returns a chunk of a blob.
func (tx *Tx) Chunk(id protocol.ChunkID) ([]byte, error) {
	data, err := tx.get(chunksBucket, key(id.Blob, int64(id.Index)))
	if data == nil && err == nil {
		err = ErrNotFound
	}
	return data, err
}

// Owner returns the record that refers to a blob, or the zero Record.
func (tx *Tx) Owner(blob string) Record {
	var b blobRecord
	_, _ = tx.getJSON(blobsBucket, []byte(blob), &b) // a damaged entry names no owner
	return b.Owner
}

// own ends an upload, if there is one, by giving its blob an owner.
func (tx *Tx) own(blob protocol.Blob, owner Record) error {
	current := tx.Owner(blob.ID)
	if blob.ID == "" || current == owner {
		return nil
	}
	chunks := len(slices.Collect(tx.keys(chunksBucket, key(blob.ID), key(blob.ID))))
	if current.Job != "" || chunks != blob.Chunks() {
		return fmt.Errorf("the upload of %v is %w", owner, ErrNotFound)
	}
	return tx.putJSON(blobsBucket, []byte(blob.ID), blobRecord{Owner: owner})
}

func (tx *Tx) deleteBlob(id string) error {
	if id == "" {
		return nil
	}
	return errors.Join(tx.delete(blobsBucket, []byte(id)), tx.deleteAll(chunksBucket, key(id)))
}

func (tx *Tx) deleteBlobs(doomed func(blobRecord) bool) (err error) {
	var ids []string
	for id := range tx.keys(blobsBucket, nil, nil) {
		var b blobRecord
		if found, _ := tx.getJSON(blobsBucket, id, &b); found && doomed(b) {
			ids = append(ids, string(id))
		}
	}
	for _, id := range ids {
		err = errors.Join(err, tx.deleteBlob(id))
	}
	return err
}

// Sweep drops the uploads that have had no owner and no new chunk for so long.
func (tx *Tx) Sweep(idle time.Duration) error {
	return tx.deleteBlobs(func(b blobRecord) bool { return b.Owner.Job == "" && (idle == 0 || time.Since(b.Touched) > idle) })
}
