package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/infer"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report/draw"
	"github.com/switchyard-graphs/switchyard/internal/measure"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/stats"
)

const mostMembersListed = 1000

// A studyPage is a study with short names for its members.
type studyPage struct {
	*Study
	names     []string
	files     []int // each member's, numbered from 0
	densities []float64
	// holds marks the statistics that differ beyond chance.
	holds map[string]bool
}

// A result is one row of one member.
type result struct {
	infer.Row
	member int
}

func newStudyPage(s *Study) *studyPage {
	v := &studyPage{Study: s, holds: s.beyondChance()}
	files := map[string]int{}
	folder := s.Members[0].File
	for _, m := range s.Members {
		for !strings.HasPrefix(m.File, folder) || folder != "" && !strings.HasSuffix(folder, string(filepath.Separator)) {
			folder = folder[:len(folder)-1]
		}
	}
	for _, m := range s.Members {
		if _, seen := files[m.File]; !seen {
			files[m.File] = len(files)
		}
		name := label(strings.TrimPrefix(m.File, folder))
		if m.Density != nil {
			name = name + " at " + m.densityText()
			v.densities = append(v.densities, *m.Density)
		}
		v.names = append(v.names, name)
		v.files = append(v.files, files[m.File])
	}
	slices.Sort(v.densities)
	v.densities = slices.Compact(v.densities)
	return v
}

// page sets the members side by side.
func (s *Study) page() *page {
	v := newStudyPage(s)
	all := []*Comparison{}
	for _, m := range s.Members {
		all = append(all, m.Comparison)
	}
	p := &page{Title: units.Count(len(all), "graph") + " against their null models", Warnings: v.warnings()}
	p.Caveats = []string{"Each graph is tested against its own null model. " + verdictRule +
		" A finding in bold also holds after allowing for the number of graphs and of statistics. A graph without a detected difference may still differ. " +
		"Nothing here tests whether the graphs differ from each other, and z grows with a graph's size."}
	if len(v.densities) > 1 {
		p.Caveats = append(p.Caveats, "The densities of one file share edges, and so are not separate evidence. "+
			"Edges that tie at a cut are all left out, so a graph may be sparser than its density says, or the same at two densities: the table of graphs has its edges.")
	}
	if first := slices.IndexFunc(all, func(c *Comparison) bool { return c.Sample != nil }); first >= 0 {
		p.Network = all[first].networkSection()
		if p.Network != nil {
			p.Network.Title = "One of the networks, and a sample: " + v.names[first]
		}
	}
	members := v.memberTable()
	s.layout().addStudyResults(v, p, members)
	if len(p.Findings) > 2*mostFindings {
		p.Findings = append(p.Findings[:2*mostFindings], finding{Text: "The tables have the other statistics."})
	}
	p.Input = &section{ID: "input", Title: "The graphs", Table: members}
	if len(members.Rows) > rowsUnfolded {
		p.Input.Fold = "The table of " + units.Count(len(members.Rows), "graph")
	}
	p.describe(all)
	p.Cites.Study = true
	p.Lead = units.Count(slices.Max(v.files)+1, "network")
	if len(v.densities) > 0 {
		densities := make([]string, len(v.densities))
		for i, d := range v.densities {
			densities[i] = string(exact(nil, d))
		}
		p.Lead += ", cut to the heaviest edges at density " + listed(densities, len(densities))
		p.Methods[0].Cuts = p.Lead
	}
	p.Lead += ". "
	if len(p.Methods) == 1 {
		m := p.Methods[0]
		p.Lead += fmt.Sprintf("Each has %s random graphs that keep %s. Seed %s.", m.Samples, m.Kept, m.Seed)
	} else {
		p.Lead += "The methods say what their random graphs keep."
	}
	return p
}

func (v *studyPage) warnings() (texts []string) {
	const most = 5
	var all [][2]string
	for i, m := range v.Members {
		for _, warning := range m.Warnings {
			all = append(all, [2]string{warning, v.names[i]})
		}
	}
	groups := groupBy(all, func(w [2]string) string { return w[0] })
	for i, group := range groups {
		if i == most {
			return append(texts, fmt.Sprintf("There are %d more warnings. The table of graphs marks those that have one, and --json gives them all.", len(groups)-most))
		}
		var names []string
		for _, w := range group {
			names = append(names, w[1])
		}
		texts = append(texts, listed(names, len(names))+": "+group[0][0])
	}
	return texts
}

func (v *studyPage) memberTable() *sortable {
	t := &sortable{Header: []string{"graph", "nodes", "edges", "supersteps"}}
	for i, m := range v.Members[:min(len(v.Members), mostMembersListed)] {
		supersteps := units.Grouped(m.Supersteps)
		if m.outline().Traits().Direct {
			supersteps = "-"
		}
		row := sortableRow{Name: v.names[i], Cells: []string{units.Grouped(m.Input.Nodes), units.Grouped(m.Input.Edges), supersteps}}
		if len(m.Warnings) > 0 {
			row.Name += " (has a warning)"
		}
		t.Rows = append(t.Rows, row)
	}
	if len(t.Rows) < len(v.Members) {
		t.Note = fmt.Sprintf("These are the first %s of %s; the CSV file has all.", units.Grouped(len(t.Rows)), units.Grouped(len(v.Members)))
	}
	return t
}

// addColumn gives the table of members one more, while there is room.
func (t *sortable) addColumn(title string, cells map[int]string) {
	const most = 11
	if len(t.Header) < most {
		t.Header = append(t.Header, draw.Clip(oneLine(title), 30))
		for i := range t.Rows {
			t.Rows[i].Cells = append(t.Rows[i].Cells, cmp.Or(cells[i], "-"))
		}
	}
}

func countOf(results []result) (v infer.Count) {
	for _, r := range results {
		v.Add(r.Row)
	}
	return v
}

// across words how many graphs differ, and whether chance could do that.
func (v *studyPage) across(name string, graphs, differing, unsettled int, how string) finding {
	var f finding
	switch {
	case graphs == 0:
		return finding{Text: "Nothing can be learnt from " + label(name) + ": in every graph it is fixed, equal to every sample, undefined, or no test under its model."}
	case differing == 0:
		f.Text = fmt.Sprintf("%s: no difference was detected in %s of %s. %s", label(name), units.Grouped(graphs-unsettled), units.Count(graphs, "graph"), notTheSame)
	case v.holds[measure.StatisticOf(name)]:
		f = finding{label(name) + how, "That is more than chance would give in so many graphs."}
	default:
		f.Text = label(name) + how + " This does not hold after allowing for the number of graphs, so take it as a lead."
	}
	if unsettled > 0 {
		f.Text += fmt.Sprintf(" It is unsettled in %s.", units.Count(unsettled, "graph"))
	}
	return f
}

// anyRowFinding counts the graphs in which some row of a statistic differs.
func (v *studyPage) anyRowFinding(name, what string, members []infer.Count) finding {
	var graphs, differing, unsettled int
	for _, count := range members {
		graphs += min(1, count.Tested)
		differing += min(1, count.Differing())
		if count.Differing() == 0 {
			unsettled += min(1, count.Unsettled)
		}
	}
	return v.across(name, graphs, differing, unsettled, fmt.Sprintf(": at least one %s differs from the null model in %s of %s.", what, units.Grouped(differing), units.Count(graphs, "graph")))
}

func (v *studyPage) addStatistics(p *page, members *sortable) {
	var all []result
	for i, m := range v.Members {
		for _, s := range m.Statistics {
			all = append(all, result{s, i})
		}
	}
	var brief [][]result
	var long []*section
	for _, family := range groupBy(all, result.Statistic) {
		name := family[0].Statistic()
		rows := groupBy(family, func(r result) string { return r.Name })
		if n := countOf(family); len(rows) == 1 {
			p.Findings = append(p.Findings, v.across(family[0].Name, n.Tested, n.Differing(), n.Unsettled,
				fmt.Sprintf(" is higher than in the null model in %s and lower in %s of %s.", units.Grouped(n.Higher), units.Grouped(n.Lower), units.Count(n.Tested, "graph"))))
		} else {
			counts := make([]infer.Count, len(v.Members))
			for _, r := range family {
				counts[r.member].Add(r.Row)
			}
			p.Findings = append(p.Findings, v.anyRowFinding(name, "row", counts))
		}
		if (len(rows) >= longFamily || family[0].Entry.Curve != "") && len(long) < mostFamilies {
			long = append(long, &section{Title: label(name), Figures: v.familyFigures(name, rows), Table: tally(rows), Fold: "The table of " + units.Count(min(len(rows), mostTableRows), "row")})
		} else {
			brief = append(brief, rows...)
		}
	}
	if len(brief) > 0 {
		plots := &section{ID: "plots", Title: "The graphs side by side"}
		for i, results := range brief {
			if i == mostPlots {
				plots.Note = fmt.Sprintf("%d more statistics are not drawn.", len(brief)-i)
				break
			}
			if countOf(results).Tested > 0 {
				plots.Figures = slices.Concat(plots.Figures, v.sideBySide(results), v.densityFigures(results))
				z := map[int]string{}
				for _, r := range results {
					z[r.member] = zCell(r.Row)
				}
				members.addColumn("z of "+results[0].Name, z)
			}
		}
		p.Results = append(p.Results, &section{Title: "Results", Table: tally(brief)})
		if len(plots.Figures) > 0 {
			p.Results = append(p.Results, plots)
		}
	}
	p.Results = append(p.Results, long...)
}

func medianOf(results []result, value func(result) stats.Number) stats.Number {
	values := make([]stats.Number, len(results))
	for i, r := range results {
		values[i] = value(r)
	}
	return definedMedian(values)
}

func zOf(r result) stats.Number { return r.Z }

// mostOften keeps, in their order, the rows that differ in the most graphs.
func mostOften(rows [][]result, n int) (kept [][]result) {
	order := make([]int, len(rows))
	differing := make([]int, len(rows))
	for i, results := range rows {
		v := countOf(results)
		order[i] = i
		differing[i] = 2*(v.Differing()) + min(1, v.Tested)
	}
	slices.SortStableFunc(order, func(a, b int) int { return differing[b] - differing[a] })
	for _, i := range slices.Sorted(slices.Values(order[:min(n, len(order))])) {
		kept = append(kept, rows[i])
	}
	return kept
}

func tally(rows [][]result) *sortable {
	t := &sortable{
		Header: []string{"statistic", "tested", "higher", "lower", "median observed", "median null mean", "median z"},
		Note:   "Tested, higher and lower count graphs, by their verdicts. summary.csv has every number.",
	}
	for _, results := range mostOften(rows, mostTableRows) {
		v := countOf(results)
		t.Rows = append(t.Rows, sortableRow{Glyph: glyphHTML(results[0].Row), Name: label(results[0].Name), Cells: []string{
			units.Grouped(v.Tested), units.Grouped(v.Higher), units.Grouped(v.Lower), short(medianOf(results, func(r result) stats.Number { return r.Observed }), 4),
			short(medianOf(results, func(r result) stats.Number { return r.Mean }), 4), short(medianOf(results, zOf), 3),
		}})
	}
	if len(t.Rows) < len(rows) {
		t.Note += fmt.Sprintf(" Left out: %s that differ less often.", units.Count(len(rows)-len(t.Rows), "row"))
	}
	return t
}
