package protocol

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

func plainSpec() Spec {
	return Spec{Graph: GraphInfo{SHA256: "ab", Kind: graph.Undirected, Nodes: 5, Edges: 4}, Chain: chain.Global, Supersteps: 20, Seed: 1}
}

func TestOnlyWhatIsNewRaisesTheStream(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Spec)
		stream int
	}{
		"graphs":    {func(s *Spec) { s.KeepGraphs, s.Hub, s.Chain = true, true, chain.Classic }, 1},
		"a command": {func(s *Spec) { s.Measures = &Measures{Statistics: []string{}, Command: "mine"} }, 1},
		"statistics": {func(s *Spec) {
			s.Measures = &Measures{Statistics: stream1Statistics, Transpose: true, Input: "cd", GroupNames: []string{"a"}}
		}, 1},
		"mixing":        {func(s *Spec) { s.Mixing = &Mixing{Thinnings: []int{1}, Transitions: 10, AllPairs: true} }, 1},
		"new chain":     {func(s *Spec) { s.Chain = "novel" }, 2},
		"new statistic": {func(s *Spec) { s.Measures = &Measures{Statistics: []string{"triangles", "novel"}} }, 2},
	} {
		spec := plainSpec()
		if c.change(&spec); spec.Stamped().Stream != c.stream {
			t.Errorf("%s: stream %d, want %d", name, spec.Stamped().Stream, c.stream)
		}
	}
}

func TestADroppedFieldIsNoticed(t *testing.T) {
	spec := plainSpec().Stamped()
	if err := (Job{ID: spec.ID(), Spec: spec}).Check(); err != nil {
		t.Fatal(err)
	}
	later, err := json.Marshal(struct {
		Spec
		Novel bool `json:"novel"`
	}{spec, true})
	job := Job{ID: hashOf(later)[:16]}
	if err != nil || json.Unmarshal(later, &job.Spec) != nil || job.Spec.ID() != spec.ID() {
		t.Fatal("the field was not dropped")
	}
	if err := job.Check(); err == nil || !strings.Contains(err.Error(), "does not know") {
		t.Errorf("a job that lost a field gives %v", err)
	}
	job.Spec.Stream = NewestStream() + 1
	if err := job.Check(); err == nil || !strings.Contains(err.Error(), "needs sample stream version") {
		t.Errorf("a job of a later stream gives %v", err)
	}
}
