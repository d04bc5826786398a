//go:build unix

package e2e

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

func TestEachGraphOfAStudyGivesWhatItGivesAlone(t *testing.T) {
	a, b, twin := weightedRing(t, 24, false), weightedRing(t, 30, false), weightedRing(t, 30, false)
	for _, more := range [][]string{{"--weights=shuffle"}, {"--per=edge"}} {
		common := append([]string{"compare", "--seed=4", "-n=30", "--json"}, more...)
		var study struct{ Graphs []map[string]any }
		check(t, json.Unmarshal([]byte(succeed(t, append(common, a, b, twin, "--density=0.09,0.2")...)), &study))
		if len(study.Graphs) != 6 {
			t.Fatalf("%d graphs", len(study.Graphs))
		}
		for i, flags := range map[int][]string{1: {a, "--density=0.2"}, 4: {twin, "--density=0.09"}} {
			var alone map[string]any
			check(t, json.Unmarshal([]byte(succeed(t, append(common, flags...)...)), &alone))
			alone["file"], alone["density"] = flags[0], []float64{0.09, 0.2}[i%2]
			if !reflect.DeepEqual(alone, study.Graphs[i]) {
				t.Errorf("%v %v: alone it gives\n%.900v\nand in a study\n%.900v", more, flags, alone, study.Graphs[i])
			}
		}
	}
}

func TestAStudyPlotsTheRatioOnlyOfAPositiveStatistic(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "compare", weightedRing(t, 30, false), "--density=0.09,0.2", "--stat=clustering,assortativity", "--seed=4", "-n=30", "-o", dir)
	page := textOf(t, dir, "report.html")
	for title, want := range map[string]bool{"clustering: z": true, "clustering: ratio": true, "assortativity: z": true, "assortativity: ratio": false} {
		if strings.Contains(page, title+" against density") != want {
			t.Errorf("the plot %q should be there: %v", title, want)
		}
	}
}

func TestAStudyIsExtendedAndRunsOnACluster(t *testing.T) {
	a, b, third := weightedRing(t, 24, false), weightedRing(t, 30, false), karate()
	whole, grown, clustered := t.TempDir(), t.TempDir(), t.TempDir()
	succeed(t, "compare", a, b, third, "--seed=4", "-n=50", "-o", whole)
	succeed(t, "compare", b, "--seed=4", "-n=20", "-o", grown)
	extended := start(t, "compare", a, b, "-n=20", "-o", grown)
	extended.exits(0)
	extended.awaitLog("values.csv is left from a run of one graph")
	fail(t, 2, "--seed 4, not 5", "compare", a, b, third, "--seed=5", "-o", grown)
	fail(t, 2, "--stat", "compare", third, weightedRing(t, 9, false), "--stat=max-core", "-o", grown)
	fail(t, 2, "2 graphs", "compare", a, "-o", grown)
	succeed(t, "compare", a, b, third, "-n=50", "-o", grown)
	c := newCluster(t)
	c.worker()
	if ids := strings.Fields(c.detach("compare", a, b, "--seed=4", "-n=50")); len(ids) != 2 {
		t.Errorf("two graphs have the jobs %v", ids)
	}
	succeed(t, "compare", a, b, third, "--seed=4", "-n=50", c.access(), "-o", clustered)
	want := textOf(t, whole, "summary.csv")
	if !strings.HasPrefix(want, "file,density,name,") || textOf(t, grown, "summary.csv") != want || textOf(t, clustered, "summary.csv") != want {
		t.Errorf("the summaries differ from %.300s", want)
	}
}

func TestEveryBadFileOfAStudyIsNamed(t *testing.T) {
	empty, pieces, directed := fileOf(t, ""), fileOf(t, "a b\nb c\nd e\n"), fileOf(t, "digraph { a -> b -> c }")
	p := start(t, "compare", empty, karate(), "missing.txt", pieces, directed, "--keep=connected", "--stat=triangles")
	p.exits(2)
	for _, name := range []string{empty, "missing.txt", pieces, directed} {
		if !p.logged(name) {
			t.Errorf("%s is not in %s", name, p.stderr.String())
		}
	}
}

func TestExportCollectsADetachedJobWithoutItsFile(t *testing.T) {
	c := newCluster(t)
	c.worker()
	for file, args := range map[string][]string{
		"summary.csv": {"compare", karate(), "--seed=1", "-n=30"},
		"mixing.csv":  {"mixing", karate(), "--seed=1", "--length=50", "--threshold=0.3"},
	} {
		id, local, collected, plain := c.detach(args...), t.TempDir(), t.TempDir(), t.TempDir()
		want := succeed(t, append(args, "--json", "-o", local)...)
		if got := succeed(t, "export", id, c.access(), "--results", "--json", "-o", collected); got != want {
			t.Errorf("%s: export gives %.500s\nwant %.500s", args[0], got, want)
		}
		succeed(t, "export", id, c.access(), "-o", plain)
		if text := textOf(t, local, file); textOf(t, collected, file) != text || textOf(t, plain, file) != text {
			t.Errorf("the exported %s differs", file)
		}
	}
}
