package table

import (
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
)

// A Candidate is a column or an attribute of edges that holds numbers, or words for signs.
type Candidate struct {
	Name   string
	Worded bool
}

// notWeights are names of numbers that are taken for weights only when the user says so.
var notWeights = strings.Fields(`id suid selected key time timestamp t date year month day start end type layer class group label
	pmid pmids pubmed pubmedid p pval pvalue padj q qvalue fdr index row edgeid unnamed0`)

// NamesSigns reports whether a name is that of signs.
func NamesSigns(name string) bool {
	return slices.Contains([]string{"sign", "signs", "polarity"}, Normal(name))
}

// ChooseWeights returns the candidates that have the best claim to be the weights. If there are several, the user must choose.
func ChooseWeights(in *input.File, candidates []Candidate) []int {
	signs := func(c Candidate) bool { return in.Signs && (c.Worded || NamesSigns(c.Name)) }
	weight := func(c Candidate) bool { return Normal(c.Name) == "weight" }
	usual := func(c Candidate) bool { return slices.Contains(WeightNames, Normal(c.Name)) }
	hasSigns := slices.ContainsFunc(candidates, signs)
	for _, claims := range []func(Candidate) bool{
		func(c Candidate) bool { return in.IgnoresSizes() && NamesSigns(c.Name) },
		func(c Candidate) bool { return signs(c) || hasSigns && !in.IgnoresSizes() && usual(c) },
		weight,
		usual,
		func(c Candidate) bool { return !slices.Contains(notWeights, Normal(c.Name)) },
	} {
		var best []int
		for i, c := range candidates {
			if claims(c) {
				best = append(best, i)
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}
