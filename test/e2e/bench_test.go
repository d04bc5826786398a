//go:build unix

package e2e

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"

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
