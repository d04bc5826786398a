//go:build linux

package coordinator

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/stats"
	"github.com/switchyard-graphs/switchyard/store"
)

// A ledger knows a job's right results, and what the store must have of them.
type ledger struct {
	protocol.Job               // with the most samples that are ever asked for
	stepTime     time.Duration // between checkpoints
	padding      int           // of sample 0

	// What the coordinator has acknowledged, or the store has had, since the job was last removed.
	asked        int64
	done         rangeSet
	steps        map[int64]int    // of each sample's checkpoint
	acknowledged []protocol.Range // since the last check
	removed      bool             // since the last check
	stored       protocol.Job
}

func newLedgers(seed uint64) (jobs []*ledger) {
	add := func(name string, samples int64, supersteps int, stepTime time.Duration, sums bool) {
		job := &ledger{Job: protocol.Job{Name: name, Samples: samples}, stepTime: stepTime, steps: map[int64]int{}}
		spec := protocol.Spec{Graph: protocol.GraphInfo{SHA256: hashOf(job.input()), Kind: graph.Undirected, Nodes: 10, Edges: 10}, Chain: chain.Global, Supersteps: supersteps, KeepGraphs: !sums}
		if sums {
			spec.Measures, spec.Rows = &protocol.Measures{Statistics: []string{"triangles"}}, &protocol.Rows{Per: stats.PerNode, Values: samples}
		}
		job.Spec = spec.Stamped()
		job.ID, jobs = job.Spec.ID(), append(jobs, job)
	}
	add("short graphs", 80, 1, 1500*time.Millisecond, false)
	add("long graphs", 8, 5, 3*time.Second, false)
	add("short sums", 120, 1, 2*time.Second, true)
	add("long sums", 6, 4, 3*time.Second, true)
	if seed%32 == 10 { // a blob of several chunks slows every check
		jobs[1].padding = protocol.ChunkSize
	}
	return jobs
}

func hashOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func (l *ledger) input() []byte { return []byte(l.Name) }

func (l *ledger) state(sample int64, step int) []byte { return fmt.Append(nil, l.Name, sample, step) }

func (l *ledger) overflows(sample int64) bool { return l.Spec.Rows == nil && sample%16 == 0 }

// sums has a 1 in each sample's own place, so totals show how often each was counted.
func (l *ledger) sums(ranges ...protocol.Range) []byte {
	list := make([]byte, l.Samples)
	for _, r := range ranges {
		for sample := r.First; sample < r.End; sample++ {
			list[sample] = 1
		}
	}
	return list
}

// blob returns what is uploaded before a commit, if anything.
func (l *ledger) blob(r protocol.Range) []byte {
	switch {
	case l.Spec.Rows != nil:
		return l.sums(r)
	case r.First == 0:
		return append(l.state(0, l.Spec.Supersteps), make([]byte, l.padding)...)
	case l.overflows(r.First):
		return l.state(r.First, l.Spec.Supersteps)
	}
	return nil
}

func (l *ledger) batch(r protocol.Range, overflow protocol.Blob) protocol.Batch {
	batch := protocol.Batch{First: r.First, Overflow: overflow}
	for sample := r.First; sample < r.End; sample++ {
		result := protocol.Result{Accepted: sample}
		if !l.overflows(sample) {
			result.Edges = l.state(sample, l.Spec.Supersteps)
		}
		batch.Results = append(batch.Results, result)
	}
	return batch
}

func (l *ledger) checkBatch(encoded []byte, sample int64) (protocol.Batch, error) {
	batch, err := protocol.DecodeBatch(encoded)
	if r := batch.Range(); err != nil || sample < r.First || sample >= r.End || !bytes.Equal(encoded, l.batch(r, batch.Overflow).Encode()) {
		return batch, fmt.Errorf("%s: sample %d is in the wrong batch %+v", l.Name, sample, batch)
	}
	return batch, nil
}

func gather(blob protocol.Blob, get func(protocol.ChunkID) ([]byte, error)) (data []byte, err error) {
	for i := range blob.Chunks() {
		chunk, err := get(protocol.ChunkID{Blob: blob.ID, Index: i})
		if err != nil {
			return nil, err
		}
		data = append(data, chunk...)
	}
	return data, nil
}

func checkBlob(tx *store.Tx, what string, blob protocol.Blob, want []byte) error {
	if got, err := gather(blob, tx.Chunk); err != nil || !bytes.Equal(got, want) {
		return errors.Join(err, fmt.Errorf("%s is\n%v, want\n%v", what, got[:min(len(got), 200)], want[:min(len(want), 200)]))
	}
	return nil
}

// check holds the store against the ledgers, and the schedule against the store.
func (s *simulation) check() error {
	select {
	case err := <-s.c.fatal:
		return fmt.Errorf("the coordinator gave up: %w", err)
	default:
	}
	s.c.mu.Lock()
	defer s.c.mu.Unlock()
	return s.c.store.View(func(tx *store.Tx) error {
		for _, job := range s.jobs {
			if err := cmp.Or(job.checkStore(tx), job.checkSchedule(s.c.schedule)); err != nil {
				return fmt.Errorf("%s (%s): %w", job.Name, job.ID, err)
			}
		}
		return checkThreads(s.c.schedule)
	})
}

func (l *ledger) checkStore(tx *store.Tx) (err error) {
	if l.removed {
		l.asked, l.done, l.acknowledged, l.steps, l.removed = 0, nil, nil, map[int64]int{}, false
	}
	if l.stored, err = tx.Job(l.ID); err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	done, err := l.checkResults(tx)
	if err != nil {
		return err
	}
	for _, r := range l.acknowledged {
		// Sums are rightly dropped if some of their samples are counted already.
		if l.Spec.Rows == nil || done.missing(r).len() == r.Len() {
			l.done.add(r)
		}
	}
	for _, r := range l.done {
		if lost := done.missing(r); len(lost) > 0 {
			return fmt.Errorf("committed results are lost: %v", lost)
		}
	}
	l.done, l.acknowledged = done, nil
	switch job, lacking := l.stored, done.missing(protocol.Range{End: l.stored.Samples}).len(); {
	case job.Samples < l.asked:
		return fmt.Errorf("it has %d samples, and %d were asked for", job.Samples, l.asked)
	case done.len()+lacking != job.Samples, job.State == protocol.Done && lacking > 0:
		return fmt.Errorf("it is %q with %v of %d samples", job.State, done, job.Samples)
	case len(job.Warnings) > 0:
		return errors.New(job.Warnings[0])
	case job.ID != "":
		err = checkBlob(tx, "the input", job.Input, l.input())
	}
	return cmp.Or(err, l.checkCheckpoints(tx))
}

// checkResults returns the samples that the store has, if it has each right and once.
func (l *ledger) checkResults(tx *store.Tx) (done rangeSet, err error) {
	for r := range tx.Done(l.ID) {
		if done.missing(r).len() != r.Len() {
			return nil, fmt.Errorf("some of %v are stored twice", r)
		}
		if done.add(r); l.Spec.Rows != nil {
			continue
		}
		encoded, _, readErr := tx.Batch(l.ID, r.First)
		batch, err := l.checkBatch(encoded, r.End-1)
		if err = cmp.Or(readErr, err, checkBlob(tx, "an overflow", batch.Overflow, l.blob(r))); err != nil {
			return nil, err
		}
	}
	totals, err := tx.Totals(l.ID)
	if err == nil && l.Spec.Rows != nil && len(done) > 0 {
		err = checkBlob(tx, "how often each sample is counted", totals.Sums, l.sums(done...))
	}
	return done, err
}

func (l *ledger) checkCheckpoints(tx *store.Tx) error {
	isDone := func(sample int64) bool {
		return len(l.done.missing(protocol.Range{First: sample, End: sample + 1})) == 0
	}
	steps := map[int64]int{}
	for _, c := range tx.Checkpoints(l.ID, protocol.Range{End: l.Samples}) {
		if steps[c.Sample] = c.Supersteps; isDone(c.Sample) || l.stored.ID == "" {
			return fmt.Errorf("the checkpoint of sample %d is left over", c.Sample)
		} else if err := checkBlob(tx, "a checkpoint", c.State, l.state(c.Sample, c.Supersteps)); err != nil {
			return err
		}
	}
	for sample, step := range l.steps {
		if steps[sample] < step && !isDone(sample) {
			return fmt.Errorf("the checkpoint of sample %d went back from %d to %d", sample, step, steps[sample])
		}
	}
	l.steps = steps
	return nil
}

func (l *ledger) checkSchedule(s *schedule) error {
	j := s.jobs[l.ID]
	switch {
	case (j != nil) != (l.stored.State == protocol.Running):
		return fmt.Errorf("it is %q in the store, but scheduled is %v", l.stored.State, j != nil)
	case j == nil:
		return nil
	case j.Samples != l.stored.Samples || !slices.Equal(j.done, l.done):
		return fmt.Errorf("the schedule has %v of %d samples, and the store %v of %d", j.done, j.Samples, l.done, l.stored.Samples)
	}
	parts := slices.Concat(j.done, j.free)
	for _, t := range slices.AppendSeq(slices.Collect(maps.Values(j.offered)), maps.Values(j.leased)) {
		parts = append(parts, j.done.missing(t.Range)...)
	}
	var all rangeSet
	for _, r := range parts {
		all.add(r)
	}
	if parts.len() != j.Samples || !slices.Equal(all, rangeSet{{End: j.Samples}}) {
		return fmt.Errorf("not each of %d samples is done (%v), free (%v) or in one task (%v)", j.Samples, j.done, j.free, parts[len(j.done)+len(j.free):])
	}
	return nil
}

func checkThreads(s *schedule) error {
	var threads, allBusy int
	for _, w := range s.workers {
		threads += w.Threads
	}
	for _, j := range s.jobs {
		busy := 0
		for _, t := range j.leased {
			busy += t.threads
		}
		if allBusy += busy; busy != j.busy {
			return fmt.Errorf("%s counts %d busy threads, and its tasks have %d", j.Name, j.busy, busy)
		}
	}
	if threads != s.threads || allBusy != s.busy {
		return fmt.Errorf("the schedule counts %d of %d threads as busy, and not %d of %d", s.busy, s.threads, allBusy, threads)
	}
	return nil
}
