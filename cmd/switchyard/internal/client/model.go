package client

import (
	"fmt"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/stats"
)

func outlineOf(spec protocol.Spec) *model.Outline {
	if spec.Model == nil {
		return nil
	}
	return &spec.Model.Outline
}

// describeModel says, before the work starts, what is kept and how sure the sampling is.
func (s *session) describeModel(spec protocol.Spec) {
	switch m := spec.Model; {
	case m == nil:
	case m.Weights == model.Counts:
		s.Console.Say("keeping %s, and not the degrees", m.Outline)
	case m.Listed > 0:
		s.Console.Say("also keeping %s; drawing from the %s that this allows", m.Outline, units.Count(m.Listed, "graph"))
	case m.Proven(spec.Graph.Kind) || spec.Hub:
		s.Console.Say("also keeping %s", m.Outline)
	default:
		s.Console.Say("also keeping %s; some such graphs may be out of the chain's reach, which compare --exact-p allows for", m.Outline)
	}
	if spec.HasMisfit() {
		s.Console.Say("the weights are placed by annealing, which is a heuristic and not a uniform draw")
	}
}

// warnOfCopies shows and returns a warning, if so many switches in a sample leave it much like the input.
func (s *session) warnOfCopies(accepted float64) (warnings []string) {
	spec := s.status.Spec
	movable := spec.Edges()
	if o := spec.Outline(); o.Signed() && o.Negative > 0 && o.Negative < movable {
		movable = min(o.Negative, movable-o.Negative) // in a full matrix the other sign only makes room
	}
	switch {
	case !spec.Outline().Constrained() || spec.Model.Listed > 1:
		return nil
	case spec.Model.Listed == 1:
		warnings = []string{"the model allows only one graph, so every sample is the input itself"}
	case accepted == 0:
		warnings = []string{"the chain never moved under this model, which may allow only one graph: the samples are copies of the input, or relabellings if it is directed"}
	case 4*accepted < float64(movable):
		warnings = []string{fmt.Sprintf("the chain hardly moves under this model: a sample has %.3g switches for its %s, and so is mostly the input",
			accepted, units.Count(spec.Edges(), "edge"))}
	default:
		return nil
	}
	if spec.Model.Weights != "" {
		warnings[0] += ", but for the weights"
	}
	s.Console.Notice(warnings[0])
	return warnings
}

// null returns the request's model, which by default keeps only the degrees.
func (r *Request) null() *model.Null {
	if r.Null == nil {
		r.Null, _ = model.New(r.Graph, model.Model{}) // which suits every graph
	}
	return r.Null
}

// A misfit gathers how well the samples match the observed strengths, under the model that tries to.
type misfit struct{ meanSquare, overVariance, samples float64 }

// take returns the values that follow the misfit's.
func (m *misfit) take(spec protocol.Spec, values []float64) []float64 {
	if !spec.HasMisfit() || len(values) < 2 {
		return values
	}
	*m = misfit{m.meanSquare + values[0], m.overVariance + values[1], m.samples + 1}
	return values[2:]
}

func (m *misfit) mean() *report.StrengthFit {
	if m.samples == 0 {
		return nil
	}
	return &report.StrengthFit{MeanSquaredError: stats.Number(m.meanSquare / m.samples), OverVariance: stats.Number(m.overVariance / m.samples)}
}
