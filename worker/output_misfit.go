package worker

import (
	"context"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// A misfitOutput sends how well a sample's strengths match the input's. See protocol.Spec.HasMisfit.
type misfitOutput struct{}

func newMisfitOutput(spec protocol.Spec, _ protocol.Input, _ Config) (output, error) {
	if !spec.HasMisfit() {
		return nil, nil
	}
	return misfitOutput{}, nil
}

func (misfitOutput) add(_ context.Context, _ protocol.Job, d draw, result *protocol.Result) error {
	result.Values = append(result.Values, d.Misfit.MeanSquare, d.Misfit.OverVariance)
	return nil
}

func (misfitOutput) describe(context.Context, *protocol.Legend) error { return nil }

func (misfitOutput) close() {}
