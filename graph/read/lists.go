package read

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/internal/units"
)

// sifTypes are the interactions that Cytoscape and Pathway Commons write.
var sifTypes = regexp.MustCompile(`\A(pp|pd|pr|rc|cr|gl|pm|mp|interacts([ _-]with)?|in-complex-with|neighbor-of|` +
	`catalysis-precedes|chemical-affects|reacts-with|used-to-produce|consumption-controlled-by|controls-[a-z-]+)\z`)

func (t *table) looksLikeSIF() bool {
	typed := 0
	for _, r := range t.sample {
		switch n := filled(r.fields); {
		case n == 2, n > 2 && !sifTypes.MatchString(r.field(1)):
			return false
		case n > 2:
			typed++
		}
	}
	return typed > 0
}

// looksLikeLists reports whether each node has one row, which lists its neighbours.
func (t *table) looksLikeLists() bool {
	widths, colons, heads := map[int]bool{}, 0, map[string]bool{}
	for _, r := range t.sample {
		if heads[r.field(0)] || r.field(0) == "" {
			return false
		}
		heads[r.field(0)], widths[filled(r.fields)] = true, true
		if strings.HasSuffix(r.field(0), ":") {
			colons++
		}
	}
	if colons == len(t.sample) && colons > 1 {
		return true
	}
	if len(widths) == 1 && filled(t.sample[0].fields) <= 2 || (len(widths) == 2 && widths[1] && widths[2] && !bytes.Contains(t.preamble, []byte("# GMT"))) {
		return false
	}
	// Every neighbour must have a row. If all rows are equally long, as an edge
	// list's with weights are, each edge must be listed from both ends too.
	all, balance := newNames(len(t.text)), uint64(0)
	rows := 0
	for s := t.rows(0); s.next(); rows++ {
		cells, err := t.cells(s)
		if err != nil {
			return false
		}
		u := all.id(cells[0])
		for _, label := range cells[1:] {
			if len(label) > 0 {
				v := all.id(label)
				if u == v && len(widths) == 1 {
					return false
				}
				balance += fingerprint(uint64(u), uint64(v), 0) - fingerprint(uint64(v), uint64(u), 0)
			}
		}
	}
	return all.count() == rows && (len(widths) > 1 || balance == 0)
}

// fingerprint hashes an entry of a matrix. Summed over a matrix and over its
// transpose, it tells whether they are equal without storing either.
func fingerprint(row, column, value uint64) uint64 {
	x := value
	for _, part := range [...]uint64{row, column, 0} {
		x = (x ^ x>>31 + part + 1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>29) * 0xd6e8feb86659fd93
	}
	return x
}

// readLists reads rows of a node and its neighbours, which start in the given
// column: 1 in an adjacency list, and 2 in SIF, after the type of interaction.
func (t *table) readLists(firstNeighbour int) (*graph.Graph, error) {
	b, types := t.newBuilder(""), map[string]bool{}
	b.declaredNodes = true
	first := 0
	if pair, strength := knownPair(t.sample[0].fields); t.Header != nil && *t.Header || t.Header == nil && strength == strong && pair[0] == 0 {
		first, t.report.HeaderLine = 1, t.sample[0].line
	}
	colons := !slices.ContainsFunc(t.sample[first:], func(r row) bool { return !strings.HasSuffix(r.field(0), ":") })
	s := t.rows(first)
	for s.next() {
		cells, err := t.cells(s)
		if err != nil {
			return nil, err
		}
		if colons {
			cells[0] = bytes.TrimSuffix(cells[0], []byte(":"))
		}
		u, err := b.node(b.sources, cells[0], s.line)
		if err != nil {
			return nil, err
		}
		if firstNeighbour == 2 && filled(cells) == 2 {
			return nil, errorAt(s.line, "a SIF line needs a node, a type and a target, and this one has two fields")
		} else if firstNeighbour == 2 && filled(cells) > 2 && len(types) < 100 {
			types[string(cells[1])] = true
		}
		for _, label := range cells[min(firstNeighbour, len(cells)):] {
			if colons {
				label = bytes.TrimSuffix(label, []byte(","))
			}
			if len(label) == 0 {
				continue
			}
			v, err := b.node(b.targets, label, s.line)
			if err != nil {
				return nil, err
			}
			b.add(u, v, noWeight)
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	if t.noteComments(s); len(types) > 1 {
		t.notice("merged %s of interaction", units.Count(len(types), "type"))
	}
	g, err := b.finish()
	if err == nil && t.Kind == "" {
		(&edgeTable{table: t, builder: b}).hint(g, false, false)
	}
	return g, err
}
