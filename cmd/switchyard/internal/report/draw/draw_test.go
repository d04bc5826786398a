package draw

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTicksAreRoundAndBrief(t *testing.T) {
	for _, tc := range []struct {
		least, most float64
		whole       bool
		want        string
	}{
		{22, 53, true, "25 30 35 40 45 50"}, {0, 2, true, "0 1 2"}, {7, 7, true, "6 7 8"}, {0.1, 0.7, false, "0.1 0.2 0.3 0.4 0.5 0.6 0.7"},
		{-0.45, 0.45, false, "−0.4 −0.2 0 0.2 0.4"}, {0, 30000, true, "0 5,000 10,000 15,000 20,000 25,000 30,000"}, {1e-9, 7e-9, false, "1e-9 2e-9 3e-9 4e-9 5e-9 6e-9 7e-9"},
	} {
		a := Axis{Whole: tc.whole}
		a.Cover(tc.least, math.NaN(), math.Inf(1), tc.most)
		var got []string
		for _, v := range a.padded().ticks(300, func(string) float64 { return 40 }) {
			got = append(got, Number(v))
		}
		if strings.Join(got, " ") != tc.want {
			t.Errorf("%v to %v: %v", tc.least, tc.most, got)
		}
	}
}

func TestAnyRangeCanBePlotted(t *testing.T) {
	values := []float64{0, 5e-324, 1e-300, 1, 1 + 1e-15, 1e18, math.MaxFloat64, -math.MaxFloat64}
	for _, from := range values {
		for _, to := range values {
			for _, whole := range []bool{false, true} {
				a := Axis{Whole: whole}
				a.Cover(from, to)
				if p := NewPlot(200, a, a); !(p.X(to) >= p.Left && p.X(to) <= p.Right) {
					t.Errorf("%v to %v ends at %v", from, to, p.X(to))
				}
			}
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	const label = `</svg><script>&"`
	var picture struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
	}
	svg := NewRows([]string{label, "\x00\xff"}, func(int) *Glyph { return nil }, Axis{}).SVG(label)
	if err := xml.Unmarshal([]byte(svg), &picture); err != nil || picture.Title != label || !slices.Contains(picture.Texts, label) {
		t.Errorf("%v in %s", err, svg)
	}
}
