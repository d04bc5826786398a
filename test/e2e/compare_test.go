//go:build unix

package e2e

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
	"github.com/switchyard-graphs/switchyard/stats"
)

func compare(t *testing.T, args ...string) map[string]stats.Summary {
	var c struct{ Statistics []stats.Summary }
	check(t, json.Unmarshal([]byte(succeed(t, append([]string{"compare", "--json", "--seed=1"}, args...)...)), &c))
	rows := map[string]stats.Summary{}
	for _, s := range c.Statistics {
		rows[s.Name] = s
	}
	return rows
}

// The null figures are from igraph's rewire, with as many samples.
func TestPublishedValues(t *testing.T) {
	t.Parallel()
	karate := compare(t, corpus.Path(t, "karate.gml"), "-n=4000", "--stat=triangles,clustering,assortativity,small-world")
	coli, circuit := compare(t, corpus.Path(t, "coliInterNoAutoRegVec.txt"), "--directed"), compare(t, corpus.Path(t, "s838_st.txt"), "--directed")
	for _, want := range []struct {
		stats.Summary
		observed, mean, sd float64
	}{
		{karate["triangles"], 45, 39.28, 4.56}, {karate["transitivity"], 0.255682, 0.2232, 0.0259}, {karate["clustering"], 0.570638, 0.3566, 0.0510},
		{karate["assortativity"], -0.475613, -0.3022, 0.0482}, {karate["path-length"], 2.408200, 2.2496, 0.0464},
		{coli["triads/030T"], 40, 7.44, 3.05}, {circuit["triads/030C"], 40, 1.05, 1.00},
	} {
		if !(math.Abs(float64(want.Observed)-want.observed) < 1e-6 && math.Abs(float64(want.SD)/want.sd-1) < 0.12 &&
			math.Abs(float64(want.Mean)-want.mean) < 4*want.sd*math.Sqrt(2/float64(want.Samples))) {
			t.Errorf("%s: observed %v, mean %v, sd %v", want.Name, want.Observed, want.Mean, want.SD)
		}
	}
	c, l := karate["transitivity"], karate["path-length"]
	if got := karate["small-world"].Observed; !(math.Abs(float64(got-c.Ratio/l.Ratio)) < 1e-12) {
		t.Errorf("sigma is %v", got)
	}
	if got := compare(t, corpus.Path(t, "sipoo.csv"), "-n=9", "--transpose")["c-score"].Observed; !(math.Abs(float64(got)-2.258776) < 1e-6) {
		t.Errorf("the C-score of Sipoo is %v", got)
	}
	// Miller and Harrison (2013) found p = 4.67e-4 by exact sampling.
	finches := compare(t, corpus.Path(t, "finches-published.csv"), "-n=60000", "--stat=s2,overlap")
	if s2, overlap := finches["s2"], finches["overlap"]; !(math.Abs(float64(s2.Observed)-53.1154) < 1e-4 &&
		math.Abs(float64(s2.PUpper)-4.67e-4) < 3e-4 && math.Abs(float64(overlap.Mean)-101.45) < 0.1) {
		t.Errorf("finches: s2 %v with p %v, mean overlap %v", s2.Observed, s2.PUpper, overlap.Mean)
	}
}

func TestAnalysesAreTheSameOnACluster(t *testing.T) {
	t.Parallel()
	c, command := newCluster(t), "python3 "+filepath.Join(root, "examples", "measure.py")
	need(t, "python3")
	args := []string{"compare", karate(), "--seed=2", "-n=200", "--stat=clustering,rich-club"}
	id := c.detach(append(args, "--measure=shared")...)
	plain := c.worker()
	eventually(t, "the status to name the measure", func() bool { return strings.Contains(c.status(id).Waiting, `no worker has the measure "shared"`) })
	c.worker("--measure=shared=" + command)
	if got := succeed(t, append(args, "--measure=shared", c.access())...); got != succeed(t, append(args, "--exec", command)...) || !strings.Contains(got, "most-shared") {
		t.Errorf("the cluster's numbers differ:\n%s", got)
	}
	if succeed(t, "export", id, c.access(), "--range=0-199") != succeed(t, "sample", karate(), "--seed=2", "-n=200") {
		t.Error("compare did not measure the samples of sample")
	}
	fail(t, 2, "never carries a command line", append(args, "--exec", command, c.access())...)

	args = []string{"mixing", karate(), "--seed=2", "--runs=2", "--thinning=1,50", "--length=10000", "--json"}
	client := start(t, append(args, c.access(), "--checkpoint-every=20ms")...)
	plain.awaitLog("checkpoint saved")
	plain.kill()
	if client.exits(0) != succeed(t, args...) {
		t.Error("the cluster's mixing analysis differs")
	}
}

func TestTheExampleInR(t *testing.T) {
	if exec.Command("Rscript", "-e", "library(jsonlite)").Run() != nil {
		t.Skip("R with jsonlite is not installed")
	}
	got := compare(t, karate(), "-n=20", "--exec=Rscript "+filepath.Join(root, "examples", "measure.R"))["spectral-radius"]
	if !(math.Abs(float64(got.Observed)-6.7257) < 1e-4 && got.SD > 0) {
		t.Errorf("got %+v", got)
	}
}

func TestValuesAreThoseOfTheSamples(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "compare", karate(), "--seed=1", "-n=3", "--stat=triangles", "--keep-graphs", "--exact-p", "-o", filepath.Join(dir, "run"))
	id := strings.Fields(strings.Split(succeed(t, "jobs", "--dir", filepath.Join(dir, "run")), "\n")[1])[0]
	succeed(t, "export", id, "--dir", filepath.Join(dir, "run"), "-o", filepath.Join(dir, "graphs"))
	values, err := os.ReadFile(filepath.Join(dir, "run", "values.csv"))
	check(t, err)
	observed, err := json.Marshal(compare(t, filepath.Join(dir, "graphs", "sample-000002.tsv"), "-n=1", "--stat=triangles")["triangles"].Observed)
	if check(t, err); !slices.Contains(strings.Fields(string(values)), "2,"+string(observed)) {
		t.Errorf("sample 2 has %s triangles, but values.csv says\n%s", observed, values)
	}
}
