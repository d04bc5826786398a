package read

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A plan says where an edge table keeps what. A column that it lacks is -1.
type plan struct {
	names          []string // of the columns, if there is a header
	first          int      // the sample's first row of data
	source, target int
	weight         int
	weightUnsure   bool // its name does not say that 0 means absent
	direction      int  // Gephi's Type
	firstRow       verdict
}

var (
	weightNames = strings.Fields("weight weights combinedscore value count counts frequency freq strength abundance presence present occurrence cover biomass visits interactions synapses w n")
	// otherNames are those of numeric columns in which 0 does not mean absent.
	otherNames = strings.Fields("id key time timestamp t date year month day type layer sign class group label distance length cost p pval pvalue padj q qvalue fdr score")
	indexNames = strings.Fields("id index row no x edge edgeid unnamed0")
)

func (t *table) planEdges() (plan, error) {
	p := plan{target: 1, weight: -1, direction: -1}
	if t.Columns != nil && len(t.Columns) != 2 && len(t.Columns) != 3 {
		return p, errors.New("--columns takes the two node columns, and optionally the weights' column")
	}
	if err := t.findHeader(&p); err != nil {
		return p, err
	}
	if err := t.findNodes(&p); err != nil {
		return p, err
	}
	if len(t.Columns) < 3 {
		t.findWeight(&p)
	}
	for i, name := range p.names {
		if normal(name) == "type" && i != p.source && i != p.target && p.first < len(t.sample) && isDirection(t.sample[p.first].field(i)) {
			p.direction = i
		}
	}
	t.describeColumns(p)
	return p, nil
}

func isDirection(field string) bool {
	return strings.EqualFold(field, "directed") || strings.EqualFold(field, "undirected")
}

func (t *table) findHeader(p *plan) error {
	first := t.sample[0]
	if p.names = t.captionHeader(); p.names != nil {
		return nil
	}
	if t.Columns != nil && isNumber(t.Columns[0]) && isNumber(t.Columns[1]) {
		p.source, p.target = columnIndex(nil, t.Columns[0]), columnIndex(nil, t.Columns[1])
	}
	switch {
	case t.Header != nil && *t.Header, t.Header == nil && slices.ContainsFunc(t.Columns, func(c string) bool { return !isNumber(c) }):
		p.firstRow = header
	case t.Header == nil && t.lacksRowNamesColumn():
		p.firstRow = header
	case t.Header == nil:
		p.firstRow = t.judgeHeader(p.source, p.target)
	}
	switch p.firstRow {
	case suspect:
		return doubtHeader(first)
	case header:
		p.names, p.first, t.report.HeaderLine = first.fields, 1, first.line
		if t.lacksRowNamesColumn() {
			p.names = append([]string{""}, p.names...)
		}
	}
	return nil
}

// lacksRowNamesColumn reports whether the first row is a header one field
// short, as R's write.table leaves it above the row names.
func (t *table) lacksRowNamesColumn() bool {
	first := t.sample[0]
	if len(t.sample) < 2 || len(first.fields) != t.width-1 || t.width < 3 || slices.ContainsFunc(first.fields, isNumber[string]) {
		return false
	}
	seen := map[string]bool{}
	for _, r := range t.sample[1:] {
		if len(r.fields) != t.width || r.field(t.width-1) == "" || seen[r.field(0)] {
			return false
		}
		seen[r.field(0)] = true
	}
	if _, strength := knownPair(first.fields); strength == strong {
		// The extra column could also be unnamed weights, but R quotes or counts its rows.
		below := t.rows(1)
		return t.numbersRows(1) || bytes.HasPrefix(below.text[below.at:], []byte(`"`)) && t.allIn(isNumber[string], 0)
	}
	return len(seen) > 0 && !t.resembles(first.field(0), 1, 2) && !t.resembles(first.field(1), 1, 2) && t.numbersRows(1)
}

// numbersRows reports whether the first column counts the rows from the given one, starting at 0 or 1.
func (t *table) numbersRows(from int) bool {
	for i, r := range t.sample[from:] {
		start, _ := wholeNumber(t.sample[from].field(0))
		if n, ok := wholeNumber(r.field(0)); !ok || start > 1 || n != start+uint64(i) {
			return false
		}
	}
	return true
}

func doubtHeader(first row) error {
	return errorAt(first.line, "%v could be a header or an edge: pass --header or --no-header", first)
}

func (t *table) findNodes(p *plan) error {
	if t.Columns != nil {
		for i, place := range []*int{&p.source, &p.target, &p.weight}[:len(t.Columns)] {
			if *place = columnIndex(p.names, t.Columns[i]); *place < 0 || *place >= max(t.width, len(p.names)) {
				return fmt.Errorf("there is no column %q: the table has %s", t.Columns[i], t.listColumns(*p, nil))
			}
		}
		if p.source == p.target {
			return errors.New("--columns names the same column twice")
		}
		return nil
	}
	pair, strength := knownPair(p.names)
	if strength == strong || (strength == weak && pair[0] <= 1 && pair[1] == pair[0]+1) {
		p.source, p.target = pair[0], pair[1]
		return nil
	}
	if len(p.names) > 2 && (p.names[0] == "" || slices.Contains(indexNames, normal(p.names[0])) && t.numbersRows(p.first)) {
		p.source, p.target = 1, 2
	}
	fraction := func(field string) bool { value, ok := number(field); return ok && value != math.Trunc(value) }
	if normal(p.columnName(p.target)) == "weight" || t.allIn(isNumber[string], p.target) && t.anyIn(fraction, p.target) && !t.anyIn(isNumber[string], p.source) {
		return errorAt(t.sample[0].line, "an edge needs two nodes, but the second column holds weights; the table has %s: name two with --columns", t.listColumns(*p, nil))
	}
	if a, b, found := t.betterPair(*p); found {
		if strength == weak && pair == [2]int{a, b} {
			p.source, p.target = a, b
			return nil
		}
		return errorAt(t.sample[0].line, "it is not clear which columns hold the nodes, among %s: name them, as in --columns %d,%d",
			t.listColumns(*p, nil), a+1, b+1)
	}
	return nil
}

// betterPair looks for two columns that share many labels, if the planned ones share none.
func (t *table) betterPair(p plan) (a, b int, found bool) {
	sets := make([]map[string]bool, min(t.width, 12))
	for i := range sets {
		sets[i] = map[string]bool{}
		for _, r := range t.sample[p.first:] {
			if !missing(r.field(i)) {
				sets[i][r.field(i)] = true
			}
		}
	}
	shared := func(a, b int) (labels, words int) {
		for label := range sets[a] {
			if sets[b][label] {
				if labels++; !isNumber(label) {
					words++
				}
			}
		}
		return labels, words
	}
	if len(sets) <= 2 {
		return 0, 0, false
	}
	planned, _ := shared(p.source, p.target)
	// Without a header, a first column that counts the rows may be an index.
	if next, _ := shared(1, 2); p.source == 0 && len(t.sample) >= 10 && t.numbersRows(p.first) && 2*next > len(sets[2]) && 2*len(sets[2]) > len(sets[1]) && len(sets[2]) > 5 {
		return 1, 2, true
	}
	for a := 0; a < len(sets) && planned == 0; a++ {
		for b := a + 1; b < len(sets); b++ {
			labels, words := shared(a, b)
			// Small numbers recur by chance, as ids and as weights. Trust them only around a word.
			around := a == p.source && b == p.target+1 && !t.anyIn(isNumber[string], p.target) && len(sets[p.target]) < len(sets[b])
			if (words > 0 || around) && 5*labels >= min(len(sets[a]), len(sets[b])) {
				return a, b, true
			}
		}
	}
	return 0, 0, false
}

func (t *table) findWeight(p *plan) {
	var candidates []int
	for i := range t.width {
		numbers, others := 0, 0
		for _, r := range t.sample[p.first:] {
			if _, ok := edgeWeight([]byte(r.field(i))); !ok {
				others++
			} else if !missing(r.field(i)) {
				numbers++
			}
		}
		// A stray word in a column that is named as weights is a fault, to be reported.
		named := i < len(p.names) && normal(p.names[i]) == "weight"
		if i != p.source && i != p.target && numbers > 0 && (others == 0 || named) && (i >= len(p.names) || p.names[i] != "") {
			candidates = append(candidates, i)
		}
	}
	if p.names == nil {
		if next := max(p.source, p.target) + 1; slices.Contains(candidates, next) {
			p.weight = next
		}
		return
	}
	name := func(i int) string { return normal(row{fields: p.names}.field(i)) }
	wantedNames := weightNames
	if t.MinWeight != nil {
		wantedNames = append(slices.Clip(weightNames), "score") // too vague for its zeros to mean absent
	}
	for _, wanted := range wantedNames {
		if i := slices.IndexFunc(candidates, func(i int) bool { return name(i) == wanted }); i >= 0 {
			p.weight = candidates[i]
			return
		}
	}
	if t.MinWeight == nil {
		candidates = slices.DeleteFunc(candidates, func(i int) bool { return t.Columns != nil || slices.Contains(otherNames, name(i)) })
	}
	if len(candidates) == 1 && candidates[0] > p.target {
		p.weight, p.weightUnsure = candidates[0], t.MinWeight == nil
	}
}

func (p plan) columnName(i int) string {
	if i < len(p.names) && p.names[i] != "" {
		return p.names[i]
	}
	return strconv.Itoa(i + 1)
}

// listColumns names the table's columns, but for some.
func (t *table) listColumns(p plan, except []int) string {
	var names []string
	for i := range max(t.width, len(p.names)) {
		if !slices.Contains(except, i) && (except == nil || t.anyIn(func(f string) bool { return f != "" }, i) || t.sample[0].field(i) != "") {
			names = append(names, p.columnName(i))
		}
	}
	const most = 8
	switch {
	case len(names) == 0:
		return ""
	case len(names) > most:
		return fmt.Sprintf("%s (%s, …)", units.Count(len(names), "column"), strings.Join(names[:most], ", "))
	}
	return fmt.Sprintf("%s (%s)", units.Count(len(names), "column"), strings.Join(names, ", "))
}

func (t *table) describeColumns(p plan) {
	t.report.Columns = []string{p.columnName(p.source), p.columnName(p.target)}
	if p.weight >= 0 {
		t.report.Columns = append(t.report.Columns, p.columnName(p.weight))
	}
	if ignored := t.listColumns(p, []int{p.source, p.target, p.weight, p.direction}); ignored != "" {
		t.notice("the nodes are in columns %s and %s; ignored %s", p.columnName(p.source), p.columnName(p.target), ignored)
	}
}
