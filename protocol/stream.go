package protocol

import (
	"fmt"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// Programs of different releases may share a cluster, and each silently drops
// the fields of a job that it does not know. It would then pass plain samples off
// as whatever was asked for. Three guards prevent that:
//
//   - A job carries the first stream version that can run it, and every release
//     refuses a number that it does not know.
//   - A job's id is the hash of its spec, so a dropped field shows. See Job.Check.
//   - A worker reports its newest stream version, and is offered only jobs up to it.

// NewestStream returns the highest stream version that this release can run.
func NewestStream() int { return newestStream }

// Stream 2 adds Curveball, the models, more statistics, and rows.
const newestStream = 2

// What stream 1 offers. These lists never grow.
var (
	stream1Chains     = []chain.Type{chain.Global, chain.Classic}
	stream1Statistics = strings.Fields(`triangles transitivity clustering reciprocity triads assortativity components
		largest-component strong-components largest-strong-component path-length small-world rich-club max-core motifs4
		c-score s2 nodf butterflies overlap modularity group-edges`)
)

// stream1 returns the part of a spec that stream 1 covers. It names every field
// that it keeps, so one that is added to a spec is left out without further thought.
func (s Spec) stream1() Spec {
	g := s.Graph
	old := Spec{
		Graph:  GraphInfo{SHA256: g.SHA256, Kind: g.Kind, Nodes: g.Nodes, Left: g.Left, Edges: g.Edges},
		Stream: s.Stream, Supersteps: s.Supersteps, Seed: s.Seed, KeepGraphs: s.KeepGraphs, Hub: s.Hub,
	}
	if slices.Contains(stream1Chains, s.Chain) {
		old.Chain = s.Chain
	}
	if m := s.Measures; m != nil {
		known := slices.DeleteFunc(slices.Clone(m.Statistics), func(name string) bool {
			return !slices.Contains(stream1Statistics, name) || name == "motifs4" && g.Kind != graph.Undirected
		})
		old.Measures = &Measures{Statistics: known, Transpose: m.Transpose, Command: m.Command, Input: m.Input, GroupNames: m.GroupNames}
	}
	if m := s.Mixing; m != nil {
		old.Mixing = &Mixing{Thinnings: m.Thinnings, Transitions: m.Transitions, AllPairs: m.AllPairs}
	}
	return old
}

// Stamped returns the spec with the first stream version that can run it. A job
// that needs nothing new so keeps its id, and runs on the workers of any release.
func (s Spec) Stamped() Spec {
	if s.Stream = chain.StreamVersion; s.stream1().ID() != s.ID() {
		s.Stream++
	}
	return s
}

func (s Spec) checkStream() error {
	switch needed := s.Stamped().Stream; {
	case s.Stream > newestStream:
		return fmt.Errorf("the job needs sample stream version %d, and this release has versions up to %d", s.Stream, newestStream)
	case s.Stream != needed:
		return fmt.Errorf("the job names sample stream version %d, but what it asks for is of version %d", s.Stream, needed)
	}
	return nil
}

// Check reports what makes the job impossible for this release to run, such as
// a part of its spec that was lost on the way here.
func (j Job) Check() error {
	if j.Spec.Stream <= newestStream && j.ID != j.Spec.ID() {
		return fmt.Errorf("job %.16s has settings that this release of Switchyard, or one that handled the job before it, does not know: use the newest release throughout", j.ID)
	}
	return j.Spec.Check()
}

// RunsStream reports whether the worker can run jobs of a stream version.
func (w WorkerInfo) RunsStream(version int) bool {
	return version <= max(w.Stream, chain.StreamVersion)
}
