package report

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/stats"
)

// A Comparison is the outcome of switchyard compare.
type Comparison struct {
	Job            string          `json:"job"`
	Seed           uint64          `json:"seed"`
	Samples        int64           `json:"samples"`
	Chain          chain.Type      `json:"chain"`
	Model          *model.Outline  `json:"model,omitempty"`
	StrengthFit    *StrengthFit    `json:"strength_fit,omitempty"`
	Supersteps     int             `json:"supersteps"`
	SuperstepsAuto bool            `json:"supersteps_auto"`
	ExactP         bool            `json:"exact_p"`
	Transposed     bool            `json:"transposed"`
	Measure        string          `json:"measure,omitempty"`
	Accepted       float64         `json:"accepted"`
	Stream         int             `json:"stream_version"`
	Version        string          `json:"switchyard"`
	Input          Info            `json:"input"`
	Warnings       []string        `json:"warnings,omitempty"`
	Statistics     []stats.Summary `json:"statistics"`
	// Per and Rows are set by --per. WriteJSON streams the rows, with the labels of Graph.
	Per  stats.Per   `json:"per,omitempty"`
	Rows *stats.Rows `json:"-"`
	// Graph is the input, and Sample one graph of its null model. Either is nil if nothing needs it or it is too large to draw.
	Graph, Sample *graph.Graph `json:"-"`
}

// A StrengthFit says how well the samples match the observed strengths, on average.
type StrengthFit struct {
	MeanSquaredError stats.Number `json:"mean_squared_error"`
	OverVariance     stats.Number `json:"over_variance"` // of the observed strengths
}

func (f *StrengthFit) String() string {
	text := "a mean squared error of " + short(f.MeanSquaredError, 2)
	if f.OverVariance.Defined() {
		text += fmt.Sprintf(", which is %s of their variance", short(f.OverVariance, 2))
	}
	return text
}

// short writes a number for reading: a count in full, and anything else to so many digits.
func short(x stats.Number, digits int) string {
	switch f := float64(x); {
	case !x.Defined():
		return "-"
	case math.Abs(f) < 1e15 && (f == math.Trunc(f) || math.Abs(f) >= math.Pow10(digits)):
		return strconv.FormatFloat(f+0, 'f', 0, 64)
	default:
		return strconv.FormatFloat(f, 'g', digits, 64)
	}
}

// Table returns the rows for people, under a header. It leaves out the columns that no row uses.
func (c *Comparison) Table() [][]string {
	some := func(has func(stats.Summary) bool) bool { return slices.ContainsFunc(c.Statistics, has) }
	columns := []struct {
		title string
		shown bool
		cell  func(stats.Summary) string
	}{
		{"statistic", true, func(s stats.Summary) string { return s.Name }},
		{"observed", true, func(s stats.Summary) string { return short(s.Observed, 5) }},
		{"null mean", true, func(s stats.Summary) string { return short(s.Mean, 5) }},
		{"sd", true, func(s stats.Summary) string { return short(s.SD, 3) }},
		{"95% interval", true, func(s stats.Summary) string { return short(s.Low, 4) + " to " + short(s.High, 4) }},
		{"ratio", true, func(s stats.Summary) string { return short(s.Ratio, 3) }},
		{"z", true, func(s stats.Summary) string { return map[bool]string{false: short(s.Z, 3), true: "fixed"}[s.Fixed] }},
		{"p upper", true, func(s stats.Summary) string { return short(s.PUpper, 3) }},
		{"p lower", true, func(s stats.Summary) string { return short(s.PLower, 3) }},
		{"q upper", some(func(s stats.Summary) bool { return s.QUpper.Defined() }), func(s stats.Summary) string { return short(s.QUpper, 3) }},
		{"q lower", some(func(s stats.Summary) bool { return s.QLower.Defined() }), func(s stats.Summary) string { return short(s.QLower, 3) }},
		{"profile", some(func(s stats.Summary) bool { return s.Profile.Defined() }), func(s stats.Summary) string { return short(s.Profile, 2) }},
		{"defined in", some(func(s stats.Summary) bool { return s.Samples < c.Samples }), func(s stats.Summary) string { return fmt.Sprint(s.Samples) }},
	}
	rows := make([][]string, 1+len(c.Statistics))
	for _, column := range columns {
		if !column.shown {
			continue
		}
		rows[0] = append(rows[0], column.title)
		for i, s := range c.Statistics {
			rows[1+i] = append(rows[1+i], column.cell(s))
		}
	}
	return rows
}

// WriteText writes the table.
func (c *Comparison) WriteText(w io.Writer) error { return table(w, c.Table()) }

// exact appends a number in full, or nothing if it is undefined.
func exact(text []byte, x float64) []byte {
	switch {
	case !stats.Number(x).Defined():
		return text
	case x == math.Trunc(x) && math.Abs(x) < 1e18:
		return strconv.AppendInt(text, int64(x), 10)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	if strings.IndexAny(name, "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}

// WriteCSV writes every number of the summary, in full.
func (c *Comparison) WriteCSV(w io.Writer) error {
	rows := [][]string{strings.Fields("name observed mean sd low high ratio z p_upper p_lower q_upper q_lower profile samples")}
	for _, s := range c.Statistics {
		row := []string{asText(s.Name)}
		for _, x := range []stats.Number{s.Observed, s.Mean, s.SD, s.Low, s.High, s.Ratio, s.Z, s.PUpper, s.PLower, s.QUpper, s.QLower, s.Profile, stats.Number(s.Samples)} {
			row = append(row, string(exact(nil, float64(x))))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Values writes each sample's values as a row of CSV.
type Values struct {
	out     *bufio.Writer
	skipped bool
}

// NewValues writes the header.
func NewValues(w io.Writer, names []string) *Values {
	v, header := &Values{out: bufio.NewWriterSize(w, 64<<10), skipped: w == io.Discard}, []string{"sample"}
	for _, name := range names {
		if name == "small-world" && slices.Contains(names, "path-length") {
			name = "small-world-unscaled" // sigma needs the means, which are not yet known
		}
		header = append(header, asText(name))
	}
	_ = csv.NewWriter(v.out).WriteAll([][]string{header}) // the buffer keeps the error
	return v
}

// Add writes a sample's row.
func (v *Values) Add(sample int64, values []float64) error {
	if v.skipped {
		return nil
	}
	row := strconv.AppendInt(v.out.AvailableBuffer(), sample, 10)
	for _, value := range values {
		row = exact(append(row, ','), value)
	}
	_, err := v.out.Write(append(row, '\n'))
	return err
}

// Flush ends the table.
func (v *Values) Flush() error { return v.out.Flush() }

// WriteDefinitions lists the statistics.
func WriteDefinitions(w io.Writer, definitions []stats.Definition) error {
	rows := [][]string{{"STATISTIC", "GRAPHS", "DEFAULT", "NEEDS", "DEFINITION"}}
	for _, d := range definitions {
		usual := map[bool]string{true: "yes"}[d.Default]
		var needs string
		switch {
		case d.NeedsGroups:
			needs = "--groups"
		case d.NeedsWeights:
			needs = "--weights"
		case d.NeedsSigns:
			needs = "--keep signs"
		}
		if d.Default && needs != "" {
			usual = "with " + needs
		}
		rows = append(rows, []string{d.Name, d.KindNames(), usual, needs, d.Description})
	}
	return table(w, rows)
}
