package edgelist

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
)

var (
	weightNames = strings.Fields("weight weights combinedscore value count counts frequency freq strength abundance presence present occurrence cover biomass visits interactions synapses w n")
	// otherNames are those of numeric columns in which 0 does not mean absent.
	otherNames = strings.Fields("id key time timestamp t date year month day type layer sign class group label distance length cost p pval pvalue padj q qvalue fdr score")
)

var dictWeight = regexp.MustCompile(`['"]weight['"] *: *(?:np\.\w+\()?([^,})]+)`)

// edgeWeight reads a weight, which may be within NetworkX's attributes.
func edgeWeight(field []byte) (float64, bool) {
	if len(field) == 0 || field[0] != '{' {
		return parse.Weight(field)
	}
	if m := dictWeight.FindSubmatch(field); m != nil {
		return parse.Weight(bytes.Trim(m[1], `'" `))
	}
	return parse.NoWeight, true
}

// A weighing is the evidence on which column holds the weights.
type weighing struct {
	sheet
	*plan
	numeric []int // the columns of numbers beside the nodes'
	named   int   // the one of them with the best name for weights, or -1
	unnamed []int // those whose names do not rule it out
}

var weightRules = rule.List[weighing, func(weighing)]{}.
	Add("columns-flag", func(weighing) {}, "--columns names it", func(w weighing) bool { return len(w.Columns) == 3 }).
	Add("after-the-nodes", func(w weighing) { w.weight = w.afterNodes() }, "numbers follow the nodes", func(w weighing) bool {
		return w.names == nil && slices.Contains(w.numeric, w.afterNodes())
	}).
	Add("usual-name", func(w weighing) { w.weight = w.named }, "it has a usual name for weights", func(w weighing) bool { return w.named >= 0 }).
	Add("only-numbers", func(w weighing) { w.weight, w.weightUnsure = w.unnamed[0], w.MinWeight == nil }, "it is the only further column of numbers", func(w weighing) bool {
		return w.names != nil && len(w.unnamed) == 1 && w.unnamed[0] > w.target
	}).
	Add("none", func(weighing) {}, "no column stands out as weights", nil)

func (w weighing) afterNodes() int { return max(w.source, w.target) + 1 }

func (t sheet) findWeight(p *plan) {
	w := weighing{sheet: t, plan: p, numeric: t.numericColumns(*p), named: -1}
	name := func(i int) string { return table.Normal(table.Row{Fields: p.names}.Field(i)) }
	wanted := weightNames
	if t.MinWeight != nil {
		wanted = append(slices.Clip(weightNames), "score") // too vague for its zeros to mean absent
	}
	for _, best := range slices.Backward(wanted) {
		if i := slices.IndexFunc(w.numeric, func(i int) bool { return name(i) == best }); i >= 0 {
			w.named = w.numeric[i]
		}
	}
	w.unnamed = slices.DeleteFunc(slices.Clone(w.numeric), func(i int) bool {
		return t.MinWeight == nil && (t.Columns != nil || slices.Contains(otherNames, name(i)))
	})
	weightRules.Decide(t.File, rule.WeightColumn, w)(w)
}

func (t sheet) numericColumns(p plan) (columns []int) {
	for i := range t.Width {
		numbers, others := 0, 0
		for _, r := range t.Sample[p.first:] {
			if _, ok := edgeWeight([]byte(r.Field(i))); !ok {
				others++
			} else if !parse.Missing(r.Field(i)) {
				numbers++
			}
		}
		// A stray word in a column that is named as weights is a fault, to be reported.
		named := i < len(p.names) && table.Normal(p.names[i]) == "weight"
		if i != p.source && i != p.target && numbers > 0 && (others == 0 || named) && (i >= len(p.names) || p.names[i] != "") {
			columns = append(columns, i)
		}
	}
	return columns
}
