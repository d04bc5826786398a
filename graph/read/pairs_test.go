package read

import (
	"fmt"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
)

func TestPairsAreFoundByLabel(t *testing.T) {
	g, _, err := From(strings.NewReader("from,1\nb,2\nc,to\n"), "g", Options{Kind: graph.Bipartite, Header: new(false)})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"plant,bee\nb,1.0\nc,2\n": "[0-3 1-4]",
		"from,to\nb,1\n":          "[0-3 2-5]", // that is no header here
		"1,b\n":                   "turned 1 pair",
		"b,1\nb,9\n":              "ignored 1 pair",
		"x,y\n":                   "none of its pairs",
		",1,2\nb,1,0\nc,1,1\n":    "[0-3 1-3 1-4]",
	} {
		if got := fmt.Sprint(Pairs(strings.NewReader(text), "f.csv", g)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestLayersAndTheLargestComponent(t *testing.T) {
	const typed = "source,target,kind,weight\na,b,x,1\nb,a,x,1\na,b,y,1\nb,c,y,2\nc,d,y,0\ne,f,z,1\n"
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{typed, Options{Layers: "kind"}, "[0-1 1-2 4-5] [{x [0-1]} {y [0-1 1-2]} {z [4-5]}] 1"},
		{typed, Options{Layers: "3", LargestComponent: true}, "[0-1 1-2] [{x [0-1]} {y [0-1 1-2]}] 1"},
		{"a b 0\nb c 1\na b 1.0\n", Options{Layers: "3"}, "[0-1 1-2] [{0 [0-1]} {1 [0-1 1-2]}] 0"},
		{"a x\nb y\nc y\n", Options{Kind: graph.Bipartite, LargestComponent: true}, "[0-2 1-2] [] 0"},
		{typed + "a,c,,1\n", Options{Layers: "kind"}, "line 8: this edge has no layer"},
		{typed, Options{Layers: "target"}, "cannot hold both"},
	} {
		g, report, err := From(strings.NewReader(c.text), "f", c.options)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(g.Edges(), report.Layers, report.DuplicatesDropped)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q, %+v: got %s, want %s", c.text, c.options, got, c.want)
		}
	}
}
