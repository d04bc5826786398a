package chain

import (
	"os"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
)

func TestSamplesOfRealNetworksAreSimple(t *testing.T) {
	index, err := os.ReadFile(corpus.Path(t, "index.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		f := strings.Split(line, "\t")
		g, _, err := read.File(corpus.Path(t, f[0]), read.Options{Kind: graph.Kind(strings.TrimPrefix(f[1], "--"))})
		if err != nil {
			t.Fatal(err)
		}
		c, err := New(g, Options{})
		if err == nil {
			_, err = g.WithEdges(c.Sample(1, 0, 2))
		}
		if err != nil {
			t.Errorf("%s: %v", f[0], err)
		}
	}
}
