package client

import (
	"fmt"
	"slices"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/progress"
	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A follower takes a job's results in sample order.
type follower struct {
	// wantsEdges says whether a sample's edges are worth a separate download. Nil means never.
	wantsEdges func(sample int64) bool
	take       func(sample int64, result protocol.Result) error
	// idle, if set, is called before the follower may have to wait.
	idle func() error
}

// follow passes a range of results to f as they are committed.
func (s *session) follow(samples protocol.Range, meter *progress.Meter, f follower) error {
	defer meter.Close()
	var warned []string
	for next := samples.First; next < samples.End; {
		batch, err := s.fetch(next, f)
		for _, warning := range s.status.Warnings {
			if !slices.Contains(warned, warning) {
				warned = append(warned, warning)
				s.Console.Notice(warning)
			}
		}
		if err != nil {
			return err
		}
		for ; next < min(samples.End, batch.Range().End); next++ {
			if err := f.take(next, batch.Results[next-batch.First]); err != nil {
				return err
			}
		}
		// While the next sample is awaited, later ones may be done.
		done, waiting := float64(next-samples.First), ""
		if len(batch.Results) == 0 && samples.Len() == s.status.Samples {
			done = s.status.Progress
		}
		if len(batch.Results) == 0 {
			waiting = s.status.Waiting
		}
		meter.Update(done, waiting)
		if f.idle != nil {
			if err := f.idle(); err != nil {
				return err
			}
		}
	}
	return nil
}

// fetch returns the batch that holds a sample, or an empty one if it is not ready.
func (s *session) fetch(sample int64, f follower) (protocol.Batch, error) {
	status, body, err := protocol.Fetch.Call(s.ctx, s.conn, protocol.FetchRequest{Job: s.status.ID, Sample: sample}, nil)
	if wire.CodeOf(err) == wire.NotFound {
		s.status.State = protocol.Cancelled
		return protocol.Batch{}, fmt.Errorf("job %s has been removed", s.status.ID)
	} else if err != nil {
		return protocol.Batch{}, err
	}
	s.status = status
	switch {
	case len(body) > 0:
	case status.State == protocol.Failed:
		return protocol.Batch{}, fmt.Errorf("job %s failed: %s", status.ID, status.Error)
	case status.State == protocol.Cancelled:
		return protocol.Batch{}, fmt.Errorf("job %s was cancelled, and lacks sample %d, so the output ends before it; the job's own command with --seed %d resumes it",
			status.ID, sample, status.Spec.Seed)
	default:
		return protocol.Batch{}, nil
	}
	batch, err := protocol.DecodeBatch(body)
	if r := batch.Range(); err == nil && (sample < r.First || sample >= r.End) {
		err = fmt.Errorf("the coordinator sent %v in place of sample %d", r, sample)
	}
	if err == nil && batch.Overflow.ID != "" && f.wantsEdges != nil && f.wantsEdges(sample) {
		batch.Results[0].Edges, err = protocol.DownloadBytes(s.ctx, s.conn, batch.Overflow)
		if wire.CodeOf(err) == wire.NotFound {
			return protocol.Batch{}, nil // it was damaged, and is being computed again
		}
	}
	return batch, err
}
