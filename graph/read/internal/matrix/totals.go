package matrix

import (
	"fmt"
	"math"
	"slices"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/rule"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
)

func isTotal(label string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, table.Normal(label))
}

// dropTotals leaves out a last row or column that is named as sums and holds them.
func (m *matrix) dropTotals(in *input.File) {
	drop := func(what string, labels *[]string, count *int, along, across func(entry) uint32) {
		n := len(*labels)
		if n < 2 || !isTotal((*labels)[n-1]) {
			return
		}
		name, inLast := fmt.Sprintf("the %s %s", what, input.Quote((*labels)[n-1])), func(e entry) bool { return int(along(e)) == n-1 }
		sums, totals := map[uint32]float64{}, map[uint32]float64{}
		for _, e := range m.entries {
			if inLast(e) {
				totals[across(e)] = e.value
			} else {
				sums[across(e)] += e.value
			}
		}
		if !totalRules.Decide(in, rule.Totals, margin{sums, totals}) {
			in.Notice("%s does not hold the sums, and was read as a node", name)
			return
		}
		in.Notice("ignored %s, which holds sums", name)
		m.entries, *labels, *count = slices.DeleteFunc(m.entries, inLast), (*labels)[:n-1], n-1
	}
	row, column := func(e entry) uint32 { return e.row }, func(e entry) uint32 { return e.column }
	drop("row", &m.rowLabels, &m.rows, row, column)
	drop("column", &m.columnLabels, &m.columns, column, row)
}

// A margin is a row or column that is named as totals, beside the sums of the others.
type margin struct{ sums, totals map[uint32]float64 }

var totalRules = rule.List[margin, bool]{}.
	Add("other-values", false, "what is named as totals does not hold the sums", func(m margin) bool {
		for i, total := range m.totals {
			if math.Abs(m.sums[i]-total) > 1e-3*math.Abs(total) {
				return true
			}
		}
		return false
	}).
	Add("sums", true, "what is named as totals holds the sums", nil)
