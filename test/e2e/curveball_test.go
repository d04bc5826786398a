//go:build unix

package e2e

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCurveballMovesBetweenWorkers(t *testing.T) {
	t.Parallel()
	moveBetweenWorkers(t, "sample", randomGraph(t, 20_000), "--seed=5", "--supersteps=3000", "--chain=curveball")
}

// moveBetweenWorkers kills a job's first worker after a checkpoint, and wants the samples of a run on one thread.
func moveBetweenWorkers(t *testing.T, args ...string) {
	j := job{args: args}
	local, dir, c := t.TempDir(), t.TempDir(), newCluster(t)
	succeed(t, j.with("-o", local, "--threads=1")...)
	j.want = samplesIn(t, local)
	client, killed := c.submit(j, dir), c.worker()
	killed.awaitLog("checkpoint saved")
	killed.kill()
	c.worker().awaitLog("going on from a checkpoint")
	c.finish(client, j, dir)
}

func TestCurveballServesEveryCommand(t *testing.T) {
	dir := t.TempDir()
	for _, flags := range [][]string{{"-o", dir}, {"--exact-p"}} {
		// The null mean is from igraph's rewire.
		if got := compare(t, append(flags, karate(), "--chain=curveball", "-n=2000")...)["triangles"]; !(math.Abs(float64(got.Mean)-39.28) < 0.5) {
			t.Errorf("%v: the mean is %v triangles", flags, got.Mean)
		}
	}
	for want, text := range map[string]string{
		"Curveball Markov chain": textOf(t, dir, "report.html"), `"stream_version": 2`: textOf(t, dir, "manifest.json"),
		`"chain": "curveball"`: succeed(t, "mixing", karate(), "--chain=curveball", "--length=50", "--json"),
		"per edge":             succeed(t, "bench", karate(), "--chain=curveball"),
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %.300s", want, text)
		}
	}
}

func TestALongRunOnADenseGraphIsToldOfCurveball(t *testing.T) {
	var nested strings.Builder
	for i := range 60 * 60 {
		if row, column := i/60, i%60; (row+column < 60) != (i%41 == 0) {
			fmt.Fprintln(&nested, row, column)
		}
	}
	path, c := filepath.Join(t.TempDir(), "nested.txt"), newCluster(t)
	check(t, os.WriteFile(path, []byte(nested.String()), 0o666))
	for samples, told := range map[string]bool{"-n=1000000": true, "-n=10": false} {
		p := start(t, "sample", path, "--bipartite", samples, "--detach", c.access())
		if p.exits(0); p.logged("--chain curveball") != told {
			t.Errorf("with %s the advice is not %v: %s", samples, told, p.stderr.String())
		}
	}
}
