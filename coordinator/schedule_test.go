package coordinator

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/switchyard-graphs/switchyard/protocol"
)

const lease = 30 * time.Second

func running(id string, samples int64) protocol.Job {
	return protocol.Job{ID: id, Samples: samples, State: protocol.Running, Spec: protocol.Spec{Graph: protocol.GraphInfo{Nodes: 10, Edges: 10}}}
}

// A world is a schedule with a store, a lossy queue and workers that may be stale.
type world struct {
	*schedule
	now    time.Time
	epoch  uint32
	stored rangeSet
	queue  []protocol.Task
	held   map[string][]protocol.Held
}

func newWorld(jobs ...protocol.Job) *world {
	w := &world{schedule: newSchedule(1, lease, time.Second), epoch: 1, now: time.Unix(1e9, 0), held: map[string][]protocol.Held{}}
	for _, job := range jobs {
		w.start(job, nil)
	}
	return w
}

func (w *world) beat(worker string) protocol.Orders {
	orders := w.heartbeat(protocol.Report{WorkerInfo: protocol.WorkerInfo{ID: worker, Threads: 2, Memory: 1 << 30}, Tasks: w.held[worker]}, w.now)
	w.held[worker] = slices.DeleteFunc(w.held[worker], func(h protocol.Held) bool { return slices.Contains(orders.Lost, h.Attempt) })
	return orders
}

// pull claims the first task of a job in the queue.
func (w *world) pull(worker, job string) (held protocol.Held) {
	w.queue = append(w.queue, w.offer(w.now)...)
	if i := slices.IndexFunc(w.queue, func(t protocol.Task) bool { return t.Job == job }); i >= 0 {
		held = protocol.Held{Task: w.queue[i], Threads: 1}
		w.queue = slices.Delete(w.queue, i, i+1)
		if held.Range = w.claim(worker, held, w.now); held.Len() > 0 {
			w.held[worker] = append(w.held[worker], held)
		}
	}
	return held
}

// commit delivers the next n samples of a worker's oldest task.
func (w *world) commit(worker string, n int64) {
	if len(w.held[worker]) == 0 {
		return
	}
	held := w.held[worker][0]
	missing := w.stored.missing(held.Range)
	if len(missing) > 0 {
		r := protocol.Range{First: missing[0].First, End: min(missing[0].End, missing[0].First+n)}
		w.stored.add(r)
		w.committed(protocol.CommitRequest{Task: held.Task, Seconds: 0.1 * float64(r.Len())}, r)
	}
	if len(w.stored.missing(held.Range)) == 0 {
		w.committed(protocol.CommitRequest{Task: held.Task}, held.Range)
		w.held[worker] = w.held[worker][1:]
	}
}

func (w *world) checkInvariants(t *rapid.T) {
	j, busy := w.jobs["a"], 0
	for sample := range j.Samples {
		r, tasks := protocol.Range{First: sample, End: sample + 1}, 0
		for _, set := range []map[uint64]*task{j.offered, j.leased} {
			for _, task := range set {
				if overlap(task.Range, r) {
					tasks++
				}
			}
		}
		done, free := len(j.done.missing(r)) == 0, len(j.free.missing(r)) == 0
		if j.taken.meets(r) != slices.ContainsFunc(slices.Collect(maps.Values(j.leased)), func(l *task) bool { return overlap(l.Range, r) }) {
			t.Fatalf("sample %d is wrongly listed in %v", sample, j.taken)
		}
		if done != (len(w.stored.missing(r)) == 0) || tasks > 1 || (free && (done || tasks > 0)) || (!free && !done && tasks == 0) {
			t.Fatalf("sample %d: done %v, free %v, in %d tasks", sample, done, free, tasks)
		}
	}
	holders := map[string]bool{}
	for _, task := range j.leased {
		busy, holders[task.worker] = busy+task.threads, true
	}
	if status := w.status(j, w.now); status.Workers != len(holders) || status.Completed != w.stored.len() {
		t.Fatalf("the status has drifted: %+v", status)
	}
	if busy != j.busy || busy != w.busy || w.threads != 2*len(w.workers) {
		t.Fatalf("the counts of threads have drifted: %d leased, %+v", busy, w.schedule)
	}
}

func TestNoScheduleOfFaultsLosesASample(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		_ = flag.Set("rapid.seed", "1")
		_ = flag.Set("rapid.nofailfile", "true")
		_ = flag.Set("rapid.steps", "150")
	}
	rapid.Check(t, func(t *rapid.T) {
		job := running("a", rapid.Int64Range(1, 200).Draw(t, "samples"))
		w := newWorld(job)
		worker := func() string { return rapid.SampledFrom([]string{"x", "y", "z"}).Draw(t, "worker") }
		t.Repeat(map[string]func(*rapid.T){
			"":          w.checkInvariants,
			"pull":      func(*rapid.T) { w.pull(worker(), "a") },
			"commit":    func(t *rapid.T) { w.commit(worker(), rapid.Int64Range(1, 10).Draw(t, "n")) },
			"heartbeat": func(*rapid.T) { w.beat(worker()) },
			"kill":      func(*rapid.T) { delete(w.held, worker()) },
			"wait":      func(*rapid.T) { w.now = w.now.Add(lease * 2 / 3); w.expire(w.now) },
			"wipe":      func(*rapid.T) { w.queue = nil },
			"audit":     func(*rapid.T) { w.queue = append(w.queue, w.sortedWaiting()...) },
			"extend":    func(*rapid.T) { job.Samples += 3; w.start(job, slices.Clone(w.stored)) },
			"restart": func(*rapid.T) {
				w.epoch++
				w.schedule = newSchedule(w.epoch, lease, time.Second)
				w.start(job, slices.Clone(w.stored))
			},
		})
		w.now = w.now.Add(2 * lease)
		w.expire(w.now)
		w.queue = w.sortedWaiting()
		for steps := 0; !w.complete("a"); steps++ {
			if steps > 5000 {
				t.Fatalf("the job never ends: %+v", w.jobs["a"])
			}
			w.pull("last", "a")
			w.commit("last", 1000)
		}
	})
}

func (w *world) sortedWaiting() []protocol.Task {
	return slices.SortedFunc(slices.Values(w.waiting("a", w.now.Add(1))), func(a, b protocol.Task) int { return int(a.First - b.First) })
}

func TestAStaleWorkerLosesItsTask(t *testing.T) {
	w := newWorld(running("a", 1))
	stale := w.pull("x", "a")
	w.now = w.now.Add(lease + 1)
	w.expire(w.now)
	if fresh := w.pull("y", "a"); fresh.Range != stale.Range || fresh.Attempt <= stale.Attempt {
		t.Fatalf("the second attempt is %+v", fresh)
	}
	if _, task := w.leasedTask(stale.Task); task != nil || !slices.Equal(w.beat("x").Lost, []uint64{stale.Attempt}) || w.beat("y").Lost != nil {
		t.Error("the wrong worker holds the task")
	}
}

func TestOnlyErrorsCountAsFailures(t *testing.T) {
	w := newWorld(running("a", 1))
	for range 10 {
		w.pull("x", "a")
		w.now = w.now.Add(2 * lease)
		w.expire(w.now)
		if w.release(protocol.ReleaseRequest{Task: w.pull("x", "a").Task}) {
			t.Fatal("pre-emption failed the job")
		}
	}
	for try := 1; try <= maxFailures; try++ {
		if w.release(protocol.ReleaseRequest{Task: w.pull("x", "a").Task, Error: "boom"}) != (try == maxFailures) {
			t.Fatalf("the wrong outcome at failure %d", try)
		}
	}
}

func TestJobsShareTheWorkersFairly(t *testing.T) {
	huge := running("huge", 1000)
	huge.Spec.Graph.Edges = 1 << 30
	w := newWorld(running("a", 1e6), running("b", 100), running("c", 100), huge)
	for i := range 30 {
		worker := fmt.Sprint(i)
		w.pull(worker, w.beat(worker).Next.Job)
	}
	for id, want := range map[string]int{"a": 10, "b": 10, "c": 10, "huge": 0} {
		if got := w.jobs[id].busy; got != want {
			t.Errorf("job %s has %d threads, want %d", id, got, want)
		}
	}
}

func TestTasksGrowToTheirTime(t *testing.T) {
	w, tasks := newWorld(running("a", 1000)), 0
	for ; !w.complete("a"); tasks++ {
		if held := w.pull("x", "a"); held.Len() > 10 {
			t.Fatalf("a task of %d samples at 0.1 s each", held.Len())
		}
		w.commit("x", 1000)
	}
	if tasks > 125 {
		t.Errorf("%d tasks", tasks)
	}
}

func TestAJobWaitsForAWorkerThatIsNewEnough(t *testing.T) {
	novel := running("novel", 10)
	novel.Spec.Stream = 2
	w := newWorld(novel)
	if advice, why := w.beat("old").Next, w.status(w.jobs["novel"], w.now).Waiting; advice.Job != "" || !strings.Contains(why, "older release") {
		t.Errorf("an old worker is sent to %q, and the job waits because %q", advice.Job, why)
	}
	w.start(running("plain", 10), nil)
	w.pull("old", w.beat("old").Next.Job)
	recent := protocol.Report{WorkerInfo: protocol.WorkerInfo{ID: "new", Threads: 2, Memory: 1 << 30, Stream: 2}}
	if got := w.heartbeat(recent, w.now).Next.Job; got != "novel" || w.jobs["plain"].busy != 1 || w.status(w.jobs["novel"], w.now).Waiting != "" {
		t.Errorf("a new worker is sent to %q", got)
	}
}
