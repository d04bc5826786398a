package worker

import (
	"context"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/edgecode"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A graphOutput sends the sample itself, and its overlap with the input.
type graphOutput struct {
	input    *graph.Graph
	weighted bool
}

func newGraphOutput(spec protocol.Spec, in protocol.Input, _ Config) (output, error) {
	if !spec.KeepGraphs {
		return nil, nil
	}
	return graphOutput{in.Null.Frame(), spec.Outline().Weighted()}, nil
}

func (o graphOutput) add(_ context.Context, _ protocol.Job, d draw, result *protocol.Result) error {
	result.Overlap = int64(graph.Overlap(d.Edges, o.input.Edges()))
	if o.weighted {
		result.Edges = edgecode.AppendWeights(nil, d.Weights)
	}
	result.Edges = edgecode.Append(result.Edges, d.Edges, o.input.Nodes())
	return nil
}

func (graphOutput) describe(context.Context, *protocol.Legend) error { return nil }

func (graphOutput) close() {}
