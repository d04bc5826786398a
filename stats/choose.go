package stats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
)

// Traits are the facts about an input and its null model that decide which statistics apply.
type Traits struct {
	Kind graph.Kind
	// Groups says that the nodes have groups.
	Groups bool
	// Weights says that the model places the input's weights, and Signs that it keeps their signs.
	Weights, Signs bool
	// Negative says that the input has a negative weight.
	Negative bool
	// AnyDegrees says that the model does not keep the degrees, so that the number of edges varies.
	AnyDegrees bool
}

// Choose is Traits.Choose for a model without weights or signs.
func Choose(kind graph.Kind, names []string, haveGroups bool) ([]string, error) {
	return Traits{Kind: kind, Groups: haveGroups}.Choose(names)
}

// Choose checks the names of statistics, and returns them in the order of
// Definitions, with any that they depend on. No names means the defaults.
func (t Traits) Choose(names []string) ([]string, error) {
	for _, name := range names {
		i := slices.IndexFunc(definitions, func(d Definition) bool { return d.Name == name })
		if family, _, isRow := strings.Cut(name, "/"); isRow {
			return nil, fmt.Errorf("unknown statistic %q: one comes with all its rows, so ask for %q; --stat help lists them", name, family)
		} else if i < 0 {
			return nil, fmt.Errorf("unknown statistic %q: --stat help lists them", name)
		}
		if err := t.check(definitions[i]); err != nil {
			return nil, err
		}
	}
	if slices.Contains(names, "small-world") {
		names = append(slices.Clip(names), "transitivity", "path-length")
	}
	var chosen []string
	for _, d := range definitions {
		if slices.Contains(names, d.Name) || (len(names) == 0 && t.prefers(d) && t.check(d) == nil) {
			chosen = append(chosen, d.Name)
		}
	}
	return chosen, nil
}

func (t Traits) check(d Definition) error {
	switch {
	case !slices.Contains(d.Kinds, t.Kind):
		return fmt.Errorf("%s is for %s graphs, and this one is %s", d.Name, d.KindNames(), t.Kind)
	case d.NeedsGroups && !t.Groups:
		return fmt.Errorf("%s needs the nodes' groups: pass --groups FILE", d.Name)
	case d.NeedsWeights && !t.Weights:
		return fmt.Errorf("%s needs a weighted model: pass --weights shuffle, out-strength, strength or counts", d.Name)
	case d.NeedsSigns && !t.Signs:
		return fmt.Errorf("%s needs a signed model: pass --keep signs", d.Name)
	case d.positive && t.Negative:
		return fmt.Errorf("%s has no meaning over negative weights, and this graph has some: leave them out with --min-weight or --density, or choose another statistic", d.Name)
	}
	return nil
}

// prefers reports whether a statistic is a default, if it applies.
func (t Traits) prefers(d Definition) bool {
	if d.Name == "edges" {
		return t.AnyDegrees
	}
	return d.Default && (d.NeedsWeights || d.NeedsSigns || d.NeedsGroups || (!t.Weights && !t.Signs))
}
