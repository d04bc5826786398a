package coordinator

import (
	"container/heap"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/switchyard-graphs/switchyard/protocol"
)

// What the coordinator, which is modelled as one core, spends on a message and on
// each task in it. A task that is pulled alone and committed costs the 0.45 ms
// that BenchmarkOneSampleTasks measured with 1,000 workers.
const (
	claimCost, claimedCost  = 200 * time.Microsecond, 50 * time.Microsecond
	commitCost              = 200 * time.Microsecond
	heartbeatCost, heldCost = 100 * time.Microsecond, 3 * time.Microsecond
)

type appointment struct {
	at time.Duration
	do func()
}

type agenda []appointment

func (a *agenda) Len() int           { return len(*a) }
func (a *agenda) Less(i, j int) bool { return (*a)[i].at < (*a)[j].at }
func (a *agenda) Swap(i, j int)      { (*a)[i], (*a)[j] = (*a)[j], (*a)[i] }
func (a *agenda) Push(e any)         { *a = append(*a, e.(appointment)) }
func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}

// A site is a schedule and workers that take time, on a simulated clock.
type site struct {
	*schedule
	agenda        agenda
	clock, freeAt time.Duration // the second is when the coordinator has answered all that it was sent
	random        *rand.Rand
	queue         []protocol.Task
	computed      time.Duration // by all threads
	tasks         int
	mostRecords   int // tasks and ranges in the schedule
}

type node struct {
	protocol.WorkerInfo
	sampleTime time.Duration
	idle       int
	held       map[uint64]protocol.Held
	advice     protocol.Advice
	pulling    bool
}

func (s *site) now() time.Time { return time.Unix(1e9, 0).Add(s.clock) }

func (s *site) after(d time.Duration, do func()) { heap.Push(&s.agenda, appointment{s.clock + d, do}) }

// send queues a message behind all the others.
func (s *site) send(cost time.Duration, handle func()) {
	s.freeAt = max(s.freeAt, s.clock) + cost
	s.after(s.freeAt-s.clock, func() {
		handle()
		s.queue = append(s.queue, s.offer(s.now())...)
		j := s.jobs["a"]
		s.mostRecords = max(s.mostRecords, len(j.offered)+len(j.leased)+len(j.done)+len(j.free)+len(j.taken))
	})
}

// beat lists the worker's tasks only in its cost, since no lease runs out here.
func (s *site) beat(n *node) {
	s.send(heartbeatCost+heldCost*time.Duration(len(n.held)), func() {
		orders := s.heartbeat(protocol.Report{WorkerInfo: n.WorkerInfo}, s.now())
		n.advice = orders.Next
		s.pull(n)
		s.after(orders.Interval, func() { s.beat(n) })
	})
}

func (s *site) pull(n *node) {
	if n.pulling || n.idle == 0 || n.advice.Job == "" {
		return
	}
	n.pulling = true
	count := min(n.idle, int(n.advice.Share), n.advice.Tasks, len(s.queue))
	if count == 0 {
		s.after(100*time.Millisecond, func() { n.pulling = false; s.pull(n) })
		return
	}
	pulled := s.queue[:count]
	s.queue, n.idle = s.queue[count:], n.idle-count
	s.send(claimCost+claimedCost*time.Duration(count), func() {
		for _, task := range pulled {
			held := protocol.Held{Task: task, Threads: 1}
			held.Range = s.claim(n.ID, held, s.now())
			n.held[held.Attempt] = held
			s.tasks++
			s.compute(n, held.Task, held.Range, s.hold("a"))
		}
		n.advice, n.pulling = s.advise(n.ID), false
		s.pull(n)
	})
}

// compute runs the samples of one commit, and then the rest.
func (s *site) compute(n *node, task protocol.Task, rest protocol.Range, hold time.Duration) {
	part := protocol.Range{First: rest.First, End: min(rest.End, rest.First+1+int64(hold/n.sampleTime))}
	took := time.Duration(float64(n.sampleTime) * float64(part.Len()) * (0.95 + 0.1*s.random.Float64()))
	s.after(took, func() {
		s.computed += took
		if rest.First = part.End; rest.Len() > 0 {
			s.compute(n, task, rest, hold)
		} else {
			n.idle++
			delete(n.held, task.Attempt)
			s.pull(n)
		}
		s.send(commitCost, func() { s.committed(protocol.CommitRequest{Task: task, Seconds: took.Seconds()}, part) })
	})
}

// simulate runs a job of 0.1 s samples that would take so long if every thread
// were always busy, on workers of 64 threads whose speeds differ by up to a tenth.
// It gives up at a deadline.
func simulate(workers int, taskTime, ideal, deadline time.Duration) (s *site, busy float64) {
	const threads, sampleTime = 64, 100 * time.Millisecond
	s = &site{schedule: newSchedule(1, lease, taskTime), random: rand.New(rand.NewPCG(1, 2))}
	s.start(running("a", int64(workers)*threads*int64(ideal/sampleTime)), nil)
	for i := range workers {
		n := &node{WorkerInfo: protocol.WorkerInfo{ID: fmt.Sprint(i), Threads: threads, Memory: 1 << 30}, idle: threads, held: map[uint64]protocol.Held{}}
		n.sampleTime = time.Duration(float64(sampleTime) * (0.95 + 0.1*s.random.Float64()))
		s.beat(n)
	}
	for !s.complete("a") && s.clock < deadline {
		next := heap.Pop(&s.agenda).(appointment)
		s.clock = next.at
		next.do()
	}
	return s, s.computed.Seconds() / s.clock.Seconds() / float64(workers*threads)
}

func TestAThousandWorkersStayBusy(t *testing.T) {
	t.Parallel()
	const workers, threads = 1000, 64_000
	s, busy := simulate(workers, 0, 10*time.Minute, 11*time.Minute)
	t.Logf("%.1f%% busy from the first heartbeat to the last commit, %d tasks in %v, at most %d records", 100*busy, s.tasks, s.clock, s.mostRecords)
	if !s.complete("a") || busy < 0.95 || s.mostRecords > 3*threads {
		t.Error("the workers waited, or the schedule grew with the job")
	}
	_, busy = simulate(workers, time.Second, 10*time.Minute, time.Minute)
	if t.Logf("%.1f%% busy with tasks of a second", 100*busy); busy > 0.2 {
		t.Error("the model does not saturate, so it shows nothing")
	}
}

func TestASmallJobOnALargeClusterEndsSoon(t *testing.T) {
	t.Parallel()
	s, _ := simulate(1000, 0, time.Second, 20*time.Second)
	if t.Logf("%d tasks in %v", s.tasks, s.clock); !s.complete("a") {
		t.Error("a second of work for each thread took over 20 s")
	}
}

func TestTaskTimeFollowsTheCluster(t *testing.T) {
	for _, c := range []struct {
		threads              int
		given, longest, hold time.Duration
	}{
		{2, 0, time.Second, 2 * time.Second},
		{64_000, 0, 64 * time.Second, 128 * time.Second},
		{64_000, 5 * time.Second, 5 * time.Second, 10 * time.Second},
	} {
		s := newSchedule(1, lease, c.given)
		s.start(running("a", 1e12), nil)
		s.threads, s.jobs["a"].cost = c.threads, 0.125
		tasks, samples := s.offer(time.Unix(1e9, 0)), int64(0)
		for _, task := range tasks {
			samples += task.Len()
		}
		if mean := 0.125 * float64(samples) / float64(len(tasks)) / c.longest.Seconds(); mean < 0.99 || mean > 1.01 || s.hold("a") != c.hold {
			t.Errorf("%+v: tasks take %.2f times as long, and are held for %v", c, mean, s.hold("a"))
		}
	}
}

func TestALargeClusterIsWokenSeldom(t *testing.T) {
	for workers, want := range map[int]int{2: 100, 1000: 5} {
		w, wakes := newWorld(), 0
		for i := range workers {
			w.beat(fmt.Sprint(i))
		}
		for range 100 {
			w.now, w.news = w.now.Add(100*time.Millisecond), true
			if w.wake(w.now) {
				wakes++
			}
		}
		if wakes != want || w.news != (want < 100) {
			t.Errorf("%d workers were woken %d times, and news is kept: %v", workers, wakes, w.news)
		}
	}
}
