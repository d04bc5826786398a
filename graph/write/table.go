package write

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
)

func escapeTSV(label string) (string, bool) { return label, !strings.ContainsAny(label, "\t\r\n") }

var signedNumber = regexp.MustCompile(`\A[-+]\d*\.?\d+\z`)

// isFormula reports whether a spreadsheet would evaluate a label.
func isFormula(label string) bool {
	return label != "" && strings.IndexByte("=+-@\t\r", label[0]) >= 0 && !signedNumber.MatchString(label)
}

func escapeCSV(label string) (string, bool) {
	if isFormula(label) {
		label = "'" + label
	}
	// Quotes also keep a first field from passing for a comment.
	if strings.ContainsAny(label, ",;\"\t\r\n#%") || strings.TrimSpace(label) != label {
		return `"` + strings.ReplaceAll(label, `"`, `""`) + `"`, true
	}
	return label, true
}

func writeEdges(w *Writer, out *bufio.Writer, edges []graph.Edge) { w.rows(out, nil, edges) }

func writeCSV(w *Writer, out *bufio.Writer, edges []graph.Edge) {
	printf(out, "source,target\n")
	w.rows(out, nil, edges)
}

func (w *Writer) rows(out *bufio.Writer, prefix []byte, edges []graph.Edge) {
	var targets [64]string
	var initials [64]byte
	for batch := range slices.Chunk(edges, len(targets)) {
		// Targets are all over the labels. Loops that only load them let the cache misses overlap.
		for i, e := range batch {
			targets[i] = w.label(e.Target())
		}
		for i, label := range targets[:len(batch)] {
			if label != "" {
				initials[i] = label[0]
			}
		}
		if out.Available() < 2048 && out.Flush() != nil {
			return
		}
		text := out.AvailableBuffer()
		for i, e := range batch {
			text = append(append(append(text, prefix...), w.label(e.Source())...), w.format.delimiter)
			if targets[i] != "" {
				text = append(append(text, initials[i]), targets[i][1:]...)
			}
			text = append(text, '\n')
		}
		_, _ = out.Write(text) // the buffer keeps the error
	}
}

// A Table holds many samples in one stream, with the columns sample, source and target.
type Table struct {
	writer *Writer
	packed io.WriteCloser
	out    *bufio.Writer
}

// Table starts a table. Only the formats tsv and csv have one.
func (w *Writer) Table(out io.Writer) (*Table, error) {
	if w.format.delimiter == 0 {
		return nil, fmt.Errorf("the format %s holds one graph in a file, so several samples need a folder: pass -o DIR", w.format.name)
	}
	packed, err := compressors[w.compression](out)
	if err != nil {
		return nil, err
	}
	t := &Table{w, packed, bufio.NewWriterSize(packed, 256<<10)}
	printf(t.out, "sample%csource%[1]ctarget\n", w.format.delimiter)
	return t, nil
}

// Add writes a sample's rows. They may stay in a buffer until Flush or Close.
func (t *Table) Add(sample int64, edges []graph.Edge) error {
	t.writer.rows(t.out, append(strconv.AppendInt(nil, sample, 10), t.writer.format.delimiter), edges)
	_, err := t.out.Write(nil)
	return err
}

// Flush passes on the rows that have been added.
func (t *Table) Flush() error { return t.out.Flush() }

// Close ends the table. It does not close the underlying writer.
func (t *Table) Close() error { return errors.Join(t.out.Flush(), t.packed.Close()) }
