package worker

import (
	"context"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

const (
	// pullPatience is how long a pull waits before the worker asks for new advice.
	pullPatience = time.Second
	retryPause   = 100 * time.Millisecond
)

// A source is a job and the consumer that delivers its tasks.
type source struct {
	job      protocol.Job
	consumer jetstream.Consumer
}

// pull starts tasks until the worker is stopping. The tasks run under alive.
func (w *worker) pull(alive context.Context) {
	sources := map[string]source{}
	for w.stopping.Err() == nil {
		advice := w.currentAdvice()
		if advice.Job == "" || len(sources) > 64 {
			clear(sources)
		}
		if advice.Job == "" {
			w.awaitAdvice(nil)
			continue
		}
		from, known := sources[advice.Job]
		var err error
		if !known {
			from, err = w.find(advice.Job)
		}
		if err == nil {
			sources[advice.Job] = from
			err = w.pullOne(alive, from, advice)
		}
		if err != nil && w.stopping.Err() == nil {
			w.log.Debug("no task was pulled", "job", advice.Job, "error", err)
			delete(sources, advice.Job)
			w.awaitAdvice(time.After(retryPause))
		}
	}
}

func (w *worker) awaitAdvice(timeout <-chan time.Time) {
	select {
	case <-w.advised:
	case <-timeout:
	case <-w.stopping.Done():
	}
}

func (w *worker) find(id string) (from source, err error) {
	ctx, cancel := context.WithTimeout(w.stopping, 5*time.Second)
	defer cancel()
	if from.job, _, err = protocol.GetJob.Call(ctx, w.conn, id, nil); err != nil {
		return from, err
	}
	from.consumer, err = w.conn.JetStream.Consumer(ctx, protocol.QueueName(w.conn.Namespace), id)
	return from, err
}

// pullOne waits for room, and then starts one task if the queue has any.
func (w *worker) pullOne(alive context.Context, from source, advice protocol.Advice) error {
	s, err := w.pool.acquire(w.stopping, from.job, w.width(from.job.Spec, advice.Share))
	if err != nil {
		return err
	}
	var t *task
	if w.currentAdvice().Job == advice.Job { // it may have changed during the wait
		t, err = w.claim(from, s.threads)
	}
	if t == nil {
		w.pool.release(s)
		return err
	}
	ctx, abandon := context.WithCancelCause(alive)
	t.abandon = abandon
	w.mu.Lock()
	w.tasks[t.Attempt] = t
	w.mu.Unlock()
	w.running.Go(func() {
		defer abandon(nil)
		t.run(ctx, s)
	})
	return nil
}

// claim returns nil if there is no task to be had.
func (w *worker) claim(from source, threads int) (*task, error) {
	ctx, cancel := context.WithTimeout(w.stopping, pullPatience)
	defer cancel()
	delivery, err := from.consumer.Fetch(1, jetstream.FetchContext(ctx))
	if err != nil {
		return nil, err
	}
	msg := <-delivery.Messages()
	if msg == nil {
		signal(w.beatNow)
		return nil, delivery.Error()
	}
	request := protocol.ClaimRequest{Worker: w.info.ID, Held: protocol.Held{Threads: threads}}
	if _, err := wire.Decode(msg.Data(), &request.Task); err != nil || request.Job != from.job.ID {
		return nil, msg.Term()
	}
	grant, _, err := protocol.Claim.Call(w.stopping, w.conn, request, nil)
	if err != nil {
		_ = msg.Nak() // only hastens the redelivery
		return nil, err
	}
	// From here the lease protects the task. A lost acknowledgement costs one refused claim.
	_ = msg.Ack()
	w.take(grant.Next)
	if grant.Len() <= 0 {
		return nil, nil
	}
	request.Range = grant.Range
	return &task{Held: request.Held, worker: w, job: from.job, checkpoints: grant.Checkpoints}, nil
}

// width returns the number of threads for a job's next chain. Chains side by
// side need no barriers, so they are best while there are samples and memory
// for them. A large graph gains little from that, and would hold its memory longer.
func (w *worker) width(spec protocol.Spec, samplesLeft int64) int {
	const edgesPerThread = 1 << 22
	input, perChain := spec.Memory(1)
	chains := max(1, min(int64(w.config.Threads), samplesLeft, (w.config.Memory-input)/perChain))
	threads := min(w.config.Threads, max(w.config.Threads/int(chains), spec.Graph.Edges/edgesPerThread))
	threads = w.config.Threads / (w.config.Threads / threads) // leaves no thread over
	planned, _, _ := chain.Options{Type: spec.Chain, Threads: threads}.Plan(spec.Graph.Size())
	return max(1, planned.Threads)
}
