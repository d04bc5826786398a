//go:build unix

package e2e

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// roles names the binary that plays each part. The default is the one built from this tree.
type roles struct{ coordinator, worker, client string }

type cluster struct {
	t           testing.TB
	dir         string
	roles       roles
	serveArgs   []string
	env         []string
	inside      []string // the command that enters the coordinator's network namespace, if any
	coordinator *process
}

func newCluster(t testing.TB, serveArgs ...string) *cluster {
	c := &cluster{t: t, dir: t.TempDir(), serveArgs: serveArgs}
	c.serve()
	return c
}

func (c *cluster) start(args ...string) *process {
	program := c.roles.client
	switch args[0] {
	case "serve":
		program = c.roles.coordinator
	case "worker":
		program = c.roles.worker
	}
	all := append(append(append([]string{}, c.inside...), cmp.Or(program, binary)), args...)
	cmd := exec.Command(all[0], all[1:]...)
	cmd.Env = append(os.Environ(), c.env...)
	return launch(c.t, cmd)
}

func (c *cluster) serve() {
	c.coordinator = c.start(append([]string{"serve", "--dir", c.dir, "--lease=1500ms"}, c.serveArgs...)...)
	c.coordinator.awaitLog("the coordinator is ready")
}

func (c *cluster) access() string { return "--access=" + filepath.Join(c.dir, "access.json") }

func (c *cluster) workerArgs(args ...string) []string {
	return append([]string{"worker", "--access", filepath.Join(c.dir, "worker.json"), "--threads=1", "--log-level=debug"}, args...)
}

func (c *cluster) worker(args ...string) *process { return c.start(c.workerArgs(args...)...) }

func (c *cluster) submit(j job, dir string) *process {
	return c.start(j.with(c.access(), "-o", dir, "--checkpoint-every=100ms")...)
}

func (c *cluster) detach(args ...string) (id string) {
	return strings.TrimSpace(c.start(append(args, c.access(), "--detach")...).exits(0))
}

func (c *cluster) status(id string) (status protocol.Status) {
	check(c.t, json.Unmarshal([]byte(c.start("status", id, c.access(), "--json").exits(0)), &status))
	return status
}

// finish waits for a client, and checks its output and the coordinator's log.
func (c *cluster) finish(client *process, j job, dir string) {
	c.t.Helper()
	client.exits(0)
	j.verify(c.t, dir)
	c.checkLog()
}

func (c *cluster) checkLog() {
	c.t.Helper()
	if c.coordinator.logged("different results") || c.coordinator.logged("a task failed") {
		c.t.Error("the coordinator saw a conflict or a failure")
	}
}

func TestALongChainMovesBetweenWorkers(t *testing.T) {
	t.Parallel()
	j, dir, c := newJob(t, randomGraph(t, 100_000), 1, 2500), t.TempDir(), newCluster(t)
	client, killed := c.submit(j, dir), c.worker()
	killed.awaitLog("checkpoint saved")
	killed.kill()

	// Slurm sends SIGTERM twice, which must not cut the last checkpoint short.
	terminated := c.worker()
	terminated.awaitLog("going on from a checkpoint")
	terminated.signal(syscall.SIGTERM)
	terminated.signal(syscall.SIGTERM)
	terminated.exits(143)
	terminated.awaitLog("checkpoint saved")

	suspended := c.worker()
	suspended.awaitLog("going on from a checkpoint")
	suspended.signal(syscall.SIGSTOP)
	last := c.worker()
	last.awaitLog("going on from a checkpoint")
	suspended.signal(syscall.SIGCONT)
	suspended.awaitLog("abandoned a task")
	c.finish(client, j, dir)
}

func TestWorkersKeepTheirWorkThroughARestart(t *testing.T) {
	t.Parallel()
	j, dir, c := newJob(t, randomGraph(t, 100_000), 1, 2500), t.TempDir(), newCluster(t, "--lease=6s")
	busy, client := c.worker(), c.submit(j, dir)
	busy.awaitLog("checkpoint saved")
	spare := c.worker()
	c.coordinator.kill()
	c.serve()
	c.finish(client, j, dir)
	if busy.logged("abandoned") || busy.logged("going on from") || spare.logged("checkpoint") {
		t.Error("the chain did not stay with its worker")
	}
}

func TestTheCoordinatorsDiskFillsAndIsFreed(t *testing.T) {
	disk := smallDisk(t, 64)
	j, dir, c := newJob(t, randomGraph(t, 20_000), 100, 20), t.TempDir(), &cluster{t: t, dir: filepath.Join(disk, "cluster")}
	c.serve()
	id := c.detach(j.args...)
	free := fill(t, disk, 300<<10)
	c.worker()
	eventually(t, "the status to name the cause", func() bool { return strings.Contains(c.status(id).Waiting, "no space left on device") })
	free()
	c.finish(c.submit(j, dir), j, dir)
}

func TestAPartitionHeals(t *testing.T) {
	t.Parallel()
	need(t, "ip")
	ip := func(command string) { launch(t, exec.Command("ip", strings.Fields(command)...)).exits(0) }
	here, there := fmt.Sprint("switchyard-a", os.Getpid()), fmt.Sprint("switchyard-b", os.Getpid())
	for _, name := range []string{here, there} {
		if out, err := exec.Command("ip", "netns", "add", name).CombinedOutput(); err != nil {
			t.Skipf("cannot make a network namespace, which needs root: %s", out)
		}
		t.Cleanup(func() { check(t, exec.Command("ip", "netns", "delete", name).Run()) })
	}
	ip("link add wire netns " + here + " type veth peer name wire netns " + there)
	for i, name := range []string{here, there} {
		ip(fmt.Sprintf("-n %s address add 192.0.2.%d/24 dev wire", name, i+1))
		ip("-n " + name + " link set wire up")
		ip("-n " + name + " link set lo up")
	}
	j, dir := newJob(t, randomGraph(t, 100_000), 3, 400), t.TempDir()
	c := &cluster{t: t, dir: t.TempDir(), inside: []string{"ip", "netns", "exec", here}, serveArgs: []string{"--listen=:0"}}
	c.serve()
	remote := (&cluster{t: t, dir: c.dir, inside: []string{"ip", "netns", "exec", there}}).worker()
	id, client := c.detach(j.args...), c.submit(j, dir)
	eventually(t, "the worker to start", func() bool { return c.status(id).Workers == 1 && remote.running() })
	ip("-n " + there + " link set wire down")
	eventually(t, "the lease to run out", func() bool { return c.status(id).Waiting == "no worker is connected" })
	ip("-n " + there + " link set wire up")
	c.finish(client, j, dir)
}

func TestManagingJobs(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	small, large := []string{"sample", karate(), "--seed=3", "-n=20"}, []string{"sample", randomGraph(t, 100_000), "-n=100000", "--supersteps=20"}
	smallID, largeID := c.detach(small...), c.detach(large...)
	if got := c.status(smallID[:6]).Waiting; got != "no worker is connected" {
		t.Errorf("waiting because %q", got)
	}
	c.worker("--memory=3M")
	if got, want := succeed(t, "export", smallID, c.access()), succeed(t, small...); got != want {
		t.Error("the export differs from a local run")
	}
	if got := c.status(largeID).Waiting; !strings.Contains(got, "no worker has the memory") {
		t.Errorf("waiting because %q", got)
	}
	if got := succeed(t, "export", smallID, "--dir", c.dir, "--range=7", "--format=pajek"); !strings.HasPrefix(got, "*Vertices 34") {
		t.Errorf("exported %.40q", got)
	}
	fail(t, 2, "has only samples 0 to 19", "export", smallID, c.access(), "--range=5-20")

	// A later job gets its turn on a worker that an endless one keeps busy.
	c.worker()
	eventually(t, "the large job to start", func() bool { return c.status(largeID).Completed > 0 })
	succeed(t, "sample", large[1], "-n=3", "--supersteps=20", c.access(), "-o", t.TempDir())

	client := start(t, "export", largeID, c.access(), "--range=99999")
	succeed(t, "cancel", largeID, c.access())
	client.exits(1)
	client.awaitLog("was cancelled")
	succeed(t, "remove", largeID, c.access())
	if jobs := succeed(t, "jobs", c.access()); strings.Contains(jobs, largeID) || !strings.Contains(jobs, smallID) {
		t.Errorf("the jobs are\n%s", jobs)
	}
	fail(t, 2, "there is no job", "status", largeID, c.access())
	fail(t, 1, "another switchyard process is using it", "serve", "--dir", c.dir)
}

func TestAWorkerEndsByItself(t *testing.T) {
	t.Parallel()
	c := &cluster{t: t, dir: t.TempDir()}
	early := c.worker("--idle-timeout=2s")
	early.awaitLog("waiting for the access file")
	c.serve()
	early.exits(0)
	early.awaitLog("no task has come")

	id := c.detach("sample", karate(), "--supersteps=1000000000")
	c.env = []string{fmt.Sprint("SLURM_JOB_END_TIME=", time.Now().Unix()+3), "SLURM_MEM_PER_NODE=1000"}
	timed := c.worker()
	timed.exits(0)
	timed.awaitLog("checkpoint saved")
	timed.awaitLog("900 MiB")
	if status := c.status(id); status.Workers != 0 || status.State != protocol.Running {
		t.Errorf("the task was not handed back: %+v", status)
	}
}
