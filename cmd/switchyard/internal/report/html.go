package report

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"path/filepath"
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/stats"
)

var (
	// Style is the style sheet of the report and of the status page.
	//go:embed style.css
	Style string
	//go:embed report.html
	reportTemplate string
)

// A figure is an SVG in an img element, where nothing in it can run or reach out.
type figure struct {
	Title  string
	Source template.URL
}

func newFigure(title string, drawing []byte) *figure {
	if drawing == nil {
		return nil
	}
	return &figure{title, template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(drawing))}
}

const maxHistograms = 60

// WriteHTML writes the report as one file that needs no other.
func (c *Comparison) WriteHTML(w io.Writer) error {
	rowsOf := func(statistic string) []stats.Summary {
		return slices.DeleteFunc(slices.Clone(c.Statistics), func(s stats.Summary) bool { return s.Statistic() != statistic })
	}
	page := struct {
		*Comparison
		Style       template.CSS
		Histograms  []*figure
		LeftOut     int
		RichClub    *figure
		Profiles    []*figure
		Definitions []stats.Definition
		Kept        string
		Counts      bool
	}{Comparison: c, Style: template.CSS(Style), RichClub: newFigure("rich club", richClubCurve(rowsOf("rich-club")))}
	for _, s := range c.Statistics {
		switch {
		case s.Statistic() == "rich-club" || len(s.Distribution) == 0:
		case len(page.Histograms) == maxHistograms:
			page.LeftOut++
		default:
			page.Histograms = append(page.Histograms, newFigure(s.Name, histogram(s)))
		}
	}
	for _, d := range stats.AllDefinitions() {
		if rows := rowsOf(d.Name); len(rows) > 0 {
			page.Definitions = append(page.Definitions, d)
			if f := newFigure(d.Name, profileBars(rows)); f != nil {
				page.Profiles = append(page.Profiles, f)
			}
		}
	}
	page.Kept = map[graph.Kind]string{
		graph.Undirected: "every node's degree", graph.Directed: "every node's in-degree and out-degree", graph.Bipartite: "the degree of every node on both sides",
	}[c.Input.Kind]
	if page.Counts = c.Model != nil && c.Model.Weights == model.Counts; page.Counts {
		page.Kept = c.Model.String()
	} else if c.Model != nil {
		page.Kept += "; " + c.Model.String()
	}
	t, err := template.New("").Funcs(template.FuncMap{
		"base": filepath.Base, "grouped": units.Grouped[int64], "percent": func(x float64) string { return short(stats.Number(100*x), 3) + "%" },
	}).Parse(reportTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, page)
}
