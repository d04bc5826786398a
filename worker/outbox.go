package worker

import (
	"bytes"
	"context"
	"time"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// An outbox gathers a task's results into batches. One batch travels while the
// next is computed; if the coordinator falls further behind, the chain waits.
type outbox struct {
	ctx     context.Context //nolint:containedctx // an outbox lasts for one task
	task    *task
	batch   protocol.Batch
	size    int
	began   time.Time  // of the work on batch
	sending chan error // the outcome of the batch on its way, if any
	err     error
}

// longestHold bounds the finished work that a kill can lose.
const longestHold = 2 * time.Second

func newOutbox(ctx context.Context, t *task) *outbox { return &outbox{ctx: ctx, task: t} }

// begin starts the clock, so that setting up does not count as a sample's cost.
func (o *outbox) begin() { o.began = time.Now() }

func (o *outbox) add(sample int64, result protocol.Result) error {
	if o.size+result.Size() > protocol.ChunkSize {
		o.flush()
	}
	if len(o.batch.Results) == 0 {
		o.batch.First = sample
	}
	o.batch.Results = append(o.batch.Results, result)
	o.size += result.Size()
	// The next result is likely to be as large as this one.
	if o.size+result.Size() > protocol.ChunkSize || time.Since(o.began) > longestHold {
		o.flush()
	}
	return o.err
}

func (o *outbox) flush() {
	if len(o.batch.Results) == 0 {
		return
	}
	batch := o.batch
	request := protocol.CommitRequest{Task: o.task.Task, Host: o.task.worker.info.Host, Seconds: time.Since(o.began).Seconds()}
	o.batch, o.size = protocol.Batch{}, 0
	if o.wait() != nil {
		return
	}
	// The worker's uplink bounds the batches that outlive their task's slot.
	uplink := o.task.worker.uplink
	uplink <- struct{}{}
	outcome := make(chan error, 1)
	o.sending, o.began = outcome, time.Now()
	go func() {
		outcome <- o.send(request, batch)
		<-uplink
	}()
}

// wait returns the first error, once no batch is on its way.
func (o *outbox) wait() error {
	if o.sending != nil {
		o.err, o.sending = <-o.sending, nil
	}
	return o.err
}

func (o *outbox) send(request protocol.CommitRequest, batch protocol.Batch) (err error) {
	conn := o.task.worker.conn
	var overflow []byte
	if only := &batch.Results[0]; only.Size() > protocol.ChunkSize && len(only.Edges) > 0 {
		overflow, only.Edges = only.Edges, nil
	}
	for {
		if overflow != nil {
			if batch.Overflow, err = protocol.Upload(o.ctx, conn, bytes.NewReader(overflow)); err != nil {
				return err
			}
		}
		// A coordinator that restarts drops the uploads that it had not committed.
		_, _, err = protocol.Commit.Call(o.ctx, conn, request, batch.Encode())
		if overflow == nil || wire.CodeOf(err) != wire.NotFound {
			return err
		}
	}
}
