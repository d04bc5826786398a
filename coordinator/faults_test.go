//go:build linux

package coordinator

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"testing/cryptotest"
	"testing/synctest"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/store"
)

const faultsPerSeed = 500

// TestSimulatedFaults runs a real coordinator and store among simulated workers and clients, on a fake clock.
//
// SWITCHYARD_FAULTS=N injects at least N faults, and SWITCHYARD_FAULTS_SEED is the first seed.
// A seed repeats its run, but for what depends on the order of Go's maps.
func TestSimulatedFaults(t *testing.T) {
	if os.Getenv("SWITCHYARD_FAULTS_CHILD") == "" { // the limit on file size holds for a whole process
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.v")
		child.Env, child.SysProcAttr = append(os.Environ(), "SWITCHYARD_FAULTS_CHILD=1"), &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		out, err := child.CombinedOutput()
		if t.Logf("\n%s", out); err != nil {
			t.Fatal(err)
		}
		return
	}
	wanted, _ := strconv.Atoi(os.Getenv("SWITCHYARD_FAULTS"))
	seed, _ := strconv.ParseUint(os.Getenv("SWITCHYARD_FAULTS_SEED"), 10, 64)
	faults, seen := tally{}, tally{}
	for ; faults.total() < cmp.Or(wanted, 3*faultsPerSeed); seed++ {
		cryptotest.SetGlobalRandom(t, seed)
		synctest.Test(t, func(t *testing.T) {
			s := &simulation{
				Rand: rand.New(rand.NewPCG(seed, 0)), seed: seed, dir: t.TempDir(),
				faults: faults, seen: seen, calmAt: faults.total() + faultsPerSeed, queue: map[string][]protocol.Task{},
			}
			if s.run(); s.failure != nil {
				t.Fatalf("SWITCHYARD_FAULTS_SEED=%d: %v\nafter:\n%s", seed, s.failure, strings.Join(s.trace[max(0, len(s.trace)-60):], "\n"))
			}
		})
	}
	t.Logf("%d faults, up to seed %d:%v\nalong the way:%v", faults.total(), seed-1, faults, seen)
	for _, rare := range []string{"write failed", "commit's reply lost", "coordinator killed before a reply", "stale commit", "checkpoint resumed", "job removed"} {
		if wanted == 0 && faults[rare]+seen[rare] == 0 {
			t.Errorf("the run never had this: %s", rare)
		}
	}
}

type tally map[string]int

func (t tally) total() (n int) {
	for _, count := range t {
		n += count
	}
	return n
}

func (t tally) String() (text string) {
	for _, kind := range slices.Sorted(maps.Keys(t)) {
		text += fmt.Sprintf("\n%9d %s", t[kind], kind)
	}
	return text
}

// A simulation is one seed's cluster. Only one of its parts runs at a time.
type simulation struct {
	*rand.Rand
	network
	seed         uint64
	faults, seen tally
	calmAt       int // the total of faults at which they stop
	calm         bool
	unchecked    bool // there has been a fault, or the coordinator has acted
	failure      error
	trace        []string

	dir     string
	c       *Coordinator  // nil while it is down
	stall   chan struct{} // holds up the store's writer until it is closed
	full    bool
	queue   map[string][]protocol.Task // by job
	jobs    []*ledger
	workers []*simWorker
}

func (s *simulation) note(format string, args ...any) {
	s.trace = append(s.trace, time.Now().Format("15:04:05.000 ")+fmt.Sprintf(format, args...))
}

func (s *simulation) fail(err error) { s.failure = cmp.Or(s.failure, err) }

func (s *simulation) fault(kind string) {
	s.faults[kind]++
	s.unchecked = true
	s.note("FAULT: %s", kind)
}

// upTo returns a random time.
func (s *simulation) upTo(most time.Duration) time.Duration {
	return time.Duration(s.Int64N(int64(most)))
}

func (s *simulation) run() {
	defer s.shutDown()
	s.jobs = newLedgers(s.seed)
	s.startCoordinator()
	for range 2 + s.IntN(3) {
		s.workers = append(s.workers, s.newWorker())
	}
	clients := &process{}
	for _, job := range s.jobs {
		s.spawn(clients, func(t *thread) { t.manage(job) })
		s.spawn(clients, func(t *thread) { t.read(job) })
	}
	s.every(lease/heartbeatsPerLease, func(c *Coordinator) {
		s.unchecked = true
		go c.tend()
	})
	s.every(time.Second, s.audit)
	s.after(lease, s.disturb)
	s.runUntil(func() bool { return s.faults.total() >= s.calmAt })

	s.note("the faults stop")
	s.calm, clients.dead = true, true
	drained := time.Now().Add(2 * longestDelay)
	s.runUntil(func() bool { return time.Now().After(drained) })
	// Submitting rebuilds a job's schedule, and would hide a running job that is stuck.
	for _, job := range s.jobs {
		if job.stored.State != protocol.Running {
			s.spawn(&process{}, func(t *thread) { t.submit(job, max(1, job.stored.Samples)) })
		}
	}
	deadline := time.Now().Add(time.Hour)
	s.runUntil(func() bool {
		i := slices.IndexFunc(s.jobs, func(job *ledger) bool { return job.stored.State != protocol.Done })
		if i >= 0 && time.Now().After(deadline) {
			job := s.jobs[i]
			s.fail(fmt.Errorf("an hour after the last fault, %s is %q with %v of %d samples", job.Name, job.stored.State, job.done, job.stored.Samples))
		}
		return i < 0
	})
}

func (s *simulation) runUntil(over func() bool) {
	for s.failure == nil && !over() {
		s.step()
		if s.unchecked && s.c != nil {
			s.c.mu.Lock()
			s.publish(s.c.schedule.offer(time.Now()))
			s.c.mu.Unlock()
			s.unchecked = false
			s.seen["checks"]++
			s.fail(s.check())
		}
	}
}

func (s *simulation) shutDown() {
	for _, stop := range s.threads {
		stop()
	}
	s.limitFiles(noLimit)
	s.stopCoordinator()
	time.Sleep(time.Minute) // for the requests that wait
	if report, err := store.Check(s.dir); err != nil || len(report.Damaged) > 0 {
		s.fail(errors.Join(err, fmt.Errorf("the store is damaged: %v", report.Damaged)))
	}
}

// every runs one of the coordinator's timers.
func (s *simulation) every(period time.Duration, act func(*Coordinator)) {
	s.after(period, func() {
		if s.c != nil {
			act(s.c)
		}
		s.every(period, act)
	})
}

func (s *simulation) publish(tasks []protocol.Task) {
	slices.SortFunc(tasks, func(a, b protocol.Task) int { return cmp.Or(cmp.Compare(a.Job, b.Job), cmp.Compare(a.First, b.First)) })
	for _, task := range tasks {
		s.transmit("task", func() { s.queue[task.Job] = append(s.queue[task.Job], task) })
	}
}

// audit mends the queue by the rule of Coordinator.refill.
func (s *simulation) audit(c *Coordinator) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, job := range s.jobs {
		if waiting := c.schedule.waiting(job.ID, time.Now().Add(-latency)); len(s.queue[job.ID]) < len(waiting) {
			s.publish(waiting)
		}
	}
}

// disturb injects the faults that are not those of one message.
func (s *simulation) disturb() {
	if s.calm {
		return
	}
	s.after(s.upTo(6*time.Second), s.disturb)
	i := s.IntN(len(s.workers))
	switch w, dice := s.workers[i], s.IntN(16); {
	case dice < 1:
		s.fault("worker killed")
		w.dead, s.workers[i] = true, s.newWorker()
	case dice < 2:
		s.fault("worker terminated")
		w.stopping, s.workers[i] = true, s.newWorker()
	case dice >= 14: // it goes on, and its results still arrive, since they have their own connection
		s.fault("worker's heartbeats cut off")
		w.mutedUntil = time.Now().Add(lease + s.upTo(lease))
	case dice < 3:
		s.fault("worker suspended")
		w.wakes = time.Now().Add(s.upTo(2 * lease))
	case dice < 4:
		s.fault("queue lost")
		clear(s.queue)
	case s.c == nil:
	case dice < 5 && s.stall != nil:
		s.fault("coordinator killed with writes queued")
		s.restart()
	case dice < 5:
		s.fault("coordinator killed")
		s.restart()
	case dice < 8 && !s.full:
		s.fillDisk()
	case dice < 12 && s.stall == nil:
		s.stallDisk()
	}
}

// stallDisk lets writes queue up, to be committed as one group or lost with the coordinator.
func (s *simulation) stallDisk() {
	s.fault("disk stalled")
	stall := make(chan struct{})
	s.stall = stall
	s.c.store.Write(0, func(*store.Tx) error { return nil }, func(error) { <-stall })
	s.after(s.upTo(8*time.Second), func() {
		if s.stall == stall {
			s.endStall()
		}
	})
}

func (s *simulation) endStall() {
	if s.stall != nil {
		s.note("the disk goes on")
		close(s.stall)
		s.stall, s.unchecked = nil, true
	}
}

// fillDisk makes the kernel refuse every write or, for some seeds, those beyond a point, which tears transactions.
func (s *simulation) fillDisk() {
	info, err := os.Stat(filepath.Join(s.dir, store.FileName))
	if s.fail(err); err != nil {
		return
	}
	var limit uint64
	if s.seed%3 == 2 { // which pages bbolt uses depends on the order of a map
		limit = uint64(s.Float64() * float64(info.Size()))
	}
	s.note("the disk is full")
	s.full = true
	s.limitFiles(limit)
	s.after(s.upTo(3*time.Second), func() {
		s.note("the disk has room")
		s.full = false
		s.limitFiles(noLimit)
	})
}

const noLimit = 1 << 40

func (s *simulation) limitFiles(bytes uint64) (old uint64) {
	var limit syscall.Rlimit
	s.fail(syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	old, limit.Cur = limit.Cur, min(bytes, limit.Max)
	s.fail(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	return old
}

// restart leaves the file as kill -9 would: without the queued writes, and without what closing writes.
func (s *simulation) restart() {
	path := filepath.Join(s.dir, store.FileName)
	image, err := os.ReadFile(path)
	s.stopCoordinator()
	limit := s.limitFiles(noLimit)
	s.fail(errors.Join(err, os.WriteFile(path, image, 0o666)))
	s.limitFiles(limit)
	pause := time.Second
	if s.IntN(8) == 0 {
		pause = 2 * lease
	}
	s.after(s.upTo(pause), s.startCoordinator)
}

func (s *simulation) stopCoordinator() {
	if c := s.c; c != nil {
		s.c = nil
		s.endStall()
		synctest.Wait()
		s.fail(c.store.Close())
	}
}

func (s *simulation) startCoordinator() {
	st, err := store.Open(s.dir, store.Options{Temporary: s.seed%2 == 0, Reserve: true}) // a temporary one is quicker
	if err == nil {
		// Without a connection its subscriptions fail, and the simulation calls the handlers.
		if s.c, err = New(&wire.Conn{Log: hclog.NewNullLogger()}, st, Config{Lease: lease, TaskTime: 2 * lease}); s.c == nil {
			s.fail(st.Close())
		}
	}
	switch {
	case s.c != nil:
		s.note("the coordinator starts, in epoch %d", st.Epoch())
		s.unchecked = true
	case s.full:
		s.seen["start refused on a full disk"]++
		s.after(time.Second, s.startCoordinator)
	default:
		s.fail(err)
	}
}
