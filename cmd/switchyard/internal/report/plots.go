package report

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/switchyard-graphs/switchyard/stats"
)

// The colours stay apart in greyscale and with colour blindness.
var (
	nullColour     = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	observedColour = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	guideColour    = color.NRGBA{0x66, 0x66, 0x66, 0xff}
)

func faint(c color.NRGBA) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, 0x50} }

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, style := range []*draw.TextStyle{&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 9
	}
	return p
}

func svg(p *plot.Plot, width, height vg.Length) []byte {
	canvas := vgsvg.New(width, height)
	p.Draw(draw.Crop(draw.New(canvas), 2, -8, 2, -4))
	var text bytes.Buffer
	_, _ = canvas.WriteTo(&text) // a Buffer takes anything
	return text.Bytes()
}

func line(points plotter.XYs, c color.Color, width vg.Length) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: c, Width: width}}
}

func guide(fromX, toX, y float64, dash vg.Length) *plotter.Line {
	l := line(plotter.XYs{{X: fromX, Y: y}, {X: toX, Y: y}}, guideColour, 0.6)
	l.Dashes = []vg.Length{dash, 2}
	return l
}

// band fills the space between two curves.
func band(low, high plotter.XYs, c color.NRGBA) *plotter.Polygon {
	outline := slices.Clone(high)
	slices.Reverse(outline)
	return &plotter.Polygon{XYs: []plotter.XYs{slices.Concat(low, outline)}, Color: faint(c)}
}

// histogram draws the null distribution with the observed value marked.
func histogram(s stats.Summary) []byte {
	const most = 30
	least, greatest := s.Distribution[0].Value, s.Distribution[len(s.Distribution)-1].Value
	width := (greatest - least) / most
	start := least
	if whole := !slices.ContainsFunc(s.Distribution, func(c stats.Count) bool { return c.Value != math.Trunc(c.Value) }); whole {
		width, start = max(1, math.Ceil(width)), least-0.5 // the same number of whole values in each bar
	} else if step := spacing(s.Distribution); width < 1e-9*math.Abs(least) || step == 0 {
		width = max(math.Abs(least)/100, 1e-6)
		start -= width / 2
	} else {
		width, start = step*math.Ceil(width/step), least-step/2
	}
	bars := &plotter.Histogram{FillColor: nullColour}
	tallest := 0.0
	for _, c := range s.Distribution {
		for len(bars.Bins) == 0 || (c.Value >= bars.Bins[len(bars.Bins)-1].Max && len(bars.Bins) <= 2*most) {
			i := float64(len(bars.Bins))
			bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: start + i*width, Max: start + (i+1)*width})
		}
		bar := &bars.Bins[len(bars.Bins)-1]
		bar.Weight += float64(c.Samples)
		tallest = max(tallest, bar.Weight)
	}
	p := newPlot("", "samples")
	if p.Add(bars); s.Observed.Defined() {
		p.Add(line(plotter.XYs{{X: float64(s.Observed)}, {X: float64(s.Observed), Y: 1.08 * tallest}}, observedColour, 2))
	}
	margin := max(0.04*(p.X.Max-p.X.Min), width)
	p.X.Min, p.X.Max = p.X.Min-margin, p.X.Max+margin
	return svg(p, 220, 130)
}

// spacing returns the least gap between values. Bars of a multiple of it do not beat against a lattice of values.
func spacing(counts []stats.Count) (least float64) {
	for i := 1; i < len(counts); i++ {
		if gap := counts[i].Value - counts[i-1].Value; gap > 1e-9*math.Abs(counts[i].Value) && (least == 0 || gap < least) {
			least = gap
		}
	}
	return least
}

func rowName(s stats.Summary) string { return strings.TrimPrefix(s.Name, s.Statistic()+"/") }

// richClubCurve returns nil if no row is defined.
func richClubCurve(rows []stats.Summary) []byte {
	var observed, low, high plotter.XYs
	for _, s := range rows {
		if k, err := strconv.ParseFloat(rowName(s), 64); err == nil && s.Ratio.Defined() && stats.Number(k).Defined() {
			observed = append(observed, plotter.XY{X: k, Y: float64(s.Ratio)})
			low, high = append(low, plotter.XY{X: k, Y: float64(s.Low / s.Mean)}), append(high, plotter.XY{X: k, Y: float64(s.High / s.Mean)})
		}
	}
	if len(observed) == 0 {
		return nil
	}
	p := newPlot("k (the club is the nodes of degree above k)", "density / null mean")
	p.Add(band(low, high, nullColour), guide(observed[0].X, observed[len(observed)-1].X, 1, 3), line(observed, observedColour, 1.5))
	return svg(p, 480, 220)
}

// profileBars returns nil if no row is defined.
func profileBars(rows []stats.Summary) []byte {
	var names []string
	bars := &plotter.Histogram{FillColor: observedColour}
	for _, s := range rows {
		if s.Profile.Defined() {
			x := float64(len(names))
			names, bars.Bins = append(names, rowName(s)), append(bars.Bins, plotter.HistogramBin{Min: x - 0.3, Max: x + 0.3, Weight: float64(s.Profile)})
		}
	}
	if len(names) == 0 {
		return nil
	}
	p := newPlot("", "z, scaled to unit length")
	p.Add(bars, guide(-0.5, float64(len(names))-0.5, 0, 3))
	p.NominalX(names...)
	p.Y.Min, p.Y.Max = -1, 1
	return svg(p, 480, 200)
}

// WriteSVG plots both chains on logarithmic axes, with bands of two standard deviations.
func (m *Mixing) WriteSVG(w io.Writer) error {
	p, bottom := newPlot("thinning k (supersteps)", "fraction not independent"), min(m.Floor, m.Threshold)/10
	var ticks plot.ConstantTicks
	for i, c := range m.Chains {
		var mean, low, high plotter.XYs
		for _, t := range c.Thinnings {
			spread := 0.0
			if t.SD.Defined() {
				spread = 2 * float64(t.SD)
			}
			point := func(y float64) plotter.XY { return plotter.XY{X: float64(t.K), Y: min(max(y, bottom), 1)} }
			mean, low, high = append(mean, point(t.NonIndependent)), append(low, point(t.NonIndependent-spread)), append(high, point(t.NonIndependent+spread))
			if i == 0 {
				ticks = append(ticks, plot.Tick{Value: float64(t.K), Label: strconv.Itoa(t.K)})
			}
		}
		colour := []color.NRGBA{nullColour, observedColour}[i%2]
		curve := line(mean, colour, 1.5)
		p.Add(band(low, high, colour), curve, &plotter.Scatter{XYs: mean, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2, Shape: draw.CircleGlyph{}}})
		p.Legend.Add(string(c.Chain), curve)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/1.1, p.X.Max*1.1, bottom, 1
	threshold, floor := guide(p.X.Min, p.X.Max, m.Threshold, 5), guide(p.X.Min, p.X.Max, m.Floor, 1)
	p.Add(threshold, floor)
	p.Legend.Add(fmt.Sprintf("threshold %g", m.Threshold), threshold)
	p.Legend.Add("chance", floor)
	p.X.Scale, p.Y.Scale, p.X.Tick.Marker, p.Y.Tick.Marker, p.Legend.Top = plot.LogScale{}, plot.LogScale{}, ticks, plot.LogTicks{Prec: -1}, true
	_, err := w.Write(svg(p, 420, 280))
	return err
}
