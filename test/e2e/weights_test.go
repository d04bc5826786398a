//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"
	"testing"
)

// weightedRing has whole weights, some of them negative if it is signed.
func weightedRing(t testing.TB, nodes int, signed bool) string {
	var text strings.Builder
	text.WriteString("source,target,weight\n")
	for node := range nodes {
		weight := 1 + node*node%7
		if signed && node%3 > 0 {
			weight = -weight
		}
		fmt.Fprintf(&text, "%d,%d,%d\n%[1]d,%[4]d,%[5]d\n", node, (node+1)%nodes, weight, (node+2+node%5)%nodes, 1+node%4)
	}
	return fileOf(t, text.String())
}

func TestASignedWeightedChainMovesBetweenWorkers(t *testing.T) {
	t.Parallel()
	moveBetweenWorkers(t, "sample", weightedRing(t, 6000, true), "--keep=signs", "--weights=shuffle", "--seed=5", "--supersteps=3000")
}

func TestWeightedRunsExtendAndExportTheSameBytes(t *testing.T) {
	t.Parallel()
	for _, model := range []string{"--weights=shuffle", "--weights=out-strength", "--weights=strength", "--weights=counts", "--keep=signs"} {
		args := []string{weightedRing(t, 40, model == "--keep=signs"), "--directed", model, "--seed=1"}
		with := func(command string, more ...string) []string {
			return append(append([]string{command}, args...), more...)
		}
		whole, parts, compared := t.TempDir(), t.TempDir(), t.TempDir()
		succeed(t, with("sample", "-n=6", "--threads=1", "-o", whole)...)
		succeed(t, with("sample", "-n=2", "-o", parts)...)
		succeed(t, with("sample", "-n=6", "-o", parts)...)
		if want := samplesIn(t, whole); len(want) != 6 || !maps.Equal(samplesIn(t, parts), want) {
			t.Errorf("%s: an extended run has other samples", model)
		}
		var c struct {
			Job string
			Fit *struct{} `json:"strength_fit"`
		}
		check(t, json.Unmarshal([]byte(succeed(t, with("compare", "-n=6", "--json", "-o", compared)...)), &c))
		table := succeed(t, with("sample", "-n=6")...)
		if !strings.HasPrefix(table, "sample\tsource\ttarget\tweight\n") || table != succeed(t, "export", c.Job, "--dir", compared) {
			t.Errorf("%s: the export is not %.200s", model, table)
		}
		if (c.Fit != nil) != (model == "--weights=strength") {
			t.Errorf("%s: the fit of the strengths is %v", model, c.Fit)
		}
	}
}

func TestACommandGetsTheWeights(t *testing.T) {
	need(t, "python3")
	const sum = `python3 -c 'import json, sys
for line in sys.stdin: print(json.dumps({"sum": sum(json.loads(line)["weights"])}), flush=True)'`
	row := compare(t, fileOf(t, "source,target,weight\na,b,2\nb,c,3\nc,d,4\n"), "--weights=counts", "--exact-p", "-n=20", "--exec", sum)["sum"]
	if row.Observed != 9 || row.Mean != 9 {
		t.Errorf("the sum of the weights is %v, and %v in the samples", row.Observed, row.Mean)
	}
}

func TestWeightedRequestsThatCannotWorkSaySo(t *testing.T) {
	plain, signed := weightedRing(t, 40, false), weightedRing(t, 40, true)
	fail(t, 2, "--exact-p is not valid", "compare", plain, "--weights=strength", "--exact-p")
	fail(t, 2, "--weights", "compare", plain, "--stat=weighted-clustering")
	fail(t, 2, "negative", "compare", signed, "--weights=shuffle", "--stat=weighted-path-length")
	fail(t, 2, "--chain curveball", "sample", plain, "--weights=counts", "--chain=curveball")
	fail(t, 2, "weights", "sample", karate(), "--weights=shuffle")
	fail(t, 2, "--weights counts", "sample", fileOf(t, "source,target,weight\na,b,2e9\nb,c,3\nc,d,4\n"), "--weights=counts")
}
