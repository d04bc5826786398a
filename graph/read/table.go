package read

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// A layout is a way in which a table can hold a graph.
type layout string

const (
	anyLayout    layout = ""
	edgesLayout  layout = "edgelist"
	matrixLayout layout = "matrix"
	listsLayout  layout = "adjlist"
	sifLayout    layout = "sif"
)

// A table is delimited text, and a sample of its first rows to judge it by.
type table struct {
	*input
	sample   []row
	complete bool // the sample is the whole table
	margin   int  // columns at the left that are empty throughout the sample
	width    int  // the commonest number of fields after the margin
	// keep lists the columns that count, out of fullWidth, if a matrix has others beside it.
	keep      []int
	fullWidth int
	// preamble is the text above the first row, and caption its last comment.
	preamble, caption []byte
}

// A row is a row of the sample, without the margin.
type row struct {
	fields []string
	line   int
	before scanner // reads this row next
}

func (r row) field(i int) string {
	if i < 0 || i >= len(r.fields) {
		return ""
	}
	return r.fields[i]
}

func (r row) String() string { return quote(strings.TrimSpace(strings.Join(r.fields, " "))) }

func readTableAs(l layout) func(*input) (*graph.Graph, error) {
	return func(in *input) (*graph.Graph, error) { return in.readTable(l) }
}

func (in *input) readTable(l layout) (*graph.Graph, error) {
	t, err := in.openTable(l)
	if err != nil {
		return nil, err
	}
	if l == anyLayout {
		if l, err = t.chooseLayout(); err != nil {
			return nil, err
		}
	}
	if in.report.Format = string(l); l != edgesLayout && in.Columns != nil {
		return nil, fmt.Errorf("--columns is for edge tables, not for the format %s", l)
	}
	if l != matrixLayout && in.Ignore != nil {
		return nil, fmt.Errorf("--ignore-columns is for matrices, not for the format %s", l)
	}
	switch l {
	case matrixLayout:
		return t.readMatrix()
	case listsLayout:
		return t.readLists(1)
	case sifLayout:
		return t.readLists(2)
	default:
		return t.readEdges()
	}
}

func (in *input) openTable(l layout) (*table, error) {
	s := newScanner(in.text, in.Delimiter)
	if m := excelDelimiter.FindSubmatch(in.text[:min(len(in.text), 10)]); m != nil {
		s.delimiter, s.at, s.lines = m[1][0], len(m[0]), 1
	}
	switch {
	case s.delimiter != 0:
	case l == sifLayout && bytes.IndexByte(in.text, '\t') >= 0: // Cytoscape's rule
		s.delimiter = '\t'
	case l == sifLayout:
		s.delimiter = blanks
	default:
		s.delimiter = chooseDelimiter(in.text)
	}
	if in.report.Sheet == "" {
		in.report.Delimiter = delimiterName(s.delimiter)
	}
	s.tags = hasTags(s)
	t := &table{input: in}
	for cells := 0; len(t.sample) < 1000 && (cells < 1<<18 || len(t.sample) < 12); cells += len(s.fields) {
		before := s
		before.fields = nil
		if t.complete = !s.next(); t.complete {
			break
		}
		if t.sample = append(t.sample, row{texts(s.fields), s.line, before}); len(t.sample) == 1 {
			t.preamble, t.caption = in.text[:min(s.at, len(in.text))], s.lastComment
		}
	}
	switch {
	case s.err != nil:
		return nil, s.err
	case len(t.sample) == 0:
		return nil, errNoEdges
	}
	t.measure()
	if l != listsLayout && l != sifLayout {
		t.skipTitle()
	}
	return t, nil
}

// hasTags reports whether labels such as #go occur as targets, so that a line
// which starts with one is an edge and not a comment.
func hasTags(s scanner) bool {
	for _, mark := range []byte(s.comments) {
		if !follows(s.text, s.delimiter, mark) {
			continue
		}
		probe := s
		probe.tags, probe.fields = true, nil
		for probe.next() {
			if f := probe.fields; len(f) >= 2 && len(f[1]) > 1 && f[1][0] == mark && f[1][1] != ' ' && f[1][1] != mark && !missing(f[1]) {
				return true
			}
		}
	}
	return false
}

// follows is bytes.Contains for a common byte and then a rare one, which it looks for first.
func follows(text []byte, common, rare byte) bool {
	for {
		at := bytes.IndexByte(text, rare)
		if at < 0 || (at > 0 && text[at-1] == common) {
			return at > 0
		}
		text = text[at+1:]
	}
}

// measure finds the margin and the width.
func (t *table) measure() {
	t.margin = maxLine
	for _, r := range t.sample[len(t.sample)/2:] { // a title may stand further left
		t.margin = min(t.margin, slices.IndexFunc(r.fields, func(f string) bool { return f != "" }))
	}
	for _, r := range t.sample {
		if first := slices.IndexFunc(r.fields, func(f string) bool { return f != "" }); filled(r.fields) > 1 {
			t.margin = min(t.margin, first)
		}
	}
	counts, most := map[int]int{}, 0
	for i := range t.sample {
		r := &t.sample[i]
		if filled(r.fields[:min(t.margin, len(r.fields))]) == 0 {
			r.fields = r.fields[t.margin:]
		}
		n := len(r.fields)
		if counts[n]++; n > 1 && counts[n] >= most {
			t.width, most = n, counts[n]
		}
	}
}

// skipTitle drops up to ten rows above a header. A short row above anything
// else is more likely a fault, and is left to be reported.
func (t *table) skipTitle() {
	const most = 10
	start := 0
	for i := 1; i <= most && i < len(t.sample)-1 && start == 0; i++ {
		if _, strength := knownPair(t.sample[i].fields); strength == strong && !t.hasStrongHeader() && len(t.sample[i].fields) >= t.width-1 {
			start = i
		}
	}
	for i := 1; i <= most && i < len(t.sample)-1 && start == 0; i++ {
		title := t.sample[i-1]
		if filled(title.fields) > 1 && (len(title.fields) == t.width || len(title.fields) == t.width-1 && t.width > 2 || allNumbers(title.fields)) {
			break
		}
		below := table{input: t.input, sample: t.sample[i:], width: t.width}
		if next := t.sample[i]; filled(next.fields) > 1 && len(next.fields) >= t.width-1 && len(next.fields) <= t.width &&
			(below.judgeHeader(0, 1) == header || t.Header != nil && *t.Header || t.isProse(title, next)) {
			start = i
		}
	}
	if start > 0 {
		t.notice("skipped %s above the table, starting with %v", units.Count(start, "line"), t.sample[0])
		t.sample, t.caption = t.sample[start:], nil
	}
}

// isProse reports whether a row above the table cannot be a broken row of it.
func (t *table) isProse(title, next row) bool {
	text := strings.TrimSpace(strings.Join(title.fields, " "))
	return allNumbers(next.fields) && !slices.ContainsFunc(title.fields[:1], isNumber[string]) ||
		filled(title.fields) == 1 && strings.Count(text, " ") >= 1 && next.line > title.line+1
}

func (t *table) hasStrongHeader() bool {
	_, strength := knownPair(t.sample[0].fields)
	return strength == strong && len(t.sample[0].fields) <= t.width
}

func isNumber[T string | []byte](field T) bool {
	_, ok := number(field)
	return ok
}

func allNumbers(fields []string) bool {
	return filled(fields) > 0 && !slices.ContainsFunc(fields, func(f string) bool { return f != "" && !isNumber(f) })
}

// rows returns a scanner for the rows from the sample's i-th on.
func (t *table) rows(i int) *scanner {
	if i >= len(t.sample) {
		return &scanner{}
	}
	s := t.sample[i].before
	return &s
}

// cells returns the current row's fields after the margin.
func (t *table) cells(s *scanner) ([][]byte, error) {
	if t.margin > 0 && filled(s.fields[:min(t.margin, len(s.fields))]) > 0 {
		return nil, errorAt(s.line, "this row starts further left than those above it")
	}
	if t.keep != nil {
		return pick(s.fields[t.margin:], t.keep, t.fullWidth), nil
	}
	return s.fields[t.margin:], nil
}

// place returns the number, in the file, of the i-th of those fields.
func (t *table) place(i int) int {
	if t.keep != nil {
		i = t.keep[i]
	}
	return t.margin + i + 1
}

// count returns the number of rows in the table.
func (t *table) count() int {
	if t.complete {
		return len(t.sample)
	}
	count := 0
	for s := t.rows(0); s.next(); {
		count++
	}
	return count
}

// noteComments reports the comment lines among the data, where they might be rows.
func (t *table) noteComments(s *scanner) {
	first := t.rows(0)
	first.next()
	if among := s.commentLines - first.commentLines; among > 0 {
		t.notice("skipped %s among the data", units.Count(among, "comment line"))
	}
}

func (t *table) chooseLayout() (layout, error) {
	if t.Columns != nil || konectHeader.Match(t.preamble) || t.captionHeader() != nil {
		return edgesLayout, nil
	}
	if _, strength := knownPair(t.sample[0].fields); strength == strong {
		return edgesLayout, nil
	}
	if t.Ignore != nil {
		return matrixLayout, nil
	}
	if slices.Contains(t.sample[0].fields, "shared interaction") {
		return "", errorAt(t.sample[0].line, "this is Cytoscape's edge table, which has no columns of nodes: export the network as SIF or GraphML")
	}
	if counts := t.countsLine(); counts != nil && len(counts.fields) < t.width && counts.field(1) == strconv.Itoa(t.count()-1) && !t.census(1, 0).binary {
		return edgesLayout, nil
	}
	if t.looksLikeSIF() {
		return sifLayout, nil
	}
	switch matrix := max(t.judgeMatrix(), t.findMargins().sure); {
	case matrix == yes:
		return matrixLayout, nil
	case t.looksLikeLists():
		return listsLayout, nil
	case matrix == maybe:
		return "", errorAt(t.sample[0].line, "this could be a matrix or an edge list: pass --input-format matrix or --input-format edgelist")
	}
	return edgesLayout, nil
}
