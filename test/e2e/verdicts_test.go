//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestAutomaticSamplesStopAtOneNumberAnywhere(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	c.worker()
	for table, flags := range map[string][]string{
		"summary.csv": {"--stat=small-world"},
		"nodes.csv":   {"--per=node", "--stat=neighbour-degree"},
	} {
		common := slices.Concat([]string{"compare", karate(), "--seed=2", "--json"}, flags)
		var result struct{ Samples json.Number }
		text := succeed(t, append(common, "-n=auto", "--threads=1")...)
		check(t, json.Unmarshal([]byte(text), &result))
		if result.Samples == "1000" {
			t.Fatalf("%v took only the first step", flags)
		}
		fixed, resumed := t.TempDir(), t.TempDir()
		succeed(t, append(common, "-n="+result.Samples.String(), "-o", fixed)...)
		succeed(t, append(common, "-n=1500", "-o", resumed)...)
		for _, where := range []string{"--output=" + resumed, "--output=" + resumed, c.access()} {
			if got := succeed(t, append(common, "-n=auto", where)...); got != text {
				t.Errorf("%v %s gives\n%.600s\nand not\n%.600s", flags, where, got, text)
			}
		}
		if textOf(t, resumed, table) != textOf(t, fixed, table) {
			t.Errorf("%s is not that of -n %s", table, result.Samples)
		}
	}
}

func TestEachRungGivesWhatItsModelGivesAlone(t *testing.T) {
	t.Parallel()
	common := []string{"compare", weightedRing(t, 30, true), "--directed", "--seed=4", "-n=30", "--json"}
	dir := t.TempDir()
	succeed(t, append(common, "--ladder", "--keep=mutual", "-o", dir)...)
	var ladder struct{ Graphs []map[string]any }
	check(t, json.Unmarshal([]byte(succeed(t, append(common, "--ladder", "--keep=mutual,connected", "-o", dir)...)), &ladder))
	rungs := [][2]string{
		{"edges", "--null=edges"}, {"out-degrees", "--null=rows"}, {"in-degrees", "--null=columns"},
		{"degrees", "--null=degrees"}, {"+mutual", "--keep=mutual"}, {"+connected", "--keep=mutual,connected"},
	}
	if len(ladder.Graphs) != len(rungs) || !strings.HasPrefix(textOf(t, dir, "summary.csv"), "file,density,null,name,") {
		t.Fatalf("%d rungs in %.200s", len(ladder.Graphs), textOf(t, dir, "summary.csv"))
	}
	for i, rung := range rungs {
		var alone map[string]any
		check(t, json.Unmarshal([]byte(succeed(t, append(common, rung[1])...)), &alone))
		got := ladder.Graphs[i]
		if got["null"] != rung[0] || got["job"] != alone["job"] || !reflect.DeepEqual(got["statistics"], alone["statistics"]) {
			t.Errorf("rung %d is %.400v, and %s alone gives %.400v", i, got, rung[1], alone)
		}
	}
	fail(t, 2, "--ladder takes one graph", "compare", karate(), common[1], "--ladder")
}

func TestALooseNullWarnsOfNodesThatAListLeavesOut(t *testing.T) {
	t.Parallel()
	sparse := fileOf(t, succeed(t, "generate", "gnp", "--seed=1", "--nodes=1000", "--p=0.0014"))
	for path, warns := range map[string]bool{sparse: true, karate(): false} {
		if got := succeed(t, "compare", path, "--null=edges", "-n=1", "--json"); strings.Contains(got, "every node of the input has an edge") != warns {
			t.Errorf("%s gives %.900s", path, got)
		}
	}
}

// A clique with a leaf on each node is a typical graph of its own null model.
func TestEdgesOfARandomGraphAreNotFoundToShareTooFew(t *testing.T) {
	t.Parallel()
	var corona strings.Builder
	for u := range 30 {
		fmt.Fprintln(&corona, u, 30+u)
		for v := range u {
			fmt.Fprintln(&corona, u, v)
		}
	}
	dir := t.TempDir()
	table := succeed(t, "compare", fileOf(t, corona.String()), "--per=edge", "--stat=shared", "--seed=1", "-q", "-o", dir)
	if strings.Contains(table, " lower\n") || strings.Contains(table, "unsettled") || !strings.Contains(table, "not-detected") {
		t.Errorf("got\n%s", table)
	}
	if !strings.Contains(textOf(t, dir, "report.html"), "b was always of the upper tail") {
		t.Error("the methods do not say which tail was tested")
	}
}

func TestTheMethodsSayWhatReadingDropped(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	input := fileOf(t, "source,target,distance\na,b,2\nb,c,3\nc,d,2\nd,e,4\ne,f,1\nf,g,5\ng,g,5\n")
	p := start(t, "compare", input, "--min-weight=2", "--largest-component", "-n=10", "-o", dir)
	p.exits(0)
	const want = "We first dropped loops (1), edges whose weight was 0 or below a threshold (1) and nodes outside the largest component (2)."
	if !strings.Contains(textOf(t, dir, "report.html"), want) {
		t.Errorf("the report lacks %q", want)
	}
	if !p.logged("give 1/distance") {
		t.Error("no notice says that distances are not weights")
	}
}
