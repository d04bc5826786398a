package worker

import (
	"context"
	"errors"
	"io"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/edgecode"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A sampler turns one sample number after another into results.
type sampler struct {
	spec  protocol.Spec
	graph *graph.Graph
	chain *chain.Chain
	// supersteps is the spec's, or none for a graph that no switch can change.
	supersteps int
}

// edgesPerStride is the work between two looks at the clock and the signals: about 10 ms.
const edgesPerStride = 1 << 20

func (w *worker) newSampler(ctx context.Context, s *slot) (*sampler, error) {
	if err := s.job.Spec.Check(); err != nil {
		return nil, err
	}
	g, err := w.load(ctx, s.input, s.job)
	if err != nil {
		return nil, err
	}
	c, err := chain.New(g, chain.Options{Type: s.job.Spec.Chain, Threads: s.threads})
	if err != nil {
		return nil, err
	}
	made := &sampler{spec: s.job.Spec, graph: g, chain: c, supersteps: s.job.Spec.Supersteps}
	if s.input.rigid {
		made.supersteps = 0
	}
	return made, nil
}

func (w *worker) load(ctx context.Context, in *input, job protocol.Job) (g *graph.Graph, err error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.graph == nil {
		// The job may have been given a new copy of its input since it was cached.
		if job, _, err = protocol.GetJob.Call(ctx, w.conn, job.ID, nil); err == nil {
			in.graph, err = protocol.DownloadGraph(ctx, w.conn, job)
		}
		in.rigid = err == nil && in.graph.Rigid()
	}
	return in.graph, err
}

func (s *sampler) start(sample int64) { s.chain.Start(s.spec.Seed, uint64(sample)) }

// advance runs the chain for a moment, and reports whether it is at its end.
func (s *sampler) advance() (done bool) {
	left := s.supersteps - s.chain.State().Supersteps
	stride := min(left, max(1, edgesPerStride/(s.spec.Graph.Edges+16)))
	s.chain.Advance(stride)
	return stride == left
}

func (s *sampler) fraction() float64 {
	return float64(s.chain.State().Supersteps) / float64(s.supersteps)
}

func (s *sampler) result() protocol.Result {
	result := protocol.Result{Accepted: s.chain.State().Accepted}
	if s.spec.KeepGraphs {
		edges := s.chain.Finish()
		result.Overlap = int64(graph.Overlap(edges, s.graph.Edges()))
		result.Edges = edgecode.Append(nil, edges, s.graph.Nodes())
	}
	return result
}

// snapshot describes the chain. It must stand still until the state has been read.
func (s *sampler) snapshot() (protocol.Checkpoint, io.Reader) {
	now := s.chain.State()
	edges := edgeReader(now.Edges)
	return protocol.Checkpoint{Sample: int64(now.Sample), Supersteps: now.Supersteps, Accepted: now.Accepted}, &edges
}

func (s *sampler) newState() *state { return &state{edges: make([]graph.Edge, 0, s.spec.Graph.Edges)} }

func (s *sampler) restore(c protocol.Checkpoint, saved *state) error {
	if c.Supersteps > s.supersteps {
		return errors.New("it is beyond the chain's end")
	}
	return s.chain.Restore(chain.State{
		Seed: s.spec.Seed, Sample: uint64(c.Sample), Supersteps: c.Supersteps, Accepted: c.Accepted, Edges: saved.edges,
	})
}
