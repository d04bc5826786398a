package write

import (
	"bufio"
	"bytes"
	"slices"
	"strconv"

	"github.com/switchyard-graphs/switchyard/graph"
)

// axes returns the nodes of a matrix's rows and columns.
func (w *Writer) axes() (rows, columns []uint32) {
	if w.graph.Kind() == graph.Bipartite {
		return w.order[:w.graph.Left()], w.order[w.graph.Left():]
	}
	return w.order, w.order
}

// cell returns an edge's row and column, from 0.
func (w *Writer) cell(e graph.Edge) (row, column uint32) {
	return w.place[e.Source()], w.place[e.Target()] - uint32(w.graph.Left())
}

func writeMatrix(w *Writer, out *bufio.Writer, edges []graph.Edge) {
	rows, columns := w.axes()
	var ones []graph.Edge
	for _, e := range edges {
		row, column := w.cell(e)
		if ones = append(ones, graph.NewEdge(row, column)); w.graph.Kind() == graph.Undirected {
			ones = append(ones, graph.NewEdge(column, row))
		}
	}
	slices.Sort(ones)
	printf(out, `""`)
	for _, node := range columns {
		printf(out, ",%s", w.label(node))
	}
	zeros := bytes.Repeat([]byte(",0"), len(columns))
	cells := bytes.Clone(zeros)
	for row, node := range rows {
		copy(cells, zeros)
		for ; len(ones) > 0 && int(ones[0].Source()) == row; ones = ones[1:] {
			cells[2*int(ones[0].Target())+1] = '1'
		}
		printf(out, "\n%s%s", w.label(node), cells)
	}
	printf(out, "\n")
}

func escapeMatrixMarket(label string) (string, bool) { return strconv.Quote(label), true }

// writeMatrixMarket keeps the labels in comments, since the format has only numbers.
func writeMatrixMarket(w *Writer, out *bufio.Writer, edges []graph.Edge) {
	rows, columns := w.axes()
	symmetry := "general"
	if w.graph.Kind() == graph.Undirected {
		symmetry = "symmetric"
	}
	printf(out, "%%%%MatrixMarket matrix coordinate pattern %s\n", symmetry)
	name := func(what string, nodes []uint32) {
		for i, node := range nodes {
			printf(out, "%% %s %d %s\n", what, i+1, w.label(node))
		}
	}
	if w.graph.Kind() == graph.Bipartite {
		name("row", rows)
		name("column", columns)
	} else {
		name("node", rows)
	}
	printf(out, "%d %d %d\n", len(rows), len(columns), len(edges))
	for _, e := range edges {
		row, column := w.cell(e)
		if symmetry == "symmetric" && row < column {
			row, column = column, row // the format stores the lower triangle
		}
		pair(out, "", row+1, " ", column+1, "\n")
	}
}
