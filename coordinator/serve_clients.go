package coordinator

import (
	"errors"
	"time"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/store"
)

const (
	fetchPatience = 500 * time.Millisecond
	// maxUnread is how far a transient job may run ahead of its reader, in bytes.
	maxUnread = 128 << 20
)

func (c *Coordinator) serveClients() error {
	return errors.Join(
		protocol.Submit.Answer(c.conn, c.submit),
		protocol.GetStatus.Answer(c.conn, c.status),
		protocol.Cancel.Answer(c.conn, c.cancel),
		protocol.Remove.Answer(c.conn, c.remove),
		protocol.List.Answer(c.conn, c.list),
		protocol.Fetch.Handle(c.conn, func(request protocol.FetchRequest, _ []byte, respond wire.Responder[protocol.Status]) {
			c.fetchers <- struct{}{}
			go func() {
				defer func() { <-c.fetchers }()
				respond(c.fetch(request))
			}()
		}),
	)
}

func (c *Coordinator) fetch(request protocol.FetchRequest) (status protocol.Status, batch []byte, err error) {
	if c.config.Transient {
		c.dropRead(request)
	}
	timeout := time.After(fetchPatience)
	for {
		c.mu.Lock()
		changed := c.changed
		c.mu.Unlock()
		// The status comes first: a result that it counts is then sure to be found.
		if status, err = c.status(request.Job); err != nil {
			return status, nil, err
		}
		record := store.Record{Job: status.ID, Kind: store.ResultRecord}
		err = c.store.View(func(tx *store.Tx) (err error) {
			batch, record.Samples, err = tx.Batch(status.ID, request.Sample)
			return err
		})
		_, scheduled := c.runningStatus(status.ID)
		switch {
		case errors.Is(err, store.ErrDamagedRecord):
			err = c.discard(record)
		case errors.Is(err, store.ErrDamagedFile):
			c.giveUp(err)
		case batch != nil || request.Sample < 0 || request.Sample >= status.Samples:
			return status, batch, err
		case status.State == protocol.Done: // the result's key must be damaged
			err = c.discard(record)
		case status.State != protocol.Running:
			return status, nil, err
		case !scheduled: // a private coordinator runs only what is asked for
			err = c.amend(status.ID, nil)
		}
		if err != nil {
			return status, nil, err
		}
		select {
		case <-changed:
		case <-timeout:
			return status, nil, nil
		}
	}
}

// dropRead deletes the results before the one that is asked for.
func (c *Coordinator) dropRead(request protocol.FetchRequest) {
	var freed int64
	c.write(0, func(tx *store.Tx) (err error) {
		var read []protocol.Range
		for r := range tx.Batches(request.Job, 0) {
			if r.End > request.Sample {
				break
			}
			read = append(read, r)
		}
		freed = 0
		for _, r := range read {
			encoded, _, _ := tx.Batch(request.Job, r.First)
			batch, _ := protocol.DecodeBatch(encoded) // only its size matters
			freed += int64(len(encoded)) + batch.Overflow.Size
			err = errors.Join(err, tx.Drop(store.Record{Job: request.Job, Kind: store.ResultRecord, Samples: r}))
		}
		return err
	}, func(error) {
		c.decide(func(s *schedule, _ time.Time) { c.countUnread(s, request.Job, -freed) })
	})
}

func (c *Coordinator) countUnread(s *schedule, job string, bytes int64) {
	if c.config.Transient {
		c.unread += bytes
		s.pause(job, c.unread > maxUnread)
	}
}
