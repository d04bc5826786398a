package worker

import (
	"context"
	"errors"
	"time"

	"github.com/switchyard-graphs/switchyard/protocol"
)

var errLost = errors.New("the task has gone to another worker, or its job has ended")

// beat sends heartbeats until ctx ends, or the coordinator refuses one.
func (w *worker) beat(ctx context.Context) error {
	for {
		orders, _, err := protocol.Heartbeat.Call(ctx, w.conn, w.report(), nil)
		if ctx.Err() != nil {
			return nil //nolint:nilerr // the error only repeats that ctx ended
		} else if err != nil {
			return err
		}
		w.mu.Lock()
		for _, attempt := range orders.Lost {
			if t := w.tasks[attempt]; t != nil {
				t.abandon(errLost)
			}
		}
		w.mu.Unlock()
		w.take(orders.Next)
		select {
		case <-time.After(max(orders.Interval, 10*time.Millisecond)):
		case <-w.beatNow:
		case <-ctx.Done():
			return nil
		}
	}
}

func (w *worker) report() protocol.Report {
	w.mu.Lock()
	defer w.mu.Unlock()
	report := protocol.Report{WorkerInfo: w.info, Pressed: w.pressed.Load()}
	if w.pullErr != nil {
		report.PullError = w.pullErr.Error()
	}
	for _, t := range w.tasks {
		held := t.Held
		held.Partial = float64(t.partial.Load()) / partialScale
		report.Tasks = append(report.Tasks, held)
	}
	return report
}

// take notes the coordinator's latest advice on where to pull.
func (w *worker) take(advice protocol.Advice) {
	w.mu.Lock()
	w.advice = advice
	w.mu.Unlock()
	signal(w.advised)
}

func (w *worker) currentAdvice() protocol.Advice {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.advice
}
