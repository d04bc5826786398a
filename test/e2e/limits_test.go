//go:build unix

package e2e

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// limitedServer starts a site's NATS server with settings for its JetStream and its one account, and returns its URL.
func limitedServer(t *testing.T, server, account string) string {
	need(t, "nats-server")
	address, config := freeAddress(t), filepath.Join(t.TempDir(), "nats.conf")
	check(t, os.WriteFile(config, fmt.Appendf(nil, "listen: %q\nno_auth_user: u\njetstream {store_dir: %q\n%s}\n"+
		"accounts {A {users: [{user: u, password: p}]\n%s}}", address, t.TempDir(), server, account), 0o600))
	launch(t, exec.Command("nats-server", "-c", config)).awaitLog("Server is ready")
	return "nats://" + address
}

func siteJetStream(t *testing.T, url string) jetstream.JetStream {
	conn, err := nats.Connect(url)
	check(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	check(t, err)
	return js
}

func (c *cluster) awaitWaiting(id, text string) {
	c.t.Helper()
	eventually(c.t, fmt.Sprintf("the status to say %q", text), func() bool {
		time.Sleep(50 * time.Millisecond)
		return strings.Contains(c.status(id).Waiting, text)
	})
}

func TestJobsRunWithinASitesLimits(t *testing.T) {
	t.Parallel()
	args := []string{"sample", karate(), "--seed=1", "-n=300"}
	want := succeed(t, args...)
	for name, limits := range map[string][2]string{
		"small pulls":          {"limits {max_request_batch: 2}", "jetstream: on"},
		"few acks pending":     {"limits {max_ack_pending: 1}", "jetstream {max_ack_pending: 1}"},
		"a size is required":   {"", "jetstream {max_bytes_required: true}"},
		"streams are small":    {"", "jetstream {max_bytes_required: true, memory_max_stream_bytes: 5000, disk_max_stream_bytes: 5000}"},
		"the account is small": {"", "jetstream {max_bytes_required: true, max_mem: 100000, max_file: 0}"},
		"only files":           {"", "jetstream {max_mem: 0}"},
		"only small files":     {"max_mem: 0", "jetstream {max_bytes_required: true, disk_max_stream_bytes: 100000}"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newCluster(t, "--nats="+limitedServer(t, limits[0], limits[1]))
			c.workersInProcess(1, 64)
			if succeed(t, append(args, c.access())...) != want {
				t.Error("the samples differ from local ones")
			}
			if c.coordinator.logged("WARN") {
				t.Error("the coordinator warned")
			}
		})
	}
}

func TestASiteWithNoRoomIsNamedInTheStatus(t *testing.T) {
	t.Parallel()
	c := newCluster(t, "--nats="+limitedServer(t, "", "jetstream {max_mem: 0, max_file: 0}"))
	c.awaitWaiting(c.detach("sample", karate()), "no room for a stream")

	// This account has room for the stream, but for no task in it.
	c = newCluster(t, "--nats="+limitedServer(t, "", "jetstream {max_mem: 10, max_file: 0}"))
	c.awaitWaiting(c.detach("sample", karate()), "resource limits exceeded")

	url := limitedServer(t, "", "jetstream: on, limits {max_subscriptions: 3}")
	fail(t, 1, "max_subscriptions", "serve", "--dir", t.TempDir(), "--lease=1s", "--nats="+url)
}

func TestPullsThatKeepFailingAreReported(t *testing.T) {
	t.Parallel()
	ctx, url := context.Background(), limitedServer(t, "", "jetstream: on")
	c, js := newCluster(t, "--nats="+url), siteJetStream(t, url)
	id := c.detach("sample", karate(), "-n=5")
	var consumer jetstream.Consumer
	eventually(t, "the job's consumer", func() bool {
		for stream := range js.StreamNames(ctx).Name() {
			consumer, _ = js.Consumer(ctx, stream, id)
		}
		return consumer != nil
	})
	limitWait := func(longest time.Duration) {
		info := consumer.CachedInfo()
		info.Config.MaxRequestExpires = longest
		_, err := js.CreateOrUpdateConsumer(ctx, info.Stream, info.Config)
		check(t, err)
	}
	limitWait(time.Millisecond)
	c.worker("--log-level=warn").awaitLog("tasks cannot be pulled")
	c.awaitWaiting(id, "Exceeded MaxRequestExpires")
	limitWait(0)
	succeed(t, "export", id, c.access())
}

func TestAWorkerThatCannotDeliverLeaves(t *testing.T) {
	t.Parallel()
	for name, hinder := range map[string]func(*cluster){
		"the disk is full":        func(c *cluster) { fill(c.t, c.dir, 0) },
		"the coordinator is gone": func(c *cluster) { c.coordinator.kill() },
	} {
		t.Run(name, func(t *testing.T) {
			c := &cluster{t: t, dir: smallDisk(t, 40)}
			c.serve()
			// Its tasks are long, so that the worker holds one when it is cut off.
			id := c.detach("sample", karate(), "-n=100000000", "--supersteps=20")
			w := c.worker("--idle-timeout=1s", "--threads=2")
			eventually(t, "results", func() bool { return c.status(id).Completed > 1000 })
			hinder(c)
			w.exits(0)
			w.awaitLog("no result could be delivered for 1s")
		})
	}
}
