package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/stats"
)

const (
	rowsShown = 10 // in the terminal
	rowsWidth = 80
	rowsChunk = 256 << 10 // bytes written at once
)

// rowFields name the numbers of rowNumbers.
var rowFields = [...]string{"observed", "mean", "sd", "ratio", "z", "p_upper", "p_lower", "q_upper", "q_lower", "samples"}

func rowNumbers(s *stats.Summary) [len(rowFields)]stats.Number {
	return [...]stats.Number{s.Observed, s.Mean, s.SD, s.Ratio, s.Z, s.PUpper, s.PLower, s.QUpper, s.QLower, stats.Number(s.Samples)}
}

// A numeralCache remembers how numbers are written. Most of a large table's are repeats.
type numeralCache [1 << 14]struct {
	bits uint64
	size uint8
	text [31]byte
}

func (c *numeralCache) append(text []byte, x stats.Number) []byte {
	bits := math.Float64bits(float64(x))
	entry := &c[bits*0x9e3779b97f4a7c15>>50]
	if entry.bits != bits || entry.size == 0 {
		entry.bits, entry.size = bits, uint8(len(exact(entry.text[:0], float64(x))))
	}
	return append(text, entry.text[:entry.size]...)
}

// RowsFile returns the name of the file for WriteRowsCSV.
func (c *Comparison) RowsFile() string { return string(c.Per) + "s.csv" }

func (c *Comparison) hasSides() bool {
	return c.Rows != nil && c.Rows.Per == stats.PerNode && c.Graph.Kind() == graph.Bipartite
}

func (c *Comparison) sideOf(node uint32) string {
	switch {
	case !c.hasSides():
		return ""
	case int(node) < c.Graph.Left():
		return "left"
	}
	return "right"
}

var signedLabel = regexp.MustCompile(`\A[-+]\d*\.?\d+\z`)

// appendLabelCSV quotes a label, and guards it against spreadsheets, as package write does.
func appendLabelCSV(text []byte, label string) []byte {
	if label != "" && strings.IndexByte("=+-@\t\r", label[0]) >= 0 && !signedLabel.MatchString(label) {
		label = "'" + label
	}
	plain := len(strings.TrimSpace(label)) == len(label)
	for i := range len(label) {
		switch label[i] {
		case ',', ';', '"', '\t', '\r', '\n', '#', '%':
			plain = false
		}
	}
	if plain {
		return append(text, label...)
	}
	return append(append(append(text, '"'), strings.ReplaceAll(label, `"`, `""`)...), '"')
}

func rowsHeader(per stats.Per, sides bool) string {
	subject := "source,target"
	if sides {
		subject = "node,side"
	} else if per == stats.PerNode {
		subject = "node"
	}
	return subject + ",name," + strings.Join(rowFields[:], ",") + "\n"
}

// WriteRowsCSV writes every row in full, subject by subject. It needs Rows and Graph.
func (c *Comparison) WriteRowsCSV(w io.Writer) error {
	out := bufio.NewWriterSize(w, rowsChunk)
	_, _ = out.WriteString(rowsHeader(c.Rows.Per, c.hasSides())) // the buffer keeps the error
	if err := c.writeRowLines(out, new(numeralCache), nil, c.hasSides()); err != nil {
		return err
	}
	return out.Flush()
}

func (c *Comparison) writeRowLines(out *bufio.Writer, numerals *numeralCache, prefix []byte, sides bool) error {
	names := make([][]byte, len(c.Rows.Names))
	for j, name := range c.Rows.Names {
		names[j] = appendLabelCSV([]byte{','}, name)
	}
	line := slices.Clone(prefix)
	for i, e := range c.Rows.Subjects {
		line = appendLabelCSV(line[:len(prefix)], c.Graph.Label(e.Source()))
		if sides {
			line = append(append(line, ','), c.sideOf(e.Source())...)
		} else if c.Rows.Per != stats.PerNode {
			line = appendLabelCSV(append(line, ','), c.Graph.Label(e.Target()))
		}
		subject := len(line)
		for j, name := range names {
			s := c.Rows.At(i, j)
			line = append(line[:subject], name...)
			for _, x := range rowNumbers(&s) {
				line = numerals.append(append(line, ','), x)
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return nil
}

// indentedJSON has no newline at its end, and no prefix on its first line.
func indentedJSON(value any, prefix string) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent(prefix, "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(text.Bytes(), []byte("\n")), err
}

func appendLabelJSON(text []byte, label string) []byte {
	if !strings.ContainsFunc(label, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(text, '"'), label...), '"')
	}
	quoted, _ := indentedJSON(label, "") // any string can be encoded
	return append(text, quoted...)
}

// WriteJSON writes the comparison, indented, with a line for each of Rows.
func (c *Comparison) WriteJSON(w io.Writer) error {
	out := bufio.NewWriterSize(w, rowsChunk)
	if err := c.writeObject(out, new(numeralCache), c, ""); err != nil {
		return err
	}
	_ = out.WriteByte('\n') // the buffer keeps the error
	return out.Flush()
}

// writeObject writes the fields of head, and then c's rows.
func (c *Comparison) writeObject(out *bufio.Writer, numerals *numeralCache, head any, indent string) error {
	line, err := indentedJSON(head, indent)
	if err != nil {
		return err
	}
	if c.Rows == nil {
		_, err = out.Write(line)
		return err
	}
	end := "\n" + indent + "}"
	_, _ = fmt.Fprintf(out, "%s,\n%s  \"rows\": [", bytes.TrimSuffix(line, []byte(end)), indent) // the buffer keeps the error
	var keys [len(rowFields)]string
	for k, field := range rowFields {
		keys[k] = `, "` + field + `": `
	}
	keys[len(keys)-1] = `, "profile": null` + keys[len(keys)-1]
	start, skip := ",\n"+indent+"    {", 1 // the first row has no comma before it
	for i, e := range c.Rows.Subjects {
		line = append(line[:0], start...)
		if c.Rows.Per == stats.PerNode {
			line = appendLabelJSON(append(line, `"node": `...), c.Graph.Label(e.Source()))
		} else {
			line = appendLabelJSON(append(line, `"source": `...), c.Graph.Label(e.Source()))
			line = appendLabelJSON(append(line, `, "target": `...), c.Graph.Label(e.Target()))
		}
		if c.hasSides() {
			line = appendLabelJSON(append(line, `, "side": `...), c.sideOf(e.Source()))
		}
		subject := len(line)
		for j := range c.Rows.Names {
			s := c.Rows.At(i, j)
			line = appendLabelJSON(append(line[:subject], `, "name": `...), s.Name)
			for k, x := range rowNumbers(&s) {
				if line = append(line, keys[k]...); x.Defined() {
					line = numerals.append(line, x)
				} else {
					line = append(line, "null"...)
				}
			}
			line = append(line, '}')
			if _, err := out.Write(line[skip:]); err != nil {
				return err
			}
			skip = 0
		}
	}
	_, err = out.WriteString("\n" + indent + "  ]" + end)
	return err
}

// subjectCells are the labels of a row's subject.
func (c *Comparison) subjectCells(subject int) []string {
	e := c.Rows.Subjects[subject]
	source := c.Graph.Label(e.Source())
	switch {
	case c.hasSides():
		return []string{strings.ToUpper(c.sideOf(e.Source())[:1]) + " " + source}
	case c.Rows.Per == stats.PerNode:
		return []string{source}
	}
	return []string{source, c.Graph.Label(e.Target())}
}

func subjectTitles(per stats.Per) []string {
	if per == stats.PerNode {
		return []string{"node"}
	}
	return []string{"source", "target"}
}

var tailTitles = []string{"observed", "mean", "z", "p", "q"}

// tailCells have the p and the q of the tail with the lesser p.
func tailCells(s stats.Summary) []string {
	p, q := s.PUpper, s.QUpper
	if s.PLower < p {
		p, q = s.PLower, s.QLower
	}
	z := short(s.Z, 3)
	if s.Fixed {
		z = "fixed"
	}
	return []string{short(s.Observed, 3), short(s.Mean, 3), z, short(p, 2), short(q, 2)}
}

const tailNote = "p and q are one-sided, for the tail with the lesser p."

// WriteRowsText writes the most extreme rows, within 80 columns. It needs Rows and Graph.
func (c *Comparison) WriteRowsText(w io.Writer) error {
	titles := append(subjectTitles(c.Rows.Per), "statistic")
	rows := [][]string{slices.Concat(titles, tailTitles)}
	for _, at := range c.Rows.Extreme(rowsShown) {
		s := c.Rows.At(at.Subject, at.Name)
		rows = append(rows, slices.Concat(c.subjectCells(at.Subject), []string{s.Name}, tailCells(s)))
	}
	_, err := io.WriteString(w, extremeTable(rows, len(titles), len(c.Rows.Subjects)*len(c.Rows.Names)))
	return err
}

func extremeTable(rows [][]string, labels, all int) string {
	if len(rows) == 1 {
		return "No row is defined.\n"
	}
	return fmt.Sprintf("The %d most extreme of %s:\n%s%s\n", len(rows)-1, units.Count(all, "row"), clippedTable(rows, labels), tailNote)
}

// clippedTable aligns rows within rowsWidth. It narrows the widest of the first
// so many columns, which hold labels, and never cuts a number.
func clippedTable(rows [][]string, labels int) string {
	const narrowest = 3
	widths, gap := make([]int, len(rows[0])), 2
	for _, row := range rows {
		for j, cell := range row {
			_, size := clipCell(cell, rowsWidth)
			widths[j] = max(widths[j], size)
		}
	}
	for {
		sum := gap * (len(widths) - 1)
		for _, size := range widths {
			sum += size
		}
		widest := slices.Index(widths, slices.Max(widths[:labels]))
		if sum <= rowsWidth || widths[widest] <= narrowest {
			break
		}
		if gap > 1 && widths[widest] <= 12 {
			gap--
		} else {
			widths[widest]--
		}
	}
	var text strings.Builder
	for _, row := range rows {
		var line strings.Builder
		for j, cell := range row {
			cell, size := clipCell(cell, widths[j])
			line.WriteString(cell + strings.Repeat(" ", widths[j]-size+gap))
		}
		text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return text.String()
}

// clipCell makes text harmless, and fits it to so many columns of a terminal.
// It cuts the middle, as labels and files often differ only at one end.
func clipCell(text string, room int) (clipped string, size int) {
	runes := []rune(text)
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = ' '
		}
		size += runeColumns(runes[i])
	}
	if size <= room {
		return string(runes), size
	}
	head, tail := 0, len(runes)
	for size = 1; ; {
		front := head <= len(runes)-tail
		next := runes[tail-1]
		if front {
			next = runes[head]
		}
		if size+runeColumns(next) > room {
			return string(runes[:head]) + "…" + string(runes[tail:]), size
		}
		if size += runeColumns(next); front {
			head++
		} else {
			tail--
		}
	}
}

func runeColumns(r rune) int {
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
