package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/edgecode"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/stats"
	"github.com/switchyard-graphs/switchyard/worker/internal/userstat"
)

// An ensemble is the sampler of the commands sample and compare.
type ensemble struct {
	walk
	input      *graph.Graph
	statistics *stats.Set
	command    *userstat.Command
}

// hubSample numbers the chain that leads to the hub. No job has such a sample.
const hubSample = math.MaxUint64

func newEnsemble(ctx context.Context, s *slot, commands map[string]string) (_ sampler, err error) {
	spec := s.job.Spec
	e := &ensemble{walk: walk{seed: spec.Seed, supersteps: spec.Supersteps}, input: s.input.Graph}
	if s.input.rigid {
		e.supersteps = 0 // no switch can change it
	}
	options := chain.Options{Type: spec.Chain, Threads: s.threads}
	if e.chain, err = chain.New(e.input, options); err == nil && spec.Hub {
		err = e.moveToHub(ctx, options)
	}
	if m := spec.Measures; err == nil && m != nil {
		if len(m.Statistics) > 0 {
			e.statistics, err = stats.NewSet(e.input, m.Statistics, stats.Options{Transpose: m.Transpose, Groups: s.input.Groups, GroupNames: m.GroupNames})
		}
		if line, offered := commands[m.Command]; offered {
			e.command = userstat.New(line, e.input)
		} else if m.Command != "" {
			err = fmt.Errorf("this worker has no measure %q", m.Command)
		}
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

// moveToHub is the first half of the parallel method of Besag and Clifford
// (1989). The chain is reversible, so under the null hypothesis the input is just
// one more graph that is so many supersteps from the hub.
func (e *ensemble) moveToHub(ctx context.Context, options chain.Options) error {
	for e.chain.Start(e.seed, hubSample); !e.advance(); {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	hub, err := e.input.WithEdges(e.chain.Finish())
	if err == nil {
		e.chain, err = chain.New(hub, options)
	}
	return err
}

func (e *ensemble) result(ctx context.Context, job protocol.Job) (result protocol.Result, err error) {
	edges, state := e.chain.Finish(), e.chain.State()
	if result.Accepted = state.Accepted; job.Spec.KeepGraphs {
		result.Overlap = int64(graph.Overlap(edges, e.input.Edges()))
		result.Edges = edgecode.Append(nil, edges, e.input.Nodes())
	}
	if e.statistics != nil {
		if result.Values, err = e.statistics.Measure(ctx, edges); err != nil {
			return result, err
		}
	}
	if e.command != nil {
		values, err := e.command.Measure(ctx, int64(state.Sample), edges, job.MeasureTimeout)
		if err != nil {
			return result, err
		}
		names, _ := e.command.Observed()
		result.Values = append(append(result.Values, values...), float64(crc32.ChecksumIEEE([]byte(strings.Join(names, "\n")))))
	}
	if state.Sample == 0 && job.Spec.Measures != nil {
		result.Legend, err = e.legend(ctx)
	}
	return result, err
}

func (e *ensemble) legend(ctx context.Context) (text []byte, err error) {
	var legend protocol.Legend
	var observed []float64
	if e.statistics != nil {
		legend.Names = e.statistics.Rows()
		if observed, err = e.statistics.Measure(ctx, e.input.Edges()); err != nil {
			return nil, err
		}
	}
	if e.command != nil {
		names, values := e.command.Observed()
		for _, name := range names {
			if statistic, _, _ := strings.Cut(name, "/"); slices.ContainsFunc(legend.Names, func(row string) bool { return row == statistic || strings.HasPrefix(row, statistic+"/") }) {
				return nil, fmt.Errorf("the command's %q clashes with the built-in statistic of that name: rename it", name)
			}
		}
		legend.Names, observed = slices.Concat(legend.Names, names), append(observed, values...)
	}
	for _, value := range observed {
		legend.Observed = append(legend.Observed, stats.Number(value))
	}
	return json.Marshal(legend)
}

func (e *ensemble) close() {
	if e.command != nil {
		e.command.Close()
	}
}
