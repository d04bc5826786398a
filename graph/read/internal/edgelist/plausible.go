package edgelist

import (
	"regexp"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
)

// Nearly any text splits into two columns. These labels show that it was in some other notation.
var oddLabels = []struct {
	what string
	test func(label string) bool
}{
	{"have a bracket without its partner", func(label string) bool {
		return slices.ContainsFunc([]string{"()", "[]", "{}"}, func(pair string) bool {
			return strings.Count(label, pair[:1]) != strings.Count(label, pair[1:])
		})
	}},
	{"have a quote without its partner", func(label string) bool {
		return label != "" && (label[0] == '"' || label[0] == '\'') && strings.Count(label, label[:1]) == 1
	}},
	{"are signs, not names", func(label string) bool { return label != "" && strings.Trim(label, "-=<>:|~→↔;,{}") == "" }},
	{"are markup", regexp.MustCompile(`\A<[/!?]|\A<\w+\z|</\w+>|/>\z|\A\w+="`).MatchString},
}

// checkPlausible refuses a table that was only guessed to list edges, if most labels in some node column are odd.
func checkPlausible(t *table.Table, rows []table.Row, columns ...int) error {
	if t.Format == t.Report.Format {
		return nil
	}
	for _, odd := range oddLabels {
		for _, column := range columns {
			found := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return !odd.test(r.Field(column)) })
			if 2*len(found) > len(rows) {
				return input.ErrorAt(found[0].Line, "this is in no format that Switchyard knows: read as edges, most labels in column %d %s, as %s does. "+
					"Save two plain columns of nodes, or pass --input-format %s if these are the labels",
					t.Place(column), odd.what, input.Quote(found[0].Field(column)), t.Report.Format)
			}
		}
	}
	return nil
}
