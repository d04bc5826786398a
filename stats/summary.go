package stats

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/internal/portable"
)

// A Number is a float64 that is null in JSON where it is undefined.
type Number float64

// Defined reports whether the number is finite.
func (x Number) Defined() bool { return !math.IsNaN(float64(x)) && !math.IsInf(float64(x), 0) }

// MarshalJSON implements json.Marshaler.
func (x Number) MarshalJSON() ([]byte, error) {
	if !x.Defined() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x))
}

// UnmarshalJSON implements json.Unmarshaler.
func (x *Number) UnmarshalJSON(text []byte) error {
	*x = undefined
	return json.Unmarshal(text, (*float64)(x))
}

var undefined = Number(math.NaN())

// A Summary compares one row's observed value with the ensemble's.
type Summary struct {
	Name     string `json:"name"`
	Observed Number `json:"observed"`
	Mean     Number `json:"mean"`
	SD       Number `json:"sd"` // divides by N - 1
	// Low and High bound the central 95% of the samples.
	Low   Number `json:"low"`
	High  Number `json:"high"`
	Ratio Number `json:"ratio"` // of observed to mean
	Z     Number `json:"z"`
	// PUpper and PLower are (b + 1)/(N + 1), for b samples at least as high, or as low.
	PUpper Number `json:"p_upper"`
	PLower Number `json:"p_lower"`
	// QUpper and QLower are adjusted by Benjamini and Hochberg, among a statistic's rows.
	QUpper Number `json:"q_upper"`
	QLower Number `json:"q_lower"`
	// Profile is z scaled to unit length over the connected triads, or over motifs4.
	Profile Number `json:"profile"`
	// Samples is N, the number in which the value is defined.
	Samples int64 `json:"samples"`
	// Distribution is exact up to 4,096 distinct values, and otherwise to a 2,000th of their range.
	Distribution []Count `json:"-"`
	// Fixed is set by a caller whose null model gives every sample the observed value.
	Fixed bool `json:"fixed,omitempty"`
}

// Statistic returns the part of the name before any slash.
func (s Summary) Statistic() string {
	statistic, _, _ := strings.Cut(s.Name, "/")
	return statistic
}

func (t *Tally) summary() Summary {
	u := undefined
	s := Summary{t.name, Number(t.observed), u, u, u, u, u, u, u, u, u, u, u, t.n, t.distribution(), false}
	if t.n == 0 {
		return s
	}
	s.Mean, s.SD = Number(t.mean), Number(math.Sqrt(t.squares/float64(t.n-1)))
	if t.n > 1 && tied(t.least, t.greatest) {
		s.SD = 0
	}
	s.Low, s.High = Number(quantile(s.Distribution, t.n, 0.025)), Number(quantile(s.Distribution, t.n, 0.975))
	if s.Mean != 0 {
		s.Ratio = s.Observed / s.Mean
	}
	if s.SD > 0 {
		s.Z = (s.Observed - s.Mean) / s.SD
	}
	if s.Observed.Defined() {
		s.PUpper, s.PLower = Number(t.upper+1)/Number(t.n+1), Number(t.lower+1)/Number(t.n+1)
	}
	return s
}

// Summarise returns each tally's summary, with what depends on several of them.
func Summarise(tallies []*Tally) []Summary {
	summaries := make([]Summary, len(tallies))
	families := map[string][]*Summary{}
	for i, t := range tallies {
		summaries[i] = t.summary()
		families[summaries[i].Statistic()] = append(families[summaries[i].Statistic()], &summaries[i])
	}
	for _, rows := range families {
		if len(rows) > 1 {
			adjust(rows, func(s *Summary) (Number, *Number) { return s.PUpper, &s.QUpper })
			adjust(rows, func(s *Summary) (Number, *Number) { return s.PLower, &s.QLower })
		}
	}
	profile(families["motifs4"])
	if rows := families["triads"]; len(rows) == len(triadNames) {
		profile(rows[t021D:])
	}
	if sigma, c, l := families["small-world"], families["transitivity"], families["path-length"]; sigma != nil && c != nil && l != nil {
		sigma[0].scale(l[0].Mean / c[0].Mean)
	}
	return summaries
}

// adjust sets the false discovery rates of Benjamini and Hochberg (1995) for one tail.
func adjust(rows []*Summary, tail func(*Summary) (p Number, q *Number)) {
	p := func(s *Summary) Number { value, _ := tail(s); return value }
	rows = slices.DeleteFunc(slices.Clone(rows), func(s *Summary) bool { return !p(s).Defined() })
	slices.SortFunc(rows, func(a, b *Summary) int { return cmp.Compare(p(a), p(b)) })
	least := Number(1)
	for i, s := range slices.Backward(rows) {
		p, q := tail(s)
		least = min(least, p*Number(len(rows))/Number(i+1))
		*q = least
	}
}

// profile sets the significance profile of Milo et al. (2004, doi:10.1126/science.1089167).
func profile(rows []*Summary) {
	var length float64
	for _, s := range rows {
		if s.Z.Defined() {
			length = portable.Hypot(length, float64(s.Z))
		}
	}
	for _, s := range rows {
		s.Profile = s.Z / Number(length)
	}
}

func (s *Summary) scale(by Number) {
	if !by.Defined() {
		by, s.Distribution = undefined, nil
	}
	for _, x := range []*Number{&s.Observed, &s.Mean, &s.SD, &s.Low, &s.High} {
		*x *= by
	}
	for i := range s.Distribution {
		s.Distribution[i].Value *= float64(by)
	}
}
