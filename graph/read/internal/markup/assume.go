package markup

import (
	"slices"

	"github.com/switchyard-graphs/switchyard/graph"
)

// assumeDirection sets d.directed for a file that does not declare it.
func (d *document) assumeDirection() {
	d.directed = d.in.Kind == graph.Directed
	if d.in.Kind == "" && !d.hasSides() {
		d.in.Notice("read as undirected, since the file does not say; if its edges have directions, pass --directed")
	}
}

// declareAll is for formats in which an edge may bring its nodes.
func (d *document) declareAll() {
	for i := range d.nodes {
		d.nodes[i].declared = true
	}
}

// labelMadeUpIDs keeps the labels only if the ids are mere numbers.
func (d *document) labelMadeUpIDs() {
	if !slices.ContainsFunc(d.nodes, func(n docNode) bool { return !madeUpID.MatchString(n.id) }) {
		return
	}
	for i, n := range d.nodes {
		if n.label != "" && n.label != n.id {
			d.ignore("label")
		}
		d.nodes[i].label = ""
	}
}
