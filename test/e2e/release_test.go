//go:build unix

package e2e

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
)

// releasedBinary returns the program of the release, and skips the test if there is none.
func releasedBinary(t testing.TB) string {
	path := os.Getenv("SWITCHYARD_RELEASED")
	if path == "" {
		t.Skip("SWITCHYARD_RELEASED is not set, so nothing is compared with the release; .ci/check-release sets it")
	}
	return path
}

func succeedWith(t testing.TB, program string, args ...string) string {
	t.Helper()
	return launch(t, exec.Command(program, args...)).exits(0)
}

func textOf(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

// walkJSON visits every value of a document, with a path such as .statistics[2].name.
func walkJSON(t testing.TB, text string, visit func(path string, value any)) {
	t.Helper()
	var document any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&document); err != nil {
		t.Fatalf("%v in %.200q", err, text)
	}
	var walk func(string, any)
	walk = func(path string, value any) {
		visit(path, value)
		switch value := value.(type) {
		case map[string]any:
			for name, field := range value {
				walk(path+"."+name, field)
			}
		case []any:
			for i, element := range value {
				walk(fmt.Sprintf("%s[%d]", path, i), element)
			}
		}
	}
	walk("", document)
}

// Facts are named things that a program showed. A later release may add to them, but change none.
type facts map[string]string

func (want facts) keptBy(t testing.TB, got facts) {
	t.Helper()
	if len(want) == 0 {
		t.Fatal("the release showed nothing to compare with")
	}
	var broken []string
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if value, ok := got[name]; !ok {
			broken = append(broken, name+" is gone")
		} else if value != want[name] {
			broken = append(broken, fmt.Sprintf("%s is %s, and was %s", name, value, want[name]))
		}
	}
	if len(broken) > 0 {
		t.Errorf("%d of %d things differ from the release:\n%s", len(broken), len(want), strings.Join(broken[:min(len(broken), 40)], "\n"))
	}
}

// notice matches the path of one notice. Notices are prose, which a release may reword or add to.
var notice = regexp.MustCompile(`\.notices\[\d+\]$`)

// valuesOf returns the values of a JSON document, with numbers as they were written, and without the notices' texts and number.
func valuesOf(t testing.TB, text string) facts {
	t.Helper()
	found := facts{}
	walkJSON(t, text, func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
		case []any:
			if found[path] = "a list"; !strings.HasSuffix(path, ".notices") {
				found[path] = fmt.Sprint("a list of ", len(value))
			}
		default:
			if !notice.MatchString(path) {
				found[path] = fmt.Sprint(value)
			}
		}
	})
	return found
}

// outcome runs a job into a folder, and returns its JSON values, the job's id among them, and the hashes of its data files.
func (c *cluster) outcome(dir string, args ...string) facts {
	c.t.Helper()
	found := valuesOf(c.t, c.start(slices.Concat(args, []string{"--json", "-o", dir})...).exits(0))
	for _, path := range []string{".switchyard", ".seconds", ".output"} {
		delete(found, path)
	}
	files := samplesIn(c.t, dir)
	tables, err := filepath.Glob(filepath.Join(dir, "*.csv"))
	check(c.t, err)
	for _, path := range tables {
		files[filepath.Base(path)] = sha256.Sum256([]byte(textOf(c.t, path)))
	}
	if found[".job"] == "" || len(files) == 0 {
		c.t.Fatalf("%v gave the job %q and %d files", args, found[".job"], len(files))
	}
	for name, hash := range files {
		found["the hash of "+name] = fmt.Sprintf("%x", hash)
	}
	found["the number of samples"] = fmt.Sprint(len(samplesIn(c.t, dir)))
	return found
}

// localOutcome is the outcome of an undisturbed run on one machine.
func localOutcome(t testing.TB, program string, args ...string) facts {
	t.Helper()
	return (&cluster{t: t, roles: roles{client: program}}).outcome(t.TempDir(), args...)
}

// sameOutcome runs a job with both programs, as a subtest.
func sameOutcome(t *testing.T, name string, args ...string) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		localOutcome(t, releasedBinary(t), args...).keptBy(t, localOutcome(t, binary, args...))
	})
}

// everyStatistic lists those that the release has for a kind of graph, but for the ones that need groups.
func everyStatistic(t testing.TB, kind string) string {
	var names []string
	for line := range strings.Lines(succeedWith(t, releasedBinary(t), "compare", "--stat=help")) {
		columns := regexp.MustCompile(`\s{2,}`).Split(line, 4)
		if len(columns) > 2 && columns[2] != "with --groups" && (columns[1] == "all" || slices.Contains(strings.Fields(columns[1]), kind)) {
			names = append(names, columns[0])
		}
	}
	if len(names) == 0 {
		t.Fatal("the release lists no statistics for a graph that is " + kind)
	}
	return "--stat=" + strings.Join(names, ",")
}

func karateGroups(t testing.TB) string {
	var table strings.Builder
	for node := range 34 {
		fmt.Fprintf(&table, "%d\t%s\n", node, []string{"low", "high"}[node/17])
	}
	path := filepath.Join(t.TempDir(), "groups.tsv")
	check(t, os.WriteFile(path, []byte(table.String()), 0o666))
	return path
}

func TestReleaseSeedsGiveTheSameSamples(t *testing.T) {
	old := releasedBinary(t)
	for _, kind := range []string{"undirected", "directed", "bipartite"} {
		input, statistics := []string{karate(), "--" + kind, "--seed=7"}, everyStatistic(t, kind)
		for _, chain := range []string{"global", "classic"} {
			for _, supersteps := range []string{"7", "auto"} {
				name, args := kind+"/"+chain+"/"+supersteps, slices.Concat(input, []string{"--chain=" + chain, "--supersteps=" + supersteps})
				sameOutcome(t, "sample/"+name, slices.Concat([]string{"sample", "-n=5"}, args)...)
				sameOutcome(t, "compare/"+name, slices.Concat([]string{"compare", "-n=30", statistics}, args)...)
			}
		}
		sameOutcome(t, "exact-p/"+kind, slices.Concat([]string{"compare", "-n=30", "--exact-p"}, input)...)
		sameOutcome(t, "mixing/"+kind, slices.Concat([]string{"mixing", "--length=100", "--thinning=1,3"}, input)...)
	}
	sameOutcome(t, "groups", "compare", karate(), "--seed=7", "-n=30", "--groups", karateGroups(t))
	// A graph this large takes the parallel paths.
	large := randomGraph(t, 300_000)
	for _, chain := range []string{"global", "classic"} {
		sameOutcome(t, "large/"+chain, "sample", large, "--seed=7", "--supersteps=3", "--threads=2", "--chain="+chain)
	}

	commands := [][]string{{"generate", "gnp", "--nodes=200", "--p=0.05"}, {"generate", "powerlaw", "--nodes=200", "--gamma=2.5"}, {"sample", karate(), "-n=3"}}
	for _, format := range []string{"csv", "matrix", "mtx", "graphml", "gml", "pajek"} {
		commands = append(commands, []string{"sample", karate(), "--format=" + format})
	}
	for _, args := range commands {
		args = append(args, "--seed=7")
		if want := succeedWith(t, old, args...); want == "" || succeed(t, args...) != want {
			t.Errorf("%v writes other bytes than the release's %d", args, len(want))
		}
	}
}

func TestReleaseSeedsGiveTheSameSamplesOfRealNetworks(t *testing.T) {
	releasedBinary(t)
	for _, line := range strings.Split(strings.TrimSpace(textOf(t, corpus.Path(t, "index.tsv"))), "\n")[1:] {
		f := strings.Split(line, "\t")
		name, input := filepath.Base(f[0]), append(strings.Fields(f[1]), corpus.Path(t, f[0]), "--seed=7", "-n=2")
		sameOutcome(t, name+"/global", slices.Concat([]string{"sample", "--supersteps=3"}, input)...)
		sameOutcome(t, name+"/classic", slices.Concat([]string{"sample", "--supersteps=3", "--chain=classic"}, input)...)
		sameOutcome(t, name+"/compare", slices.Concat([]string{"compare", "--supersteps=3"}, input)...)
		edges, err := strconv.Atoi(f[4])
		if check(t, err); edges < 1000 {
			sameOutcome(t, name+"/auto", slices.Concat([]string{"sample"}, input)...)
		}
	}
}
