//go:build unix

package e2e

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/worker"
)

// workersInProcess starts workers that have connections of their own.
func (c *cluster) workersInProcess(n, threads int) {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	for range n {
		conn, err := c.file("worker.json").Dial(hclog.NewNullLogger())
		check(c.t, err)
		running.Go(func() {
			defer conn.Close()
			if err := worker.Run(ctx, conn, worker.Config{Threads: threads, Memory: 1 << 30}); err != nil {
				c.t.Error(err)
			}
		})
	}
	c.t.Cleanup(func() { stop(); running.Wait() })
}

// await returns the most anonymous memory, in MiB, that each process had while a job ran.
// Pages of the store's file are the kernel's to reclaim, and are left out.
func (c *cluster) await(id string, processes ...*process) []float64 {
	conn, err := c.file("access.json").Dial(hclog.NewNullLogger())
	check(c.t, err)
	defer conn.Close()
	peaks := make([]float64, len(processes))
	for ; ; time.Sleep(20 * time.Millisecond) {
		for i, p := range processes {
			peaks[i] = max(peaks[i], p.anonymousMiB())
		}
		status, _, err := protocol.GetStatus.Call(context.Background(), conn, id, nil)
		if check(c.t, err); status.State == protocol.Done {
			return peaks
		} else if status.State != protocol.Running {
			c.t.Fatalf("%+v", status)
		}
	}
}

var anonymous = regexp.MustCompile(`RssAnon:\s+(\d+)`)

func (p *process) anonymousMiB() float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid))
	if m := anonymous.FindSubmatch(status); m != nil {
		kilobytes, _ := strconv.ParseFloat(string(m[1]), 64)
		return kilobytes / 1024
	}
	return 0
}

func BenchmarkOneSampleTasks(b *testing.B) {
	for _, size := range [][2]int{{4, 64}, {1000, 1}} {
		b.Run(fmt.Sprintf("workers=%d/threads=%d", size[0], size[1]), func(b *testing.B) {
			const tasks = 50_000
			c := newCluster(b, "--lease=30s", "--task-time=1ns")
			c.workersInProcess(size[0], size[1])
			c.await(c.detach("sample", karate(), "-n=2000", "--supersteps=20"))
			for b.Loop() {
				c.await(c.detach("sample", karate(), fmt.Sprint("-n=", tasks), "--supersteps=20"))
			}
			b.ReportMetric(float64(tasks*b.N)/b.Elapsed().Seconds(), "tasks/s")
			c.coordinator.kill()
			usage := c.coordinator.cmd.ProcessState
			b.ReportMetric(float64((usage.UserTime()+usage.SystemTime()).Microseconds())/float64(tasks*b.N+2000), "coordinator-µs/task")
		})
	}
}

func BenchmarkCoordinatorMemory(b *testing.B) {
	for _, samples := range []int{10_000, 1_000_000, 3_000_000} {
		b.Run(fmt.Sprint("samples=", samples), func(b *testing.B) {
			for b.Loop() {
				c := newCluster(b, "--lease=30s")
				c.worker("--threads=2")
				b.ReportMetric(c.await(c.detach("sample", karate(), fmt.Sprint("-n=", samples), "--supersteps=20"), c.coordinator)[0], "MiB")
			}
		})
	}
}

func BenchmarkFiftyMillionEdges(b *testing.B) {
	c, path := newCluster(b, "--lease=30s"), b.TempDir()+"/graph.tsv"
	launch(b, exec.Command("sh", "-c", "switchyard generate gnp --nodes 6250000 --p 2.56e-6 --seed 1 > "+path)).exits(0)
	for b.Loop() {
		first := c.worker("--threads=2")
		id := c.detach("sample", path, "--supersteps=20", "--checkpoint-every=2s")
		sending := 0.0
		eventually(b, "a checkpoint", func() bool {
			sending = max(sending, c.coordinator.anonymousMiB())
			return first.logged("checkpoint saved")
		})
		first.signal(syscall.SIGKILL)
		took, _ := time.ParseDuration(regexp.MustCompile(`took=(\S+)`).FindStringSubmatch(first.stderr.String())[1])
		second := c.worker("--threads=2")
		peaks := c.await(id, c.coordinator, second)
		second.awaitLog("going on from a checkpoint")
		b.ReportMetric(max(sending, peaks[0]), "coordinator-MiB")
		b.ReportMetric(peaks[1]*(1<<20)/50e6, "worker-B/edge")
		b.ReportMetric(took.Seconds(), "s/checkpoint")
	}
}

func BenchmarkClusterAgainstLocal(b *testing.B) {
	c, args := newCluster(b, "--lease=30s"), []string{"sample", randomGraph(b, 200_000), "-n=200", "--supersteps=20"}
	c.worker()
	c.worker()
	var spent [2]time.Duration
	for b.Loop() {
		for i, extra := range []string{"--threads=2", c.access()} {
			began := time.Now()
			succeed(b, append(args, extra, "-o", b.TempDir())...)
			spent[i] += time.Since(began)
		}
	}
	b.ReportMetric(100*spent[0].Seconds()/spent[1].Seconds(), "%-of-local")
}

var (
	standInCount = flag.Int("stand-ins", 1000, "workers of 64 threads in BenchmarkLargeCluster")
	standInsTime = flag.Duration("stand-ins-time", 4*time.Minute, "for which BenchmarkLargeCluster runs them")
)

const (
	standInThreads = 64
	standInSample  = 500 * time.Millisecond
)

// A standIn speaks to the coordinator as a worker does, but sleeps in place of computing and sends one result for every sample.
type standIn struct {
	conn          *wire.Conn
	info          protocol.WorkerInfo
	result        protocol.Result
	busy, commits *atomic.Int64 // threads that sleep, and batches, of all stand-ins
	idle          chan struct{} // a token for each thread without a task
	uplink        chan struct{}
	beatNow       chan struct{}
	advice        atomic.Pointer[protocol.Advice]
	held          sync.Map // of protocol.Held, by attempt
}

func pause(ctx context.Context, d time.Duration, unless <-chan struct{}) {
	select {
	case <-time.After(d):
	case <-unless:
	case <-ctx.Done():
	}
}

func (s *standIn) beatSoon() {
	select {
	case s.beatNow <- struct{}{}:
	default:
	}
}

func (s *standIn) beat(ctx context.Context, b *testing.B) {
	for ctx.Err() == nil {
		report := protocol.Report{WorkerInfo: s.info}
		for _, held := range s.held.Range {
			report.Tasks = append(report.Tasks, held.(protocol.Held))
		}
		orders, _, err := protocol.Heartbeat.Call(ctx, s.conn, report, nil)
		if err != nil && ctx.Err() == nil {
			b.Error(err)
			return
		}
		s.advice.Store(&orders.Next)
		pause(ctx, orders.Interval, s.beatNow)
	}
}

func (s *standIn) pull(ctx context.Context) {
	var consumer jetstream.Consumer
	for ctx.Err() == nil {
		advice := s.advice.Load()
		if advice != nil && advice.Job != "" && consumer == nil {
			consumer, _ = s.conn.JetStream.Consumer(ctx, protocol.QueueName(s.conn.Namespace), advice.Job)
		}
		if consumer == nil || advice.Job == "" {
			pause(ctx, 100*time.Millisecond, nil)
			continue
		}
		select {
		case <-s.idle:
			s.idle <- struct{}{}
		case <-ctx.Done():
			return
		}
		if messages := fetchTasks(consumer, min(len(s.idle), int(advice.Share), advice.Tasks)); len(messages) > 0 {
			s.claim(ctx, messages)
		} else {
			s.beatSoon()
		}
	}
}

func fetchTasks(consumer jetstream.Consumer, n int) (messages []jetstream.Msg) {
	collect := func(batch jetstream.MessageBatch, err error) {
		if err == nil {
			for msg := range batch.Messages() {
				messages = append(messages, msg)
			}
		}
	}
	if n > 1 {
		collect(consumer.FetchNoWait(n))
	}
	if len(messages) == 0 {
		collect(consumer.Fetch(1, jetstream.FetchMaxWait(time.Second)))
	}
	return messages
}

func (s *standIn) claim(ctx context.Context, messages []jetstream.Msg) {
	request := protocol.ClaimRequest{Worker: s.info.ID, Tasks: make([]protocol.Held, len(messages))}
	for i, msg := range messages {
		_, _ = wire.Decode(msg.Data(), &request.Tasks[i].Task) // the claim of a damaged one is refused
		request.Tasks[i].Threads = 1
	}
	grants, _, _ := protocol.Claim.Call(ctx, s.conn, request, nil) // an error grants nothing
	s.advice.Store(&grants.Next)
	for i, grant := range grants.Tasks {
		_ = messages[i].Ack()
		if held := request.Tasks[i]; grant.Len() > 0 {
			<-s.idle
			held.Range = grant.Range
			s.held.Store(held.Attempt, held)
			go s.run(ctx, held.Task, max(2*time.Second, grant.Hold))
		}
	}
}

func (s *standIn) run(ctx context.Context, task protocol.Task, hold time.Duration) {
	defer s.held.Delete(task.Attempt)
	for first := task.First; first < task.End && ctx.Err() == nil; {
		n := min(task.End-first, 1+int64(hold/standInSample))
		took := time.Duration(float64(n) * float64(standInSample) * (0.95 + 0.1*rand.New(rand.NewPCG(1, uint64(first))).Float64()))
		s.busy.Add(1)
		pause(ctx, took, nil)
		s.busy.Add(-1)
		batch := protocol.Batch{First: first, Results: slices.Repeat([]protocol.Result{s.result}, int(n))}
		s.uplink <- struct{}{}
		if first += n; first == task.End {
			s.idle <- struct{}{} // the thread takes its next task while the results travel
		}
		if _, _, err := protocol.Commit.Call(ctx, s.conn, protocol.CommitRequest{Task: task, Seconds: took.Seconds()}, batch.Encode()); err == nil {
			s.commits.Add(1)
		}
		<-s.uplink
	}
}

// realResult runs the first two samples of a job on a real worker, and returns the second.
func (c *cluster) realResult(args []string) protocol.Result {
	w, id := c.worker(), c.detach(append(args, "-n=2")...)
	c.await(id)
	w.signal(syscall.SIGTERM)
	<-w.ended
	conn, err := c.file("access.json").Dial(hclog.NewNullLogger())
	check(c.t, err)
	defer conn.Close()
	_, body, err := protocol.Fetch.Call(context.Background(), conn, protocol.FetchRequest{Job: id, Sample: 1}, nil)
	check(c.t, err)
	batch, err := protocol.DecodeBatch(body)
	check(c.t, err)
	return batch.Results[len(batch.Results)-1]
}

// BenchmarkLargeCluster measures the midst of a job too long to end. The share of
// time for which threads are busy is counted from when 95% of them first are.
// The coordinator's memory is the most in each quarter of the time.
func BenchmarkLargeCluster(b *testing.B) {
	for b.Loop() {
		c, args := newCluster(b, "--lease=30s"), []string{"compare", karate(), "--seed=1", "--supersteps=20", "--stat=triangles"}
		result, threads := c.realResult(args), float64(*standInCount*standInThreads)
		ctx, stop := context.WithCancel(context.Background())
		var busy, commits atomic.Int64
		var running sync.WaitGroup
		b.Cleanup(func() { stop(); running.Wait() })
		for i := range *standInCount {
			conn, err := c.file("worker.json").Dial(hclog.NewNullLogger())
			check(b, err)
			s := &standIn{conn: conn, result: result, busy: &busy, commits: &commits, beatNow: make(chan struct{}, 1),
				info: protocol.WorkerInfo{ID: fmt.Sprint(i), Threads: standInThreads, Memory: 1 << 36, Stream: protocol.NewestStream()},
				idle: make(chan struct{}, standInThreads), uplink: make(chan struct{}, 2*standInThreads)}
			for range standInThreads {
				s.idle <- struct{}{}
			}
			_, err = conn.Control.Subscribe(protocol.WakeSubject(conn.Namespace), func(*nats.Msg) { s.beatSoon() })
			check(b, err)
			running.Go(func() { defer conn.Close(); s.beat(ctx, b) })
			running.Go(func() { s.pull(ctx) })
		}
		client := c.start(append(args, c.access(), fmt.Sprint("-n=", int64(3*threads*float64(*standInsTime/standInSample))))...)

		var rampUp time.Duration
		var shares, looks, rampCommits float64
		var memory [4]float64
		for began := time.Now(); time.Since(began) < *standInsTime; time.Sleep(50 * time.Millisecond) {
			share, quarter := float64(busy.Load())/threads, min(3, 4*time.Since(began) / *standInsTime)
			if rampUp == 0 && share > 0.95 {
				rampUp, rampCommits = time.Since(began), float64(commits.Load())
			}
			if memory[quarter] = max(memory[quarter], c.coordinator.anonymousMiB()); rampUp > 0 {
				shares, looks = shares+share, looks+1
			}
		}
		if rampUp == 0 || !client.running() {
			b.Fatalf("%d of %v threads are busy, and the client runs: %v", busy.Load(), threads, client.running())
		}
		b.ReportMetric(100*shares/looks, "%-busy")
		b.ReportMetric(rampUp.Seconds(), "s-to-fill")
		b.ReportMetric((float64(commits.Load())-rampCommits)/(*standInsTime-rampUp).Seconds(), "commits/s")
		for quarter, most := range memory {
			b.ReportMetric(most, fmt.Sprintf("MiB-in-quarter-%d", quarter+1))
		}
		stop()
		c.coordinator.kill()
		usage := c.coordinator.cmd.ProcessState
		b.ReportMetric((usage.UserTime()+usage.SystemTime()).Seconds()/standInsTime.Seconds(), "coordinator-cores")
	}
}
