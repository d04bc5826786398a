//go:build linux

package coordinator

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

type noReply = wire.Responder[protocol.None]

// A simWorker speaks to the coordinator as package worker does, and looks its results up in the ledgers.
type simWorker struct {
	process
	info       protocol.WorkerInfo
	advice     protocol.Advice
	tasks      []*simTask
	stopping   bool
	mutedUntil time.Time
}

type simTask struct {
	protocol.Held
	job         *ledger
	checkpoints []protocol.Checkpoint
	lost        bool
}

func (s *simulation) newWorker() *simWorker {
	w := &simWorker{info: protocol.WorkerInfo{ID: rand.Text()[:6], Threads: 1 + s.IntN(3), Memory: 1 << 30, Stream: protocol.NewestStream()}}
	s.spawn(&w.process, w.beat)
	for range w.info.Threads {
		s.spawn(&w.process, w.pull)
	}
	return w
}

func (w *simWorker) beat(t *thread) {
	for interval := time.Duration(0); t.sleep(max(interval, time.Until(w.mutedUntil))); {
		report := protocol.Report{WorkerInfo: w.info, Leaving: w.stopping && len(w.tasks) == 0}
		for _, task := range w.tasks {
			report.Tasks = append(report.Tasks, task.Held)
		}
		orders, err := ask(t, fmt.Sprint("heartbeat of ", w.info.ID, report.Tasks), (*Coordinator).heartbeat, report, nil)
		if err != nil || report.Leaving {
			w.dead = true
		}
		for _, task := range w.tasks {
			task.lost = task.lost || slices.Contains(orders.Lost, task.Attempt)
		}
		w.advice, interval = orders.Next, orders.Interval
	}
}

func (w *simWorker) pull(t *thread) {
	for pause := time.Duration(0); t.sleep(pause) && !w.stopping; {
		id := w.advice.Job
		if pause = t.upTo(2 * time.Second); len(t.queue[id]) == 0 {
			continue
		}
		held := protocol.Held{Task: t.queue[id][0], Threads: 1}
		t.queue[id] = t.queue[id][1:]
		request := protocol.ClaimRequest{Worker: w.info.ID, Tasks: []protocol.Held{held}}
		grants, err := ask(t, fmt.Sprint("claim by ", w.info.ID, held), (*Coordinator).claim, request, nil)
		if err != nil {
			continue
		}
		w.advice, held.Range, pause = grants.Next, grants.Tasks[0].Range, 0
		if held.Len() == 0 {
			continue
		}
		task := &simTask{Held: held, checkpoints: grants.Tasks[0].Checkpoints}
		task.job = t.jobs[slices.IndexFunc(t.jobs, func(job *ledger) bool { return job.ID == id })]
		w.tasks, t.abandoned = append(w.tasks, task), &task.lost
		err = w.compute(t, task)
		w.tasks = slices.DeleteFunc(w.tasks, func(other *simTask) bool { return other == task })
		if err != nil {
			release := protocol.ReleaseRequest{Task: task.Task}
			if !w.stopping {
				release.Error = err.Error()
			}
			_, _ = ask(t, fmt.Sprint("release ", release), (*Coordinator).release, release, nil)
		}
		t.abandoned = new(bool)
	}
}

// compute commits a task in parcels of any size, so that those of two attempts overlap in every way.
func (w *simWorker) compute(t *thread, task *simTask) error {
	job, parcel := task.job, protocol.Range{First: task.First}
	for sample := task.First; sample < task.End; sample++ {
		if !t.calm && t.IntN(200) == 0 {
			t.fault("task failed")
			return fmt.Errorf("sample %d failed", sample)
		}
		if !w.runChain(t, task, sample) {
			return errEnded
		}
		if parcel.End = sample + 1; parcel.End == task.End || job.overflows(sample) || job.overflows(sample+1) || t.IntN(4) == 0 {
			if err := t.commit(task, parcel); err != nil {
				return err
			}
			parcel.First = parcel.End
		}
	}
	return nil
}

func (w *simWorker) runChain(t *thread, task *simTask, sample int64) (finished bool) {
	job, step := task.job, 0
	for _, c := range task.checkpoints {
		if c.Sample != sample {
			continue
		}
		if state, err := t.download(c.State); err == nil {
			if step = c.Supersteps; !bytes.Equal(state, job.state(sample, step)) {
				t.fail(fmt.Errorf("%s: a worker got the state %q for %+v", job.Name, state, c))
			}
			t.seen["checkpoint resumed"]++
		}
	}
	for t.sleep(job.stepTime) {
		if step++; step == job.Spec.Supersteps {
			return !w.stopping
		}
		if state, err := t.upload(job.state(sample, step)); err == nil {
			request := protocol.CheckpointRequest{Task: task.Task, Checkpoint: protocol.Checkpoint{Sample: sample, Supersteps: step, State: state}}
			_, _, _ = call(t, fmt.Sprint("checkpoint of ", job.Name, " ", sample, " at ", step),
				func(c *Coordinator, respond noReply) { c.saveCheckpoint(request, nil, respond) },
				func() { job.steps[sample] = max(job.steps[sample], request.Checkpoint.Supersteps) })
		}
		if w.stopping {
			break
		}
	}
	return false
}

func (t *thread) commit(task *simTask, samples protocol.Range) error {
	job := task.job
	request := protocol.CommitRequest{Task: task.Task, Seconds: job.stepTime.Seconds() * float64(job.Spec.Supersteps) * float64(samples.Len())}
	acknowledged := func() {
		if job.acknowledged = append(job.acknowledged, samples); len(job.done.missing(samples)) == 0 {
			t.seen["stale commit"]++
		} else if job.done.missing(samples).len() < samples.Len() {
			t.seen["commit that overlaps in part"]++
		}
	}
	for {
		blob, err := t.upload(job.blob(samples))
		if err != nil {
			return err
		}
		_, _, err = call(t, fmt.Sprint("commit of ", job.Name, " ", samples, " by attempt ", task.Attempt), func(c *Coordinator, respond noReply) {
			if job.Spec.Rows != nil {
				c.commitSums(protocol.SumsRequest{CommitRequest: request, Samples: samples, Sums: blob}, nil, respond)
			} else {
				c.commit(request, job.batch(samples, blob).Encode(), respond)
			}
		}, acknowledged)
		if wire.CodeOf(err) != wire.NotFound || blob.ID == "" {
			return err
		}
		t.seen["upload repeated"]++
	}
}

func (t *thread) upload(data []byte) (blob protocol.Blob, err error) {
	if data != nil {
		blob = protocol.Blob{ID: rand.Text(), Size: int64(len(data)), SHA256: hashOf(data)}
	}
	for i, chunk := range slices.Collect(slices.Chunk(data, protocol.ChunkSize)) {
		id := protocol.ChunkID{Blob: blob.ID, Index: i}
		if _, _, err = call(t, fmt.Sprint("put ", id), func(c *Coordinator, respond noReply) { c.putChunk(id, chunk, respond) }, nil); err != nil {
			break
		}
	}
	return blob, err
}

func (t *thread) download(blob protocol.Blob) ([]byte, error) {
	return gather(blob, func(id protocol.ChunkID) ([]byte, error) {
		_, chunk, err := call(t, fmt.Sprint("get ", id), func(c *Coordinator, respond noReply) { c.getChunk(id, nil, respond) }, nil)
		return chunk, err
	})
}

func (t *thread) submit(job *ledger, samples int64) {
	for request, err := job.Job, error(nil); err == nil; request.Input, err = t.upload(job.input()) {
		sent := request
		sent.Samples = samples
		_, err = ask(t, fmt.Sprint("submit ", job.Name, " with ", samples), (*Coordinator).submit, sent, func() { job.asked = max(job.asked, samples) })
		if wire.CodeOf(err) == wire.Invalid {
			t.fail(err)
		}
		if wire.CodeOf(err) != wire.NotFound {
			return
		}
	}
}

// manage is a client that keeps a job running: it extends, cancels, resumes and removes it.
func (t *thread) manage(job *ledger) {
	for t.sleep(t.upTo(20 * time.Second)) {
		status, _ := ask(t, "status of "+job.Name, (*Coordinator).status, job.ID, nil)
		switch dice := t.IntN(30); {
		case dice == 0 || status.Completed == job.Samples:
			_, _ = ask(t, "remove "+job.Name, (*Coordinator).remove, job.ID, func() { job.removed = true; t.seen["job removed"]++ })
		case dice == 1:
			_, _ = ask(t, "cancel "+job.Name, (*Coordinator).cancel, job.ID, func() { t.seen["job cancelled"]++ })
		case dice < 6 || status.State != protocol.Running:
			t.submit(job, min(job.Samples, status.Samples+1+t.Int64N(job.Samples/2)))
		}
	}
}

// read is a client that waits for results.
func (t *thread) read(job *ledger) {
	for t.sleep(t.upTo(30 * time.Second)) {
		if job.Spec.Rows != nil {
			reply, err := ask(t, "fetch "+job.Name, (*Coordinator).fetchSums, job.ID, nil)
			if err != nil || reply.Totals.Samples == nil {
				continue
			}
			if list, err := t.download(reply.Totals.Sums); err == nil && !bytes.Equal(list, job.sums(protocol.Range{End: reply.Status.Samples})) {
				t.fail(fmt.Errorf("%s: a client got the sums %v for %d samples", job.Name, list, reply.Status.Samples))
			}
			continue
		}
		request := protocol.FetchRequest{Job: job.ID, Sample: t.Int64N(job.Samples)}
		_, encoded, _ := call(t, "fetch "+job.Name, func(c *Coordinator, respond wire.Responder[protocol.Status]) { respond(c.fetch(request)) }, nil)
		if encoded != nil {
			_, err := job.checkBatch(encoded, request.Sample)
			t.fail(err)
		}
	}
}
