package read

import (
	"cmp"
	"fmt"

	"github.com/switchyard-graphs/switchyard/graph"
)

// A metisHeader is a METIS file's first line: nodes, edges, and what else each row holds.
type metisHeader struct {
	nodes, edges uint64
	skip         int // numbers that describe the node, before its neighbours
	step         int // numbers for each neighbour
	line         int
}

func openMETIS(text []byte) (*scanner, metisHeader, error) {
	s := newScanner(text, blanks)
	if !s.next() {
		return nil, metisHeader{}, cmp.Or(s.err, errNoEdges)
	}
	numbers := wholeNumbers(s.fields)
	if n := len(numbers); n < 2 || n > 4 {
		return nil, metisHeader{}, errorAt(s.line, "a METIS file starts with the numbers of nodes and edges")
	}
	numbers = append(numbers, 0, 0)
	flags := numbers[2]
	if flags > 111 || flags%10 > 1 || flags/10%10 > 1 || numbers[3] > maxLine {
		return nil, metisHeader{}, errorAt(s.line, "%d is not a METIS format code", flags)
	}
	s.keepBlank = true
	return &s, metisHeader{numbers[0], numbers[1], int(flags/100 + flags/10%10*max(numbers[3], 1)), int(1 + flags%10), s.line}, nil
}

// walk visits each neighbour of each node, and checks the file against its header.
func (h metisHeader) walk(s *scanner, visit func(u, v uint64, weight float64)) error {
	var u, entries, balance uint64
	for s.next() {
		if u++; u > h.nodes && len(s.fields) > 0 {
			return errorAt(s.line, "the header promises %d nodes, but the file has more rows", h.nodes)
		}
		fields := s.fields[min(h.skip, len(s.fields)):]
		if len(fields)%h.step != 0 {
			return errorAt(s.line, "a neighbour lacks its weight")
		}
		for ; len(fields) > 0; fields = fields[h.step:] {
			v, _ := index(fields[0])
			weight, ok := noWeight, true
			if h.step == 2 {
				weight, ok = number(fields[1])
			}
			if v < 1 || v > h.nodes || !ok {
				return errorAt(s.line, "%s is not a node from 1 to %d, or its weight is not a number", quote(fields[0]), h.nodes)
			}
			entries += 1 + bit(u == v)
			balance += fingerprint(u, v, 0) - fingerprint(v, u, 0)
			visit(u, v, weight)
		}
	}
	switch {
	case s.err != nil:
		return s.err
	// Editors strip the blank rows of isolated nodes from the end, so the edges must tell.
	case entries != 2*h.edges || h.nodes > 2*u+1:
		return errorAt(h.line, "the header promises %d nodes and %d edges, but the file holds %d rows and %s edges",
			h.nodes, h.edges, u, fmt.Sprint(float64(entries)/2))
	case balance != 0:
		return errorAt(h.line, "some edge is listed at only one of its ends, which METIS does not allow; has the file lost its blank lines?")
	}
	return nil
}

// isMETIS accepts a file only if all of it fits the header.
func isMETIS(text []byte) bool {
	s, h, err := openMETIS(text)
	if err != nil || h.edges == 0 || h.nodes > uint64(len(text)) || h.edges > uint64(len(text)) {
		return false
	}
	loops := false
	err = h.walk(s, func(u, v uint64, _ float64) { loops = loops || u == v })
	return err == nil && !loops
}

// raggedNumbers reports whether a file starts as a METIS file does, and not as an edge list.
func raggedNumbers(text []byte) bool {
	s, _, err := openMETIS(text)
	widths := map[int]bool{}
	for rows := 0; err == nil && rows < 1000 && s.next(); rows++ {
		if len(s.fields) > 0 {
			widths[len(s.fields)] = true
		}
	}
	return len(widths) > 1
}

func readMETIS(in *input) (*graph.Graph, error) {
	s, h, err := openMETIS(in.text)
	if err != nil {
		return nil, err
	}
	if in.Kind == graph.Bipartite {
		return nil, errorAt(h.line, "a METIS file does not say which side a node is on, so it cannot be read as bipartite")
	}
	if h.nodes > 2*uint64(len(in.text)) {
		return nil, errorAt(h.line, "the header promises %d nodes, which the file is too short to hold", h.nodes)
	}
	b := in.newBuilder(graph.Undirected)
	if err := b.declareNumbers(b.sources, h.line, 1, h.nodes); err != nil {
		return nil, err
	}
	if err := b.expect(int(min(h.edges, uint64(len(in.text)/4)))); err != nil {
		return nil, err
	}
	if h.skip > 0 {
		in.notice("ignored the nodes' weights")
	}
	err = h.walk(s, func(u, v uint64, weight float64) {
		if u <= v {
			b.addBoth(b.sources.number(u), b.sources.number(v), weight)
		}
	})
	if err != nil {
		return nil, err
	}
	return b.finish()
}
