package worker

import (
	"errors"
	"io"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A walk is a chain and the number of supersteps that it is to run.
type walk struct {
	chain      *chain.Chain
	seed       uint64
	supersteps int
	edges      int
}

func (w *walk) start(sample int64) { w.chain.Start(w.seed, uint64(sample)) }

func (w *walk) advance() bool { return w.advanceTo(w.supersteps) }

// advanceTo runs towards a superstep for about 10 ms, and reports whether it got there.
func (w *walk) advanceTo(superstep int) bool {
	const edgesPerStride = 1 << 20
	w.chain.Advance(min(superstep-w.chain.Supersteps(), max(1, edgesPerStride/(w.edges+16))))
	return w.chain.Supersteps() == superstep
}

func (w *walk) fraction() float64 { return float64(w.chain.Supersteps()) / float64(w.supersteps) }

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
