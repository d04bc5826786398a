//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// mixedCluster starts a coordinator. Its roles may be changed between the starts of processes.
func mixedCluster(t testing.TB, r roles, serveArgs ...string) *cluster {
	c := &cluster{t: t, dir: t.TempDir(), roles: r, serveArgs: serveArgs}
	c.serve()
	return c
}

// gives runs a job on the cluster, and checks its outcome and the coordinator's log.
func (c *cluster) gives(want facts, args ...string) {
	c.t.Helper()
	want.keptBy(c.t, c.outcome(c.t.TempDir(), slices.Concat(args, []string{c.access()})...))
	if c.coordinator.logged("different results") || c.coordinator.logged("a task failed") {
		c.t.Error("the coordinator saw a conflict or a failure")
	}
}

// jobsOfEachKind returns the arguments of jobs whose sizes grow with n.
func jobsOfEachKind(t testing.TB, n int) [][]string {
	return [][]string{
		{"sample", karate(), "--seed=3", fmt.Sprint("-n=", 10*n)},
		// These samples travel in chunks.
		{"sample", randomGraph(t, 300_000), "--seed=3", "--directed", "--chain=classic", "--supersteps=2", fmt.Sprint("-n=", n)},
		{"compare", karate(), "--seed=3", "--stat=triangles,rich-club,modularity", "--groups", karateGroups(t), fmt.Sprint("-n=", 50*n)},
		{"compare", karate(), "--seed=3", "--bipartite", "--exact-p", "--keep-graphs", fmt.Sprint("-n=", 50*n)},
		{"mixing", karate(), "--seed=3", "--length=100", fmt.Sprint("--runs=", 2*n)},
	}
}

func localOutcomes(t testing.TB, program string, jobs [][]string) (outcomes []facts) {
	for _, args := range jobs {
		outcomes = append(outcomes, localOutcome(t, program, args...))
	}
	return outcomes
}

func TestReleaseSharesACluster(t *testing.T) {
	old := releasedBinary(t)
	jobs := jobsOfEachKind(t, 2)
	want := localOutcomes(t, old, jobs)
	for name, r := range map[string]roles{
		"released coordinator": {coordinator: old}, "released worker and client": {worker: old, client: old},
		"released worker": {worker: old}, "released coordinator and worker": {coordinator: old, worker: old},
	} {
		t.Run(name, func(t *testing.T) {
			c := mixedCluster(t, r)
			c.worker()
			for i, args := range jobs {
				c.gives(want[i], args...)
			}
		})
	}

	long := []string{"sample", randomGraph(t, 100_000), "--seed=3", "-n=2", "--supersteps=1000", "--checkpoint-every=100ms"}
	wantLong := localOutcome(t, old, long...)
	for name, coordinator := range map[string]string{"released": old, "new": binary} {
		t.Run("both workers of a "+name+" coordinator", func(t *testing.T) {
			c := mixedCluster(t, roles{coordinator: coordinator, worker: old}, "--lease=30s")
			// Each worker is held on its sample until the other has one too, so both take part.
			c.detach(long...)
			first := c.worker()
			first.awaitLog("checkpoint saved")
			first.signal(syscall.SIGSTOP)
			c.roles.worker = binary
			c.worker().awaitLog("checkpoint saved")
			first.signal(syscall.SIGCONT)
			c.gives(wantLong, long...)
			for i, args := range jobs {
				c.gives(want[i], args...)
			}
		})
	}
}

func TestReleaseSharesCheckpoints(t *testing.T) {
	old := releasedBinary(t)
	graph := randomGraph(t, 100_000)
	for _, chain := range []string{"global", "classic"} {
		args := []string{"sample", graph, "--seed=3", "--chain=" + chain, "--supersteps=1500", "--checkpoint-every=100ms"}
		want := localOutcome(t, old, args...)
		for name, turns := range map[string][2]string{"from the release": {old, binary}, "to the release": {binary, old}} {
			t.Run(chain+"/"+name, func(t *testing.T) {
				c := mixedCluster(t, roles{worker: turns[0]})
				c.detach(args...)
				first := c.worker()
				first.awaitLog("checkpoint saved")
				first.kill()
				c.roles.worker = turns[1]
				c.worker().awaitLog("going on from a checkpoint")
				c.gives(want, args...)
			})
		}
	}
}

func TestReleaseFoldersAreExtended(t *testing.T) {
	old := releasedBinary(t)
	larger := jobsOfEachKind(t, 2)
	for i, args := range jobsOfEachKind(t, 1) {
		t.Run(args[0], func(t *testing.T) {
			// Only the size differs, which is the last argument.
			dir, more := t.TempDir(), append(slices.Clone(args), larger[i][len(args)-1])
			(&cluster{t: t, roles: roles{client: old}}).outcome(dir, args...)
			sameStore(t, old, dir)
			localOutcome(t, old, more...).keptBy(t, (&cluster{t: t}).outcome(dir, more...))
			succeed(t, "store", "check", dir)
		})
	}
}

// sameStore checks that both programs find the same sound records in a store.
func sameStore(t testing.TB, old, dir string) {
	t.Helper()
	args := []string{"store", "check", dir, "--json"}
	valuesOf(t, succeedWith(t, old, args...)).keptBy(t, valuesOf(t, succeed(t, args...)))
}

func TestReleaseClusterIsUpgraded(t *testing.T) {
	old := releasedBinary(t)
	c, jobs := mixedCluster(t, roles{old, old, old}), jobsOfEachKind(t, 1)
	worker := c.worker()
	var want []facts
	for _, args := range jobs {
		want = append(want, c.outcome(t.TempDir(), slices.Concat(args, []string{c.access()})...))
	}
	long := []string{"sample", randomGraph(t, 100_000), "--seed=3", "--supersteps=1500", "--checkpoint-every=100ms"}
	id := c.detach(long...)
	eventually(t, "a checkpoint of the long job", func() bool { return worker.logged("checkpoint saved: job=" + id) })
	worker.kill()
	c.coordinator.kill()
	sameStore(t, old, c.dir)
	// Users hold copies of the access files, which must stay valid.
	copies := map[string]string{"access.json": textOf(t, c.dir, "access.json"), "worker.json": textOf(t, c.dir, "worker.json")}

	c.roles = roles{}
	c.serve()
	for name, text := range copies {
		check(t, os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o600))
	}
	// Without a worker, results can come only from the store.
	for i, args := range jobs {
		c.gives(want[i], args...)
	}
	c.worker().awaitLog("going on from a checkpoint")
	c.gives(localOutcome(t, old, long...), long...)
	more := append(slices.Clone(jobs[0]), "-n=30")
	c.gives(localOutcome(t, old, more...), more...)
}

func TestReleasedProgramsNeverTouchAJobThatIsNew(t *testing.T) {
	old, args := releasedBinary(t), []string{"sample", karate(), "--seed=1", "-n=50", "--chain=curveball"}
	c := mixedCluster(t, roles{worker: old})
	id := c.detach(args...)
	c.worker()
	eventually(t, "the reason to wait", func() bool { return strings.Contains(c.status(id).Waiting, "older release") })
	plain := args[:len(args)-1]
	c.gives(localOutcome(t, old, plain...), plain...)
	if status := c.status(id); status.Completed != 0 || status.State != protocol.Running {
		t.Errorf("beside a released worker the job is %s, with %d samples", status.State, status.Completed)
	}
	c.roles.worker = binary
	c.worker()
	c.gives(localOutcome(t, binary, args...), args...)

	fail(t, 2, "may be of an older release", append(args, mixedCluster(t, roles{coordinator: old}).access())...)
}
