// Package infer decides what each row of a comparison shows. Every output reads its verdicts, and none makes its own.
//
// It knows nothing of HTML, CSV or the terminal.
package infer

import (
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/measure"
	"github.com/switchyard-graphs/switchyard/internal/measure/catalog"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/stats"
)

// Level is that of every two-sided test.
const Level = 0.05

// significant lets 2/40 pass, however it was rounded.
func significant(p float64) bool { return p <= Level*(1+measure.Tolerance) }

// A Verdict is what a row shows.
type Verdict string

// The verdicts.
const (
	Higher      Verdict = "higher"
	Lower       Verdict = "lower"
	NotDetected Verdict = "not-detected"
	// Unsettled is for a row that more samples could well change.
	Unsettled Verdict = "unsettled"
	// Fixed is for a row whose value is the observed one in every sample.
	Fixed Verdict = "fixed"
	// NoTest is for a row that is undefined, or whose p means nothing.
	NoTest Verdict = "no-test"
)

// Differs reports whether a difference from the null model was detected.
func (v Verdict) Differs() bool { return v == Higher || v == Lower }

// IsTested reports whether the row could have differed.
func (v Verdict) IsTested() bool { return v != Fixed && v != NoTest }

// A Row is a summary with what it shows.
type Row struct {
	stats.Summary
	// P is two-sided: twice the lesser one-sided p. Q is P adjusted among the graph's rows that are tested.
	P       stats.Number `json:"p"`
	Q       stats.Number `json:"q"`
	Verdict Verdict      `json:"verdict"`
	// InDoubt says that more samples are worth drawing for this row.
	InDoubt bool `json:"-"`
	// Entry is that of its statistic. It is empty for the user's own numbers.
	Entry *measure.Entry `json:"-"`
	// Warning says why the model makes its p no test, or a doubtful one. It is for the rows of a whole graph.
	Warning string `json:"-"`
}

// Label returns what tells the row from the others of its statistic.
func (r Row) Label() string { return measure.LabelOf(r.Name) }

// AtSmallestP reports whether no sample was as extreme as the input.
func (r Row) AtSmallestP() bool { return r.P.Defined() && testOf(&r).asExtreme == 0 }

// Varies reports whether the row has a p, and some sample differs from the input.
func (r Row) Varies() bool { return r.Verdict != Fixed && r.PUpper.Defined() }

// A Setting holds the facts about a comparison that decide what its rows can show.
type Setting struct {
	measure.Setting
	Model model.Outline
}

// SettingOf returns that of a job.
func SettingOf(spec protocol.Spec) Setting {
	g := spec.Graph
	s := settingOfModel(spec.Outline())
	s.Complete = int64(g.Edges) == g.Kind.Pairs(g.Nodes, g.Left)
	s.Directed = g.Kind == graph.Directed
	return s
}

func settingOfModel(o model.Outline) Setting {
	traits := o.Traits()
	return Setting{
		Setting: measure.Setting{Annealed: traits.Annealed, BlindEdges: traits.Annealed && !traits.Rewired},
		Model:   o,
	}
}

// whyNoTest returns "" for a statistic whose p is a test.
func (s Setting) whyNoTest(entry *measure.Entry) string {
	if entry.NoTest == nil {
		return ""
	}
	return entry.NoTest(s.Setting)
}

// Tests returns those statistics of a whole graph whose p is a test under a model.
func Tests(o model.Outline, names []string) []string {
	s := settingOfModel(o)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return s.whyNoTest(entryOf("", name)) != "" })
}

// warning is "" for a statistic that is never a test, as its definition says so.
func (s Setting) warning(entry *measure.Entry) string {
	why := s.whyNoTest(entry)
	everATest := Setting{}.whyNoTest(entry) == ""
	if why != "" && everATest {
		return entry.Name + " is no test under this model: " + why
	}
	if entry.Doubt != nil && entry.Doubt(s.Setting) != "" {
		return entry.Name + " is a doubtful test under this model: " + entry.Doubt(s.Setting)
	}
	return ""
}

// Warnings returns those of a whole graph's rows, once for each statistic.
func Warnings(rows []Row) (warnings []string) {
	for _, row := range rows {
		if row.Warning != "" && !slices.Contains(warnings, row.Warning) {
			warnings = append(warnings, row.Warning)
		}
	}
	return warnings
}

func entryOf(per stats.Per, row string) *measure.Entry {
	entry, _ := catalog.Find(string(per), row)
	return &entry
}

// Statistics judges the rows of a whole graph. isBuiltIn tells the program's statistics from the user's own.
func Statistics(summaries []stats.Summary, setting Setting, isBuiltIn func(row string) bool) []Row {
	rows := make([]Row, len(summaries))
	tested := family{}
	for i, s := range summaries {
		entry := new(measure.Entry)
		if isBuiltIn(s.Name) {
			entry = entryOf("", s.Name)
			s.Fixed = setting.Model.Fixes(s.Name) && setting.MayFix(entry)
		}
		rows[i] = Row{Summary: s, Entry: entry, Warning: setting.warning(entry)}
		tested.add(&rows[i], setting.whyNoTest(entry) == "")
	}
	tested.adjust()
	for i := range rows {
		tested.judge(&rows[i], setting.whyNoTest(rows[i].Entry) == "")
	}
	return rows
}

// A Rank sorts rows by what they show, the most telling least.
type Rank [3]float64

var verdictRanks = map[Verdict]float64{Higher: 0, Lower: 0, Unsettled: 1, NotDetected: 2, NoTest: 3, Fixed: 4}

// Rank goes by the verdict, then by p, and then by the size of z.
func (r Row) Rank() Rank { return Rank{verdictRanks[r.Verdict], float64(r.P), r.Extremity()[2]} }

// Compare is for sorting.
func (a Rank) Compare(b Rank) int { return slices.Compare(a[:], b[:]) }

// ByRank puts the most telling rows first.
func ByRank(a, b Row) int { return a.Rank().Compare(b.Rank()) }
