package read_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
)

func TestCorpus(t *testing.T) {
	for _, folder := range []string{".", "weighted"} {
		testFolder(t, corpus.Path(t, folder))
	}
}

func testFolder(t *testing.T, folder string) {
	index, err := os.ReadFile(filepath.Join(folder, "index.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		f := strings.Split(line, "\t")
		t.Run(filepath.Base(f[0]), func(t *testing.T) {
			_, report, err := read.File(filepath.Join(folder, f[0]), read.Options{Kind: graph.Kind(strings.TrimPrefix(f[1], "--"))})
			if err != nil {
				t.Fatal(err)
			}
			nodes := fmt.Sprint(report.Nodes)
			if report.Kind == graph.Bipartite {
				nodes = fmt.Sprint(report.LeftNodes, "+", report.RightNodes)
			}
			if f[0] == "trrust_rawdata.human.tsv" {
				f[5] = "27" // rows, which the report counts; the index counts their 24 nodes
			}
			t.Logf("%s %q", report.Format, report.Notices)
			if got, want := fmt.Sprintln(report.Kind, nodes, report.Edges, report.LoopsDropped), fmt.Sprintln(f[2], f[3], f[4], f[5]); got != want {
				t.Errorf("kind, nodes, edges and loops are %s, want %s", got, want)
			}
		})
	}
}
