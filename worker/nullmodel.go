package worker

import (
	"context"
	"math"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// A nullModel draws a job's graphs. What becomes of them is the outputs' business.
type nullModel struct{ walk }

// hubSample numbers the chain that leads to the hub. No job has such a sample.
const hubSample = math.MaxUint64

func newNullModel(ctx context.Context, s *slot) (_ *nullModel, err error) {
	spec, null := s.job.Spec, s.input.Null
	m := &nullModel{walk{seed: spec.Seed, supersteps: spec.Supersteps, edges: spec.Edges()}}
	if s.input.rigid {
		m.supersteps = 0 // no switch can change it
	}
	options := null.Options(chain.Options{Type: spec.Chain, Threads: s.threads})
	if m.chain, err = chain.New(null.Start(), options); err == nil && spec.Hub {
		err = m.moveToHub(ctx, null.Start(), options)
	}
	return m, err
}

// moveToHub is the first half of the parallel method of Besag and Clifford
// (1989). The chain is reversible, so under the null hypothesis the input is just
// one more graph that is so many supersteps from the hub.
func (m *nullModel) moveToHub(ctx context.Context, input *graph.Graph, options chain.Options) error {
	for m.chain.Start(m.seed, hubSample); !m.advance(); {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	hub, err := input.WithEdges(m.chain.Finish())
	if err == nil {
		m.chain, err = chain.New(hub, options)
	}
	return err
}

// finish ends the sample, and also returns the number of switches accepted.
func (m *nullModel) finish() (draw, int64) {
	edges, state := m.chain.Finish(), m.chain.State()
	return draw{int64(state.Sample), edges}, state.Accepted
}
