package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/infer"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report/draw"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/stats"
)

const mostMembersDrawn = 1000

func noGlyph(int) *draw.Glyph { return nil }

// spaced keeps so many evenly spaced items, and says so if that is not all.
func spaced[T any](all []T, most int, what string) (kept []T, note string) {
	if len(all) <= most {
		return all, ""
	}
	for i := range most {
		kept = append(kept, all[i*(len(all)-1)/(most-1)])
	}
	return kept, fmt.Sprintf(" Of %s, %s evenly spaced ones are drawn.", units.Count(len(all), what), units.Grouped(most))
}

// sideBySide sets each graph's observed value against its null interval: by name if they are few, and otherwise sorted.
func (v *studyPage) sideBySide(results []result) []figure {
	first := results[0].Row
	name := first.Name
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !(r.Observed + r.Low).Defined() })
	if len(results) == 0 {
		return nil
	}
	values := func(s infer.Row) []float64 {
		return []float64{float64(s.Observed), float64(s.Low), float64(s.High)}
	}
	axis := draw.Axis{Label: draw.Clip(oneLine(name), 28)}
	var names []string
	var rows []infer.Row
	for _, r := range results {
		axis.Cover(values(r.Row)...)
		names = append(names, v.names[r.member])
		rows = append(rows, r.Row)
	}
	axis.Whole = countsOnly(rows)
	if len(rows) <= mostPlotRows {
		p := draw.NewRows(names, noGlyph, axis)
		intervals(p, rows, values)
		return []figure{newFigure(name, intervalNote+orangeNote, p.Canvas).of(first)}
	}
	slices.SortStableFunc(rows, func(a, b infer.Row) int { return cmp.Compare(a.Mean, b.Mean) })
	rows, note := spaced(rows, mostMembersDrawn, "graph")
	x := draw.Axis{Label: "graphs, by rising null mean", Whole: true}
	x.Cover(0.5, float64(len(rows))+0.5)
	p := draw.NewPlot(230, x, axis)
	var null draw.Path
	var points dots
	for i, s := range rows {
		at := p.X(float64(i + 1))
		null.Move(at, p.Y(float64(s.Low))).To(at, p.Y(float64(s.High)))
		points.of(s).Dot(at, p.Y(float64(s.Observed)))
	}
	p.Stroke(&null, draw.PaleBlue, max(1, min(5, 200/float64(len(rows)))))
	points.draw(p, dotSize(len(rows)))
	return []figure{newFigure(name, intervalNote+orangeNote+note, p.Canvas).of(first)}
}

// An effect is a measure of how far a value is from the null model's.
type effect struct {
	name string
	of   func(result) stats.Number
	// none is its value at the null mean.
	none float64
}

// densityFigures plot z, and for a positive statistic also the ratio, which is its normalised value.
func (v *studyPage) densityFigures(results []result) []figure {
	figures := v.againstDensity(results, effect{"z", zOf, 0})
	if slices.ContainsFunc(results, func(r result) bool { return r.Observed < 0 || r.Low < 0 }) {
		return figures
	}
	ratio := effect{"ratio", func(r result) stats.Number { return r.Ratio }, 1}
	return append(figures, v.againstDensity(results, ratio)...)
}

// againstDensity draws a line for each file, and their median.
func (v *studyPage) againstDensity(results []result, shown effect) []figure {
	name := results[0].Name
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !shown.of(r).Defined() || v.Members[r.member].Density == nil })
	if len(v.densities) < 2 || len(results) == 0 {
		return nil
	}
	density := func(r result) float64 { return *v.Members[r.member].Density }
	slices.SortStableFunc(results, func(a, b result) int { return cmp.Compare(density(a), density(b)) })
	x := draw.Axis{Label: "density"}
	y := draw.Axis{Label: shown.name}
	x.Cover(v.densities...)
	if len(v.densities) <= 6 {
		x.Ticks = v.densities
	}
	y.Cover(shown.none)
	for _, r := range results {
		y.Cover(float64(shown.of(r)))
	}
	p := draw.NewPlot(230, x, y)
	var lines, median draw.Path
	var points dots
	files, note := spaced(groupBy(results, func(r result) int { return v.files[r.member] }), max(2, mostMembersDrawn/len(v.densities)), "file")
	for _, file := range files {
		lines.Move(p.X(density(file[0])), p.Y(float64(shown.of(file[0]))))
		for _, r := range file {
			lines.To(p.X(density(r)), p.Y(float64(shown.of(r))))
			points.of(r.Row).Dot(p.X(density(r)), p.Y(float64(shown.of(r))))
		}
	}
	for _, group := range groupBy(results, density) {
		median.To(p.X(density(group[0])), p.Y(float64(medianOf(group, shown.of))))
	}
	p.Dash(draw.Line(p.Left, p.Y(shown.none), p.Right, p.Y(shown.none)), draw.Blue, 1)
	p.Stroke(&lines, "#bbb", 0.6)
	p.Stroke(&median, draw.Ink, 1.8)
	points.draw(p, dotSize(len(results)))
	return []figure{newFigure(name+": "+shown.name+" against density", "A thin line is one network, and the thick one their median. "+orangeNote+note, p.Canvas)}
}

// familyFigures map the z of a long family over the graphs, and show how often each row differs.
func (v *studyPage) familyFigures(name string, all [][]result) []figure {
	rows := mostOften(all, mostPlotRows)
	note := ""
	var axis string
	if all[0][0].Entry.Curve != "" {
		axis = "k"
		k := func(results []result) int {
			k, _ := strconv.Atoi(results[0].Label()) // a row of another name comes first
			return k
		}
		slices.SortStableFunc(all, func(a, b []result) int { return k(a) - k(b) })
		rows, note = spaced(all, mostPlotRows, "row")
	} else if len(rows) < len(all) {
		note = fmt.Sprintf(" These %d of %d rows differ most often.", len(rows), len(all))
	}
	names := make([]string, len(rows))
	counts := make([]infer.Count, len(rows))
	h := draw.NewHeat(
		draw.Side{Title: axis, Count: len(rows), Name: func(i int) string { return names[i] }},
		draw.Side{Title: units.Count(len(v.Members), "graph") + ", in the order given", Count: len(v.Members), Name: func(i int) string { return v.names[i] }})
	for i, results := range rows {
		names[i], counts[i] = oneLine(results[0].Label()), countOf(results)
		for _, r := range results {
			h.Add(i, r.member, float64(r.Z))
		}
	}
	caption := "Orange is above the null mean and blue below; colour is not significance. White has no z."
	if h.Binned() {
		caption += " Graphs that are next in order share a cell, which shows their mean z."
	}
	diverging := divergingRows(names, func(i int) *draw.Glyph { return glyphOf(rows[i][0].Row) }, counts, "graphs")
	return []figure{newFigure(name+": graphs that differ", countNote+note, diverging), newFigure(name+": z in each graph", caption+note, h.Draw(zScale))}
}

const countNote = "Orange counts those that are significantly higher than in the null model, and blue, drawn as negative, those that are lower."

func countAxis(counts []infer.Count, what string) draw.Axis {
	axis := draw.Axis{Label: what + " lower (−) or higher", Whole: true}
	axis.Cover(-1, 1)
	for _, v := range counts {
		axis.Cover(float64(-v.Lower), float64(v.Higher))
	}
	return axis
}

func divergingRows(names []string, glyph func(int) *draw.Glyph, counts []infer.Count, what string) *draw.Canvas {
	p := draw.NewRows(names, glyph, countAxis(counts, what))
	var high, low draw.Path
	for i, v := range counts {
		y := p.Y(float64(i))
		high.Box(p.X(0), y-5, p.X(float64(v.Higher)), y+5)
		low.Box(p.X(0), y-5, p.X(float64(-v.Lower)), y+5)
	}
	p.Fill(&high, draw.Orange, 1)
	p.Fill(&low, draw.Blue, 1)
	p.Stroke(draw.Line(p.X(0), p.Top, p.X(0), p.Bottom), draw.Ink, 0.8)
	return p.Canvas
}

// countFigure shows how many rows differ in each graph.
func (v *studyPage) countFigure(name string, counts []infer.Count) []figure {
	title := name + ": rows that differ in each graph"
	if len(counts) <= mostPlotRows {
		return []figure{newFigure(title, countNote, divergingRows(v.names, noGlyph, counts, "rows"))}
	}
	counts, note := spaced(counts, mostMembersDrawn, "graph")
	x := draw.Axis{Label: "graphs, in the order given", Whole: true}
	x.Cover(0.5, float64(len(counts))+0.5)
	p := draw.NewPlot(230, x, countAxis(counts, "rows"))
	var high, low draw.Path
	for i, n := range counts {
		left, right := p.X(float64(i)+0.5), p.X(float64(i)+1.5)
		high.Box(left, p.Y(0), right, p.Y(float64(n.Higher)))
		low.Box(left, p.Y(0), right, p.Y(float64(-n.Lower)))
	}
	p.Fill(&high, draw.Orange, 1)
	p.Fill(&low, draw.Blue, 1)
	return []figure{newFigure(title, countNote+note, p.Canvas)}
}
