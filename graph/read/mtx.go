package read

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
)

// mtxLabel is the comment in which package write keeps a label.
var mtxLabel = regexp.MustCompile(`\A% (node|row|column) (\d+) (".*")\z`)

func readMatrixMarket(in *input) (*graph.Graph, error) {
	line, _, _ := bytes.Cut(bytes.TrimSpace(in.text), []byte("\n"))
	banner := strings.Fields(strings.ToLower(string(line[:min(len(line), 200)])))
	has := func(word string) bool { return slices.Contains(banner, word) }
	m := &matrix{mirrored: has("symmetric") || has("skew-symmetric") || has("hermitian")}
	s := newScanner(in.text, blanks)
	stated, err := m.readSize(in, &s, has("array"), has("pattern"))
	if err != nil {
		return nil, err
	}
	m.readLabels(in.text[:min(s.at, len(in.text))])
	first := 0 // an array's rows in each column start here, below the diagonal
	if has("array") {
		stated = uint64(m.rows) * uint64(m.columns)
		if first = int(bit(has("skew-symmetric"))); m.mirrored {
			stated = uint64(m.rows-first) * uint64(m.rows-first+1) / 2
		}
	}
	if err := in.afford(bytesPerEntry*int64(min(stated, uint64(len(in.text)/2))), "the matrix"); err != nil {
		return nil, err
	}
	found, next := uint64(0), entry{row: uint32(first)}
	for ; s.next(); found++ {
		if found == stated {
			return nil, errorAt(s.line, "the header promises %d entries, but the file holds more", stated)
		}
		e, values := next, s.fields
		if !has("array") {
			if e, err = m.position(s.fields, s.line); err != nil {
				return nil, err
			}
			values = values[2:]
		} else if next.row++; int(next.row) == m.rows {
			next.column++
			next.row = (next.column + uint32(first)) * uint32(bit(m.mirrored))
		}
		if e.value, err = mtxValue(values, has("complex"), s.line); err != nil {
			return nil, err
		}
		if e.value != 0 || !has("array") {
			m.entries = append(m.entries, e)
		}
	}
	if s.err == nil && found < stated {
		return nil, errorAt(m.line, "the header promises %d entries, but the file holds %d", stated, found)
	} else if s.err != nil {
		return nil, s.err
	}
	return m.build(in)
}

// readSize reads the size line, which the Network Repository sometimes leaves in a comment.
func (m *matrix) readSize(in *input, s *scanner, array, pattern bool) (entries uint64, err error) {
	start := *s
	if !s.next() {
		return 0, cmp.Or(s.err, errNoEdges)
	}
	size, want := wholeNumbers(s.fields), 3-int(bit(array))
	m.line = s.line
	if inComment := wholeNumbers(bytes.Fields(s.lastComment)); !array && len(inComment) == 3 && !slices.Equal(size, inComment) {
		rows := uint64(1)
		for rest := *s; rest.next(); {
			rows++
		}
		if len(size) != 3 || (!pattern && rows == inComment[2] && rows-1 != size[2]) {
			size, *s, m.line = inComment, start, m.line-1
		}
	}
	if len(size) != want {
		return 0, errorAt(m.line, "expected the size of the matrix, as %d whole numbers", want)
	}
	if err := in.affordNodes(m.line, max(size[0], size[1])); err != nil {
		return 0, err
	}
	if m.rows, m.columns = int(size[0]), int(size[1]); m.mirrored && m.rows != m.columns {
		return 0, errorAt(m.line, "a symmetric matrix must be square, not %d by %d", m.rows, m.columns)
	}
	return size[len(size)-1], nil
}

// wholeNumbers returns nil unless all the fields are.
func wholeNumbers[T string | []byte](fields []T) []uint64 {
	var numbers []uint64
	for _, field := range fields {
		n, ok := index(field)
		if !ok {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// index reads a count or a node's number, which unlike a label may have leading zeros.
func index[T string | []byte](field T) (uint64, bool) {
	for len(field) > 1 && field[0] == '0' {
		field = field[1:]
	}
	return wholeNumber(field)
}

func (m *matrix) position(fields [][]byte, line int) (entry, error) {
	if len(fields) < 2 {
		return entry{}, errorAt(line, "an entry needs a row and a column")
	}
	row, _ := index(fields[0])
	column, _ := index(fields[1])
	if row < 1 || column < 1 || row > uint64(m.rows) || column > uint64(m.columns) {
		return entry{}, errorAt(line, "row %s, column %s is not within the matrix of %d by %d, which counts from 1",
			quote(fields[0]), quote(fields[1]), m.rows, m.columns)
	}
	return entry{row: uint32(row - 1), column: uint32(column - 1)}, nil
}

func mtxValue(fields [][]byte, isComplex bool, line int) (float64, error) {
	var parts [2]float64
	for i, field := range fields[:min(len(fields), 1+int(bit(isComplex)))] {
		var ok bool
		if parts[i], ok = weightOf(field); !ok {
			return 0, errorAt(line, "the value %s is not a number", quote(field))
		}
	}
	switch {
	case len(fields) == 0:
		return noWeight, nil
	case isComplex:
		return math.Hypot(parts[0], parts[1]), nil
	}
	return parts[0], nil
}

// readLabels takes the labels from the comments, if they name every row and column in order.
func (m *matrix) readLabels(preamble []byte) {
	labels := map[string][]string{}
	for line := range bytes.Lines(preamble) {
		if match := mtxLabel.FindSubmatch(bytes.TrimSpace(line)); match != nil {
			what := string(match[1])
			if label, err := strconv.Unquote(string(match[3])); err == nil && string(match[2]) == strconv.Itoa(len(labels[what])+1) {
				labels[what] = append(labels[what], label)
			}
		}
	}
	switch {
	case m.rows == 0:
	case len(labels["node"]) == m.rows && m.rows == m.columns:
		m.rowLabels, m.columnLabels = labels["node"], labels["node"]
	case len(labels["row"]) == m.rows && len(labels["column"]) == m.columns:
		m.rowLabels, m.columnLabels, m.bipartite = labels["row"], labels["column"], true
	}
}
