package coordinator

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A queue is the JetStream work queue that delivers offered tasks. It uses only
// what NATS 2.9 has. A message in it is just an invitation to claim a task, so
// a second copy does no harm and a lost one is published again.
type queue struct {
	conn      *wire.Conn
	ackWait   time.Duration
	stream    jetstream.Stream              // nil until it is known to exist
	consumers map[string]jetstream.Consumer // by job; nil until it has been looked up
	copies    int
	asked     time.Time // for more copies
}

const queueTimeout = 5 * time.Second

// dispatch keeps the queue in line with the schedule until ctx ends.
func (c *Coordinator) dispatch(ctx context.Context) {
	q := &queue{conn: c.conn, ackWait: c.config.Lease / 3}
	audit := time.NewTicker(min(time.Second, c.config.Lease/heartbeatsPerLease))
	defer audit.Stop()
	failing := false
	for due := true; ; {
		err := c.refill(ctx, q, due)
		switch {
		case ctx.Err() != nil:
			return
		case err != nil && !failing:
			c.log.Warn("the task queue is unavailable, and will be rebuilt; does the NATS server run JetStream?", "error", err)
		case err == nil && failing:
			c.log.Info("the task queue is back")
		}
		c.mu.Lock()
		c.queueErr = err
		c.mu.Unlock()
		kick := c.kick
		if failing = err != nil; failing {
			q.stream, kick = nil, nil
		}
		select {
		case <-kick:
			due = false
		case <-audit.C:
			due = true
		case <-ctx.Done():
			return
		}
	}
}

// refill publishes new tasks and, if an audit is due, those that the queue has lost.
func (c *Coordinator) refill(ctx context.Context, q *queue, audit bool) error {
	ctx, cancel := context.WithTimeout(ctx, queueTimeout)
	defer cancel()
	if q.stream == nil {
		if err := q.open(ctx); err != nil {
			return err
		}
	}
	began := time.Now()
	c.mu.Lock()
	tasks, running := c.schedule.offer(began), slices.Collect(maps.Keys(c.schedule.jobs))
	news := c.schedule.news
	c.schedule.news = false
	c.mu.Unlock()

	// A job that the server refuses a consumer must not hold up the others.
	refused := q.follow(ctx, running)
	c.mu.Lock()
	for _, id := range running {
		if j := c.schedule.jobs[id]; j != nil {
			j.unqueued = q.consumers[id] == nil
		}
	}
	c.mu.Unlock()
	if audit {
		q.replicate(ctx)
	}
	for _, id := range running {
		if !audit || q.consumers[id] == nil {
			continue
		}
		info, err := q.consumers[id].Info(ctx)
		if err != nil {
			return err
		}
		// A task is claimed before it is acknowledged, so a sound queue is never the shorter.
		c.mu.Lock()
		waiting := c.schedule.waiting(id, began)
		c.mu.Unlock()
		if int(info.NumPending)+info.NumAckPending < len(waiting) {
			slices.SortFunc(waiting, func(a, b protocol.Task) int { return cmp.Compare(a.First, b.First) })
			tasks, news = append(waiting, tasks...), true
		}
	}
	return cmp.Or(q.publish(tasks, news), refused)
}

// replicas is how many copies the queue has in a NATS cluster, so that the loss of a server does not stop the work.
const replicas = 3

// open creates the stream, or finds it and the consumers that are left in it.
func (q *queue) open(ctx context.Context) (err error) {
	config := jetstream.StreamConfig{
		Name: protocol.QueueName(q.conn.Namespace), Subjects: []string{q.subject("*")},
		Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage, Replicas: 1,
	}
	if q.conn.Control.ConnectedClusterName() != "" {
		config.Replicas = replicas
	}
	stream, err := q.conn.JetStream.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = q.conn.JetStream.CreateStream(ctx, config)
		if _, refused := errors.AsType[*jetstream.APIError](err); refused && config.Replicas > 1 {
			q.conn.Log.Warn("until three NATS servers can hold the task queue, it depends on one", "error", err)
			config.Replicas = 1
			stream, err = q.conn.JetStream.CreateStream(ctx, config)
		}
	}
	if err != nil {
		return err
	}
	q.stream, q.copies, q.consumers = stream, stream.CachedInfo().Config.Replicas, map[string]jetstream.Consumer{}
	names := stream.ConsumerNames(ctx)
	for id := range names.Name() {
		q.consumers[id] = nil
	}
	return names.Err()
}

// replicate asks now and then for the copies that a cluster could not give at first.
func (q *queue) replicate(ctx context.Context) {
	if q.copies >= replicas || q.conn.Control.ConnectedClusterName() == "" || time.Since(q.asked) < 10*time.Second {
		return
	}
	config := q.stream.CachedInfo().Config
	config.Replicas, q.asked = replicas, time.Now()
	if _, err := q.conn.JetStream.UpdateStream(ctx, config); err == nil {
		q.copies = replicas
		q.conn.Log.Info("the task queue is now on three NATS servers")
	}
}

func (q *queue) subject(job string) string { return wire.Subject(q.conn.Namespace, "tasks."+job) }

// follow gives each running job a consumer, and clears away those of other jobs.
func (q *queue) follow(ctx context.Context, running []string) (first error) {
	slices.Sort(running)
	for id := range q.consumers {
		if _, runs := slices.BinarySearch(running, id); !runs {
			delete(q.consumers, id)
			first = cmp.Or(first, q.stream.Purge(ctx, jetstream.WithPurgeSubject(q.subject(id))), q.stream.DeleteConsumer(ctx, id))
		}
	}
	for _, id := range running {
		if q.consumers[id] != nil {
			continue
		}
		consumer, err := q.stream.Consumer(ctx, id)
		if errors.Is(err, jetstream.ErrConsumerNotFound) {
			consumer, err = q.stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
				Durable: id, FilterSubject: q.subject(id), AckPolicy: jetstream.AckExplicitPolicy, AckWait: q.ackWait,
				MaxDeliver: -1, MaxAckPending: -1, MaxWaiting: 1 << 16, MemoryStorage: true,
			})
		}
		if first = cmp.Or(first, err); err == nil {
			q.consumers[id] = consumer
		}
	}
	return first
}

// publish does not wait for the stream's acknowledgements, as the audit finds any loss.
func (q *queue) publish(tasks []protocol.Task, wake bool) error {
	for _, task := range tasks {
		if q.consumers[task.Job] == nil {
			continue
		}
		frame, err := wire.Encode(task, nil)
		if err == nil {
			err = q.conn.Control.Publish(q.subject(task.Job), frame)
		}
		if err != nil {
			return err
		}
	}
	if wake {
		return q.conn.Control.Publish(protocol.WakeSubject(q.conn.Namespace), nil)
	}
	return nil
}
