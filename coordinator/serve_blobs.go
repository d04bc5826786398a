package coordinator

import (
	"errors"
	"regexp"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/store"
)

var blobID = regexp.MustCompile(`^[A-Z2-7]{16,64}$`)

func (c *Coordinator) serveBlobs() error {
	return errors.Join(protocol.PutChunk.Handle(c.conn, c.putChunk), protocol.GetChunk.Handle(c.conn, c.getChunk))
}

func (c *Coordinator) putChunk(id protocol.ChunkID, data []byte, respond wire.Responder[protocol.None]) {
	if !blobID.MatchString(id.Blob) || id.Index < 0 || len(data) == 0 || len(data) > protocol.ChunkSize {
		respond(none, nil, wire.Errorf(wire.Invalid, "malformed chunk"))
		return
	}
	c.write(len(data), func(tx *store.Tx) error { return tx.PutChunk(id, data) }, func(err error) { respond(none, nil, err) })
}

func (c *Coordinator) getChunk(id protocol.ChunkID, _ []byte, respond wire.Responder[protocol.None]) {
	var data []byte
	var owner store.Record
	err := c.store.View(func(tx *store.Tx) (err error) {
		owner = tx.Owner(id.Blob)
		data, err = tx.Chunk(id)
		return err
	})
	if errors.Is(err, store.ErrDamagedRecord) && owner.Job != "" {
		if err := c.discard(owner); err != nil {
			respond(none, nil, err)
			return
		}
	}
	respond(none, data, publicError(err))
}
