// Package worker runs a coordinator's tasks on this machine's cores.
//
// A worker has no state of its own: it learns everything over NATS, the graph
// included, and may be killed at any moment. It pulls a task only when it has
// the threads and the memory to start it at once.
//
// The package exists for Switchyard's own programs.
package worker

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// Config holds a worker's settings.
type Config struct {
	// Threads and Memory, in bytes, are what the worker may use.
	Threads int
	Memory  int64
	// CheckpointEvery is the time between a chain's checkpoints. The default, 0,
	// means 2 minutes, or longer if checkpoints would take over 4% of the time.
	// Too short wastes time on them; too long loses more work to a kill.
	CheckpointEvery time.Duration
	// IdleTimeout ends a worker that has had no task for so long, or whose tasks
	// have waited so long for the coordinator, unless it is 0.
	IdleTimeout time.Duration
	// Measures are the shell commands that a job may name. A job never carries one itself.
	Measures map[string]string
	// NoGrace, once closed, makes a worker that is stopping leave without saving its work.
	NoGrace <-chan struct{}
	// Gauge lets the coordinator tell a death for memory from pre-emption. It may be nil.
	Gauge Gauge
}

type worker struct {
	config Config
	conn   *wire.Conn
	log    hclog.Logger
	info   protocol.WorkerInfo
	pool   *pool
	// stopping ends when the worker should save its work and go. Requests that
	// do the saving run under a context that outlasts it.
	stopping context.Context //nolint:containedctx // a worker lasts for one call of Run
	beatNow  chan struct{}
	advised  chan struct{}
	uplink   chan struct{} // a token for each batch of results on its way
	running  sync.WaitGroup
	pressed  atomic.Bool // memory is running out

	mu        sync.Mutex // guards the fields below
	tasks     map[uint64]*task
	advice    protocol.Advice
	idleSince time.Time // when a task last ended, or delivered results
	pullErr   error     // while pulls keep failing
}

var (
	errIdle    = errors.New("idle for too long")
	errStalled = errors.New("no result could be delivered")
)

// Run works until ctx ends or the worker has been idle for too long. It then
// checkpoints its chains and hands its tasks back. It returns an error only if
// the coordinator turns it away.
func Run(ctx context.Context, conn *wire.Conn, config Config) error {
	host, _ := os.Hostname() // only shown to people
	stopping, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	w := &worker{
		config: config, conn: conn, log: conn.Log, stopping: stopping,
		info: protocol.WorkerInfo{ID: strings.ToLower(rand.Text()[:12]), Host: host, Threads: config.Threads, Memory: config.Memory,
			Measures: slices.Sorted(maps.Keys(config.Measures)), Stream: protocol.NewestStream()},
		pool:    newPool(config.Threads, config.Memory),
		beatNow: make(chan struct{}, 1), advised: make(chan struct{}, 1), uplink: make(chan struct{}, 2*config.Threads),
		tasks: map[uint64]*task{}, idleSince: time.Now(),
	}
	wake, err := conn.Control.Subscribe(protocol.WakeSubject(conn.Namespace), func(*nats.Msg) { signal(w.beatNow) })
	if err != nil {
		return err
	}
	defer wake.Unsubscribe() //nolint:errcheck // it fails only if the connection has gone

	alive, die := context.WithCancel(context.WithoutCancel(ctx))
	var background sync.WaitGroup
	if config.Gauge != nil {
		w.info.MemoryLimit = config.Gauge.Limit()
		background.Go(w.watchMemory)
	}
	background.Go(func() {
		if err := w.beat(alive); err != nil {
			stop(err)
			die()
		}
	})
	background.Go(func() { w.tidy(stop) })
	w.pull(wire.Watch(alive, func(failing time.Duration, cause error) {
		if w.stalled(failing) {
			stop(fmt.Errorf("%w for %v (%w)", errStalled, config.IdleTimeout, cause))
			die() // nothing could be saved either
		}
	}))
	w.drain(die)
	background.Wait()
	w.pool.evictIdle(0)
	w.sayGoodbye(ctx)

	switch cause := context.Cause(stopping); {
	case errors.Is(cause, errIdle):
		w.log.Info("stopping: no task has come for " + config.IdleTimeout.String())
	case errors.Is(cause, errStalled):
		w.log.Warn("stopping: " + cause.Error() + "; its tasks will run again")
	case ctx.Err() == nil:
		return cause
	}
	return nil
}

// stalled reports whether a task's call that has been failing for so long should end the worker.
func (w *worker) stalled(failing time.Duration) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.config.IdleTimeout > 0 && min(failing, time.Since(w.idleSince)) > w.config.IdleTimeout
}

func (w *worker) noteDelivery() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.idleSince = time.Now()
}

// drain waits for the tasks to save their work, but not for ever.
func (w *worker) drain(die func()) {
	const patience, slowestRate = 30 * time.Second, 10 << 20 // bytes a second
	drained := make(chan struct{})
	go func() {
		w.running.Wait()
		close(drained)
	}()
	select {
	case <-drained:
	case <-w.config.NoGrace:
	case <-time.After(patience + time.Duration(w.pool.inUse()/slowestRate)*time.Second):
	}
	die()
	<-drained
}

func (w *worker) sayGoodbye(ctx context.Context) {
	if !w.conn.Control.IsConnected() {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	// If this is lost, the leases run out instead.
	_, _, _ = protocol.Heartbeat.Call(ctx, w.conn, protocol.Report{WorkerInfo: w.info, Leaving: true}, nil)
}

// tidy frees what has gone unused, and ends an idle worker.
func (w *worker) tidy(stop func(error)) {
	tick := time.NewTicker(200 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-w.stopping.Done():
			return
		case <-tick.C:
		}
		w.pool.evictIdle(time.Minute)
		w.mu.Lock()
		if w.config.IdleTimeout > 0 && len(w.tasks) == 0 && time.Since(w.idleSince) > w.config.IdleTimeout {
			stop(errIdle)
		}
		w.mu.Unlock()
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
