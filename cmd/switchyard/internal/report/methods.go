package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/measure/catalog"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/stats"
)

// methods fill the paragraph for comparisons that were made in the same way. The texts may be ranges.
type methods struct {
	*Comparison
	Graphs                                                               int
	Traits                                                               model.Traits
	Kept, Nodes, Edges, Samples, Seed, Supersteps, Accepted, Listed, Fit string
	// Dropped lists what reading left out, and Cuts says how a study's graphs came from its networks.
	Dropped, Cuts string
	// UpperTailOnly names the statistics whose low values were not tested.
	UpperTailOnly []string
}

func (c *Comparison) outline() model.Outline { return *cmp.Or(c.Model, &model.Outline{}) }

func (c *Comparison) kept() string {
	degrees := map[graph.Kind]string{
		graph.Undirected: "every node's degree", graph.Directed: "every node's in-degree and out-degree", graph.Bipartite: "the degree of every node on both sides",
	}[c.Input.Kind]
	switch {
	case c.Model == nil:
		return degrees
	case !c.Model.Traits().KeepsDegrees:
		return c.Model.String()
	}
	return degrees + ", and also " + c.Model.String()
}

// span writes the least and the greatest of a value, or one if they read the same.
func span[T cmp.Ordered](all []*Comparison, value func(*Comparison) T, text func(T) string) string {
	least, most := value(all[0]), value(all[0])
	for _, c := range all {
		least = min(least, value(c))
		most = max(most, value(c))
	}
	if text(least) == text(most) {
		return text(least)
	}
	return text(least) + " to " + text(most)
}

func methodsOf(all []*Comparison) methods {
	c := all[0]
	m := methods{
		Comparison: c, Graphs: len(all), Traits: c.outline().Traits(), Kept: c.kept(),
		Nodes:      span(all, func(c *Comparison) int { return c.Input.Nodes }, units.Grouped),
		Edges:      span(all, func(c *Comparison) int { return c.Input.Edges }, units.Grouped),
		Samples:    span(all, func(c *Comparison) int64 { return c.Samples }, units.Grouped),
		Seed:       span(all, func(c *Comparison) uint64 { return c.Seed }, func(seed uint64) string { return strconv.FormatUint(seed, 10) }),
		Supersteps: span(all, func(c *Comparison) int { return c.Supersteps }, strconv.Itoa),
		Accepted:   span(all, func(c *Comparison) float64 { return c.Accepted }, func(x float64) string { return short(stats.Number(100*x), 3) + "%" }),
		Listed:     span(all, func(c *Comparison) int { return c.outline().Listed }, units.Grouped),
	}
	m.Dropped = dropped(all)
	if c.Rows != nil {
		for _, entry := range c.Rows.Entries {
			if entry.UpperTailOnly {
				m.UpperTailOnly = append(m.UpperTailOnly, entry.Name)
			}
		}
	}
	if c.StrengthFit != nil {
		worst := slices.MaxFunc(all, func(a, b *Comparison) int {
			return cmp.Compare(a.StrengthFit.MeanSquaredError, b.StrengthFit.MeanSquaredError)
		})
		m.Fit = worst.StrengthFit.String()
		if len(all) > 1 {
			m.Fit += ", in the network where that error was largest"
		}
	}
	return m
}

func dropped(all []*Comparison) string {
	var parts []string
	add := func(what string, count func(*Comparison) int) {
		if number := span(all, count, units.Grouped); number != "0" {
			parts = append(parts, what+" ("+number+")")
		}
	}
	add("loops", func(c *Comparison) int { return c.Input.LoopsDropped })
	add("repeated listings of an edge", func(c *Comparison) int { return c.Input.DuplicatesDropped })
	add("edges whose weight was 0 or below a threshold", func(c *Comparison) int { return c.Input.LightDropped })
	add("nodes outside the largest component", func(c *Comparison) int { return c.Input.NodesDropped })
	if parts == nil {
		return ""
	}
	return units.List(parts, "and")
}

// describe adds the methods, and what they mean for the findings. It writes a paragraph for each way that was used.
func (p *page) describe(all []*Comparison) {
	ways := groupBy(all, func(c *Comparison) string {
		o := c.outline()
		return fmt.Sprint(c.Input.Kind, c.kept(), o.Listed > 0, o.Units > 0, o.Negative > 0, c.StrengthFit != nil, c.Chain, c.ExactP, c.SuperstepsAuto, c.ChainCheck, o.FurtherMoves, c.Version, c.Stream)
	})
	caveat := func(applies bool, text string) {
		if applies && !slices.Contains(p.Caveats, text) {
			p.Caveats = append(p.Caveats, text)
		}
	}
	for _, way := range ways {
		c := way[0]
		p.Methods = append(p.Methods, methodsOf(way))
		hasChain := c.outline().Traits().Switches
		p.Cites.Chain = p.Cites.Chain || hasChain
		p.Cites.Curveball = p.Cites.Curveball || c.Chain == chain.Curveball
		p.Cites.Directed = p.Cites.Directed || hasChain && c.Input.Kind == graph.Directed
		p.Cites.ExactP = p.Cites.ExactP || c.ExactP
		p.Cites.Annealing = p.Cites.Annealing || c.StrengthFit != nil
		caveat(c.StrengthFit != nil && !c.outline().Traits().Rewired, "The weights were placed by a heuristic that matches the strengths only approximately, so p and q that depend on weights are approximate.")
		caveat(c.outline().Traits().Rewired, "The edges and weights were placed by a heuristic that matches the strengths only approximately, so p and q are approximate.")
		caveat(c.ChainCheck == model.Untested, "The chain's check could not tell whether the samples have forgotten the input.")
		caveat(c.ExactP, "The exact test covers p and q alone. The null mean, the ratio and z still need a chain that has mixed.")
	}
	caveat(len(p.Warnings) > 0, "The warnings above qualify every finding.")

	used := map[string]bool{}
	for _, c := range all {
		for _, entry := range c.layout().entries(c) {
			used[entry.Name] = true
		}
	}
	for _, entry := range catalog.Entries(string(all[0].Per)) {
		if used[entry.Name] {
			p.Definitions = append(p.Definitions, entry)
		}
	}
}

// groupBy keeps the order in which keys first appear.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	places := map[K]int{}
	for _, item := range items {
		place, seen := places[key(item)]
		if !seen {
			place = len(groups)
			places[key(item)] = len(groups)
			groups = append(groups, nil)
		}
		groups[place] = append(groups[place], item)
	}
	return groups
}
