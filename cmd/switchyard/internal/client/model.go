package client

import (
	"fmt"

	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/protocol"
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
	case m.Listed > 0:
		s.Console.Say("also keeping %s; drawing from the %s that this allows", m.Outline, units.Count(m.Listed, "graph"))
	case m.Proven(spec.Graph.Kind) || spec.Hub:
		s.Console.Say("also keeping %s", m.Outline)
	default:
		s.Console.Say("also keeping %s; some such graphs may be out of the chain's reach, which compare --exact-p allows for", m.Outline)
	}
}

// warnOfCopies shows and returns a warning, if so many switches in a sample leave it much like the input.
func (s *session) warnOfCopies(accepted float64) (warnings []string) {
	switch spec := s.status.Spec; {
	case spec.Model == nil || spec.Model.Listed > 1:
		return nil
	case spec.Model.Listed == 1:
		warnings = []string{"the model allows only one graph, so every sample is the input itself"}
	case accepted == 0:
		warnings = []string{"the chain never moved under this model, which may allow only one graph: the samples are copies of the input, or relabellings if it is directed"}
	case 4*accepted < float64(spec.Edges()):
		warnings = []string{fmt.Sprintf("the chain hardly moves under this model: a sample has %.3g switches for its %s, and so is mostly the input",
			accepted, units.Count(spec.Edges(), "edge"))}
	default:
		return nil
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
