//go:build unix

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// The user counts each graph's edges within the club's first 17 members, as group-edges does.
func TestOwnValuesAreTestedAsTheBuiltInOnesAre(t *testing.T) {
	var groups strings.Builder
	for node := range 34 {
		fmt.Fprintf(&groups, "%d,%c\n", node, 'a'+node/17)
	}
	for _, flags := range [][]string{{"--seed=3", "-n=30"}, {"--seed=3", "-n=30", "--exact-p"}} {
		run := func(command string, more ...string) string {
			return succeed(t, slices.Concat([]string{command, karate()}, flags, more)...)
		}
		counts := make([]int, 31)
		for line := range strings.Lines(run("sample") + strings.ReplaceAll("\n"+run("sample", "--observed"), "\n", "\n-1\t")) {
			var sample, u, v int
			if n, _ := fmt.Sscan(line, &sample, &u, &v); n == 3 && max(u, v) < 17 {
				counts[sample+1]++
			}
		}
		table := fmt.Sprintf("sample,mine\nobserved,%d\n", counts[0])
		for sample, count := range counts[1:] {
			table += fmt.Sprintf("%d,%d\n", sample, count)
		}
		cells := map[string][]string{}
		for line := range strings.Lines(run("compare", "--values", fileOf(t, table), "--groups", fileOf(t, groups.String()), "--stat=group-edges")) {
			fields := strings.Fields(line)
			cells[fields[0]] = fields[1:]
		}
		if len(cells["mine"]) < 5 || !slices.Equal(cells["mine"][:5], cells["group-edges/a:a"][:5]) {
			t.Errorf("%v: %v", flags, cells)
		}
	}
	short := fileOf(t, "sample,mine\nobserved,1\n0,2\n")
	fail(t, 2, "values of 1 sample, and -n is 1000", "compare", karate(), "--seed=1", "--values", short)
	fail(t, 2, "needs the --seed", "compare", karate(), "-n=1", "--values", short)
	fail(t, 2, "line 3: the sample must be 0", "compare", karate(), "--seed=1", "--values", fileOf(t, "sample,mine\nobserved,1\n1,2\n"))
}

func TestExactPInTheEnvironmentIsForCompare(t *testing.T) {
	want := succeed(t, "sample", karate(), "--seed=1")
	if t.Setenv("SWITCHYARD_EXACT_P", "true"); succeed(t, "sample", karate(), "--seed=1") != want {
		t.Error("the variable changed the samples")
	}
}

func TestExportSaysThatOwnValuesAreNotStored(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "compare", karate(), "--seed=1", "-n=1", "--values", fileOf(t, "sample,mine\nobserved,2\n0,1\n"), "-o", dir)
	fail(t, 0, "does not hold the numbers of its --values", "export", jobIn(t, dir), "--dir", dir, "--results")
}
