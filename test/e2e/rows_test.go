//go:build unix

package e2e

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/switchyard-graphs/switchyard/stats"
)

func TestRowsAddUpToTheWholeGraphsNumbers(t *testing.T) {
	for _, model := range [][]string{{karate()}, {karate(), "--keep=connected", "--exact-p"}, {weightedRing(t, 30, false), "--weights=counts"}, {weightedRing(t, 30, true), "--weights=strength", "--keep=signs"}} {
		args := append([]string{"-n=20", "--stat=triangles"}, model...)
		var c struct{ Rows []stats.Summary }
		check(t, json.Unmarshal([]byte(succeed(t, append([]string{"compare", "--json", "--seed=1", "--per=node"}, args...)...)), &c))
		var corners float64
		for _, row := range c.Rows {
			corners += float64(row.Mean)
		}
		if want := 3 * float64(compare(t, args...)["triangles"].Mean); want == 0 || math.Abs(corners-want) > 1e-9 {
			t.Errorf("%v: the nodes have %v corners of triangles, want %v", model, corners, want)
		}
	}
}

func TestRowsDoNotDependOnHowTheyWereAddedUp(t *testing.T) {
	t.Parallel()
	with := func(more ...string) []string {
		return append([]string{"compare", randomGraph(t, 1000), "--per=node", "--seed=3", "--supersteps=600"}, more...)
	}
	whole, parts, clustered, exported := t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()
	succeed(t, with("-n=300", "--threads=1", "-o", whole)...)
	succeed(t, with("-n=40", "-o", parts)...)
	few := textOf(t, parts, "nodes.csv")
	succeed(t, with("-n=300", "-o", parts)...)

	// A worker wakes after its task has gone to another, and the coordinator is killed.
	c := newCluster(t, "--task-time=100ms")
	id, sleeper := c.detach(with("-n=300")...), c.worker()
	eventually(t, "some samples", func() bool { return c.status(id).Completed > 10 })
	sleeper.signal(syscall.SIGSTOP)
	c.coordinator.kill()
	c.serve()
	before := c.status(id).Completed
	c.worker()
	eventually(t, "more samples", func() bool { return c.status(id).Completed > min(before+10, 299) })
	sleeper.signal(syscall.SIGCONT)
	succeed(t, with("-n=300", c.access(), "-o", clustered)...)
	succeed(t, "export", id, c.access(), "-o", exported)
	for name, dir := range map[string]string{"an extended run": parts, "a cluster": clustered, "an export": exported} {
		if textOf(t, dir, "nodes.csv") != textOf(t, whole, "nodes.csv") {
			t.Errorf("%s gives other rows", name)
		}
	}
	if succeed(t, with("-n=40", "-o", parts)...); textOf(t, parts, "nodes.csv") != few {
		t.Error("asking for fewer samples again gives other rows")
	}
	succeed(t, "store", "check", parts)
}

func TestRowsThatCannotWorkSaySo(t *testing.T) {
	mine := t.TempDir()
	check(t, os.WriteFile(filepath.Join(mine, "edges.csv"), []byte("a,b\n"), 0o666))
	fail(t, 2, "would replace", "compare", karate(), "--per=edge", "-o", mine)
	fail(t, 2, " rows", "compare", randomGraph(t, 60_000), "--per=pair")
	fail(t, 2, "--per pair", "compare", karate(), "--pairs", karate())
	fail(t, 2, "--exec", "compare", karate(), "--per=node", "--exec=cat")
	fail(t, 0, "0.05", "compare", karate(), "--per=node", "-n=10")
	if text := succeed(t, "compare", karate(), "--per=pair", "--stat=shared", "--pairs", fileOf(t, "1 33\n"), "--json"); strings.Count(text, `"source"`) != 1 {
		t.Errorf("one pair gives %s", text)
	}
}

func TestEdgesAreNotTestedForBeingEdges(t *testing.T) {
	full := fileOf(t, "source,target,weight\na,b,1\na,c,2\nb,c,3\n")
	for input, noTest := range map[string]bool{weightedRing(t, 30, false): true, full: false} {
		dir := t.TempDir()
		p := start(t, "compare", input, "--per=edge", "--stat=weight", "--weights=shuffle", "-n=50", "-q", "-o", dir)
		if p.exits(0); p.logged("weight are no tests") != noTest || strings.Contains(textOf(t, dir, "report.html"), "is not a test") != noTest {
			t.Errorf("the notice and the report should say that it is no test: %v", noTest)
		}
	}
}

func TestTheReportPlotsTheEdgesProbabilities(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "compare", karate(), "--per=edge", "--stat=present", "-n=20", "-o", dir)
	if !strings.Contains(textOf(t, dir, "report.html"), "probabilities in the null model") {
		t.Error("the report has no such plot")
	}
}

func TestAFormatAsksForTheSamplesOfAJobOfRows(t *testing.T) {
	dir := t.TempDir()
	args := []string{karate(), "-n=3", "--seed=1"}
	succeed(t, append([]string{"compare", "--per=node", "-o", dir}, args...)...)
	if succeed(t, "export", jobIn(t, dir), "--dir", dir, "--format=csv") != succeed(t, append([]string{"sample", "--format=csv"}, args...)...) {
		t.Error("export did not write the samples")
	}
}

// jobIn returns the id of a folder's job.
func jobIn(t *testing.T, dir string) string {
	var m struct{ Job string }
	check(t, json.Unmarshal([]byte(textOf(t, dir, "manifest.json")), &m))
	return m.Job
}
