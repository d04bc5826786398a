package coordinator

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/switchyard-graphs/switchyard/protocol"
)

const gigabyte = 1 << 30

// A fleet is a world whose workers have sizes, follow advice and die.
type fleet struct {
	*world
	alive map[string]protocol.WorkerInfo
	hired int
}

func newFleet(jobs ...protocol.Job) *fleet {
	return &fleet{world: newWorld(jobs...), alive: map[string]protocol.WorkerInfo{}}
}

func (f *fleet) report(id string, pressed bool) protocol.Advice {
	return f.heartbeat(protocol.Report{WorkerInfo: f.alive[id], Tasks: f.held[id], Pressed: pressed}, f.now).Next
}

// hire starts a worker, which takes all the tasks that it may.
func (f *fleet) hire(threads int, gigabytes int64) string {
	f.hired++
	id := fmt.Sprint("node", f.hired)
	f.alive[id] = protocol.WorkerInfo{ID: id, Host: id, Threads: threads, Memory: gigabytes * gigabyte, MemoryLimit: gigabytes * gigabyte}
	f.fill(id)
	return id
}

func (f *fleet) fill(id string) {
	for len(f.held[id]) < f.alive[id].Threads {
		advice, chains := f.report(id, false), int64(len(f.held[id]))
		if advice.Job == "" || chains > 0 && (chains+1)*advice.ChainMemory > f.alive[id].Memory {
			return
		}
		f.pull(id, advice.Job)
	}
}

func (f *fleet) wait(d time.Duration) {
	for end := f.now.Add(d); f.now.Before(end); {
		f.now = f.now.Add(lease / heartbeatsPerLease)
		for id := range f.alive {
			f.report(id, false)
		}
		f.expire(f.now)
		f.reconsider(f.now)
	}
}

// kill ends workers together, and waits for that to be noticed.
func (f *fleet) kill(pressed bool, ids ...string) {
	for _, id := range ids {
		f.report(id, pressed)
		delete(f.alive, id)
	}
	f.wait(lease + 1)
}

func (f *fleet) verdict() string { return f.starvation(f.jobs["a"], f.now) }

func TestAHungryJobRunsFewerChainsThenWaitsThenFails(t *testing.T) {
	f := newFleet(running("a", 1000))
	for _, chains := range []int{64, 16, 4, 1} {
		id := f.hire(64, 8)
		if len(f.held[id]) != chains {
			t.Fatalf("%d chains, want %d", len(f.held[id]), chains)
		}
		f.kill(true, id)
	}
	for range maxStrikes - 1 {
		id := f.hire(64, 8)
		if why := f.status(f.jobs["a"], f.now).Waiting; len(f.held[id]) > 0 || !strings.Contains(why, "start one with well over 8") {
			t.Fatalf("an equal worker holds %d tasks at once, and the job waits because %q", len(f.held[id]), why)
		}
		f.wait(leasesForLarger * lease)
		if f.fill(id); len(f.held[id]) != 1 || f.verdict() != "" {
			t.Fatalf("after the wait it holds %d tasks, and the verdict is %q", len(f.held[id]), f.verdict())
		}
		f.kill(true, id)
	}
	if f.verdict() != "" {
		t.Fatal("the job failed before a larger worker could come")
	}
	f.wait(leasesForLarger * lease)
	if cause := f.verdict(); !strings.Contains(cause, `3 times`) || !strings.Contains(cause, `host "node6" with 8`) {
		t.Fatalf("with no worker left, the verdict is %q", cause)
	}
	if len(f.held[f.hire(1, 8)]) > 0 || len(f.held[f.hire(1, 16)]) == 0 || f.verdict() != "" {
		t.Error("now only a larger worker should get the job, and save it")
	}
}

func TestALargerWorkerKeepsTheJob(t *testing.T) {
	f := newFleet(running("a", 20))
	f.kill(true, f.hire(1, 8))
	small, large := f.hire(1, 8), f.hire(64, 32)
	if len(f.held[large]) != 2 {
		t.Fatalf("the large worker runs %d chains", len(f.held[large]))
	}
	for !f.complete("a") {
		f.wait(lease)
		f.commit(large, 1000)
		f.fill(large)
		if f.fill(small); len(f.held[small]) > 0 || f.admits(protocol.ClaimRequest{Worker: small, ChainMemory: 1 << 50}, "a") {
			t.Fatal("the small worker got a task")
		}
	}
	if f.admits(protocol.ClaimRequest{Worker: large}, "a") {
		t.Error("a claim that was planned with the job's own estimate is admitted")
	}
}

func TestADeathByChanceIsForgotten(t *testing.T) {
	f := newFleet(running("a", 20))
	victim, other := f.hire(1, 8), f.hire(1, 8)
	f.kill(true, victim)
	f.commit(other, 1000)
	large := f.hire(1, 32)
	for len(f.jobs["a"].hunger.strikes) > 0 {
		f.commit(large, 1000)
		f.fill(large)
	}
	if advice := f.report(other, false); advice.Job != "a" || advice.ChainMemory != 0 {
		t.Errorf("the advice is still %+v", advice)
	}
}

func TestOtherSamplesDoNotExcuseOneThatKills(t *testing.T) {
	f := newFleet(running("a", 1000))
	deaths := 0
	for id := f.hire(1, 8); f.verdict() == ""; f.fill(id) {
		switch {
		case deaths > maxStrikes || f.now.Unix() > 1e9+1e5:
			t.Fatalf("the job goes on after %d deaths", deaths)
		case len(f.held[id]) == 0:
			f.wait(lease)
		case f.held[id][0].First == 0:
			f.kill(true, id)
			id, deaths = f.hire(1, 8), deaths+1
		default:
			f.commit(id, 1000)
		}
	}
	if f.stored.len() == 0 {
		t.Error("no other sample made progress")
	}
}

func TestWorkersThatDieTogetherCountOnce(t *testing.T) {
	for _, pressed := range []bool{true, false} {
		f := newFleet(running("a", 1000))
		var all []string
		for range 50 {
			all = append(all, f.hire(1, 8))
		}
		f.kill(pressed, all...)
		if h := f.jobs["a"].hunger; len(h.strikes)+h.silent != 1 {
			t.Errorf("pressed %v: %+v", pressed, h)
		}
	}
}

func TestPreemptionAmidProgressIsNeverBlamedOnMemory(t *testing.T) {
	f := newFleet(running("a", 1e6))
	for i := 1; i < 200; i++ {
		id := f.hire(4, 8)
		if i%(silentDeaths-1) == 0 {
			f.commit(id, 1)
		}
		f.kill(false, id)
	}
	if len(f.notices) > 0 {
		t.Errorf("%+v", f.notices)
	}
}

func TestEndlessDeathsWithoutWarningFailTheJob(t *testing.T) {
	f, deaths := newFleet(running("a", 10)), 0
	for ; f.verdict() == "" && deaths < 100; deaths++ {
		f.kill(false, f.hire(1, 8))
		f.wait(leasesForLarger * lease)
	}
	if deaths != 16 || !strings.Contains(f.verdict(), "only suspected") {
		t.Errorf("after %d deaths the verdict is %q", deaths, f.verdict())
	}
}

func TestAJobThatHasCommittedIsNotBlamedForANewOne(t *testing.T) {
	f := newFleet(running("a", 1000))
	id := f.hire(8, 8)
	f.commit(id, 1)
	f.start(running("b", 1000), nil)
	f.fill(id)
	f.kill(true, id)
	if a, b := f.jobs["a"].hunger.chainMemory(), f.jobs["b"].hunger.chainMemory(); a != 0 || b == 0 {
		t.Errorf("their chains count for %d and %d bytes", a, b)
	}
}

func TestCommandsKilledTogetherCountOnce(t *testing.T) {
	f := newFleet(running("a", 1000))
	for _, held := range f.held[f.hire(8, 8)] {
		if !f.commandKilled(held.Task, f.now) || f.release(protocol.ReleaseRequest{Task: held.Task}) {
			t.Fatal("the task is unknown, or hopeless")
		}
	}
	if h := f.jobs["a"].hunger; len(h.strikes) > 0 || 8*gigabyte/h.chainMemory() != 2 {
		t.Errorf("%+v", h)
	}
}
