package worker

import (
	"context"
	"errors"
	"io"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A sampler turns one sample number after another into results. It is an
// ensemble (ensemble.go) or a mixing analysis (mixing.go).
type sampler interface {
	start(sample int64)
	// advance runs the chain for a moment, and reports whether it is at its end.
	advance() (done bool)
	fraction() float64
	result(ctx context.Context, job protocol.Job) (protocol.Result, error)
	// snapshot describes the chain, which must stand still until the state has been read.
	snapshot() (protocol.Checkpoint, io.Reader)
	restore(protocol.Checkpoint, *state) error
	close()
}

func (w *worker) newSampler(ctx context.Context, s *slot) (sampler, error) {
	if err := s.job.Spec.Check(); err != nil {
		return nil, err
	}
	if err := w.load(ctx, s.input, s.job.ID); err != nil {
		return nil, err
	}
	if s.job.Spec.Mixing != nil {
		return newMixing(s)
	}
	return newEnsemble(ctx, s, w.config.Measures)
}

func (w *worker) load(ctx context.Context, in *input, id string) error {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.Graph != nil {
		return nil
	}
	// The job may have been given a new copy of its input since it was cached.
	job, _, err := protocol.GetJob.Call(ctx, w.conn, id, nil)
	if err == nil {
		in.Input, err = protocol.DownloadInput(ctx, w.conn, job)
	}
	in.rigid = err == nil && in.Graph.Rigid()
	return err
}

// A walk is a chain and the number of supersteps that it is to run.
type walk struct {
	chain      *chain.Chain
	seed       uint64
	supersteps int
}

func (w *walk) start(sample int64) { w.chain.Start(w.seed, uint64(sample)) }

func (w *walk) advance() bool { return w.advanceTo(w.supersteps) }

// advanceTo runs towards a superstep for about 10 ms, and reports whether it got there.
func (w *walk) advanceTo(superstep int) bool {
	const edgesPerStride = 1 << 20
	now := w.chain.State()
	stride := min(superstep-now.Supersteps, max(1, edgesPerStride/(len(now.Edges)+16)))
	w.chain.Advance(stride)
	return now.Supersteps+stride == superstep
}

func (w *walk) fraction() float64 { return float64(w.chain.State().Supersteps) / float64(w.supersteps) }

func (w *walk) snapshot() (protocol.Checkpoint, io.Reader) {
	now := w.chain.State()
	edges := edgeReader(now.Edges)
	return protocol.Checkpoint{Sample: int64(now.Sample), Supersteps: now.Supersteps, Accepted: now.Accepted}, &edges
}

func (w *walk) restore(c protocol.Checkpoint, saved *state) error {
	if c.Supersteps >= w.supersteps {
		return errors.New("it is beyond the chain's end")
	}
	return w.chain.Restore(chain.State{Seed: w.seed, Sample: uint64(c.Sample), Supersteps: c.Supersteps, Accepted: c.Accepted, Edges: saved.edges})
}
