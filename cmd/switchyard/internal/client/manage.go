package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/internal/access"
	"github.com/switchyard-graphs/switchyard/internal/version"
	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/store"
)

// reach connects to the site's coordinator, or else to the store in dir:
// through its coordinator if one is serving it.
func (s Site) reach(ctx context.Context, dir string) (*link, error) {
	if s.Access != "" {
		return s.connect(ctx, "")
	}
	if _, err := os.Stat(filepath.Join(dir, store.FileName)); err != nil {
		return nil, usage.Errorf("there is no store in %s: name the folder of a run or of a coordinator", dir)
	}
	l, err := s.connect(ctx, dir)
	s.Access = filepath.Join(dir, access.ClientFile)
	if _, missing := os.Stat(s.Access); errors.Is(err, store.ErrLocked) && missing == nil {
		return s.connect(ctx, "")
	}
	return l, err
}

// Jobs returns all jobs, oldest first.
func (s Site) Jobs(ctx context.Context, dir string) (jobs []protocol.Status, err error) {
	l, err := s.reach(ctx, dir)
	if err != nil {
		return nil, err
	}
	jobs, err = l.jobs()
	return jobs, cmp.Or(err, l.close())
}

func (l *link) jobs() ([]protocol.Status, error) {
	jobs := []protocol.Status{}
	for after := ""; ; after = jobs[len(jobs)-1].ID {
		page, _, err := protocol.List.Call(l.ctx, l.conn, after, nil)
		if err != nil || len(page) == 0 {
			slices.SortStableFunc(jobs, func(a, b protocol.Status) int { return a.Created.Compare(b.Created) })
			return jobs, err
		}
		jobs = append(jobs, page...)
	}
}

// Manage makes one request about a job: protocol.GetStatus, Cancel or Remove.
func (s Site) Manage(ctx context.Context, dir, job string, request wire.Endpoint[string, protocol.Status]) (protocol.Status, error) {
	l, err := s.reach(ctx, dir)
	if err != nil {
		return protocol.Status{}, err
	}
	status, err := l.ask(protocol.GetStatus, job)
	if err == nil && request != protocol.GetStatus {
		// A job that has gone since then was removed, perhaps by a first try whose reply was lost.
		if after, _, failure := request.Call(l.ctx, l.conn, status.ID, nil); request != protocol.Remove || wire.CodeOf(failure) != wire.NotFound {
			status, err = after, failure
		}
	}
	return status, cmp.Or(err, l.close())
}

func (l *link) ask(request wire.Endpoint[string, protocol.Status], job string) (protocol.Status, error) {
	status, _, err := request.Call(l.ctx, l.conn, job, nil)
	if wire.CodeOf(err) == wire.NotFound {
		err = usage.Errorf("%w: switchyard jobs lists them", err)
	}
	return status, err
}

// An Export names samples to write.
type Export struct {
	Store string // the folder of the store, if the site has no access file
	Job   string
	// Samples is all of them if it is empty. An End of 0 means the job's end.
	Samples protocol.Range
	Dir     string
	Output
}

// Export writes a job's samples, and waits for those that are not yet done.
// If the job did not keep its graphs, they are computed again on this machine.
func (site Site) Export(ctx context.Context, e Export) (err error) {
	s := &session{Site: site, began: time.Now()}
	defer func() { err = s.end(err) }()
	if s.link, err = site.reach(ctx, e.Store); err != nil {
		return err
	}
	status, err := s.ask(protocol.GetStatus, e.Job)
	if err != nil {
		return err
	}
	samples := protocol.Range{First: e.Samples.First, End: cmp.Or(e.Samples.End, status.Samples)}
	switch {
	case samples.Len() < 1 || samples.End > status.Samples:
		return usage.Errorf("job %s has only %v", status.ID, protocol.Range{End: status.Samples})
	case status.Input.ID != "" && status.Check() != nil:
		return usage.Wrap(status.Check())
	case status.Spec.Mixing != nil:
		return usage.Errorf("job %s is a mixing analysis, which has no samples: its own command shows its results", status.ID)
	case status.Input.ID == "":
		return fmt.Errorf("job %s: %s", status.ID, cmp.Or(status.Error, "its input graph was damaged: run its command again to restore it"))
	}
	input, err := protocol.DownloadInput(s.ctx, s.conn, status.Job)
	if err != nil {
		return err
	}
	out, err := newGraphOutput(input.Null, e.Output, e.Dir, samples.Len(), false)
	if err != nil {
		return err
	}
	if err := s.noteShortCount(s.ctx, e.Store, status.Job, input.Null); err != nil {
		return err
	}
	m := manifest{
		Version: manifestVersion, Switchyard: version.String(), Command: "sample", Spec: status.Spec.Graphs(),
		Samples: samples.End, Format: e.Format, Input: sourceOf(status.Job),
	}
	if m.Job = m.ID(); e.Dir != "" {
		if s.folder, err = openFolder(ctx, e.Dir); err != nil {
			return err
		}
		if err := s.folder.adopt(m); err != nil {
			return err
		}
	}
	if s.status = status; !status.Spec.KeepGraphs {
		if err := s.recompute(ctx, protocol.Input{Graph: input.Graph, Null: input.Null}, protocol.Job{Name: status.Name, Spec: m.Spec, Samples: samples.End, First: samples.First}); err != nil {
			return err
		}
	}
	return s.deliver(out, samples, e.Output)
}

func sourceOf(job protocol.Job) Source {
	source := Source{File: job.Name}
	_ = json.Unmarshal(job.Source, &source) // it only adds detail
	return source
}

// recompute moves the session to a job in this process.
func (s *session) recompute(ctx context.Context, input protocol.Input, job protocol.Job) error {
	s.Console.Say("job %s did not keep its graphs, so they are computed again here", s.status.ID)
	err := s.close()
	s.link, s.Access = nil, ""
	if err := cmp.Or(err, s.check(job.Spec)); err != nil {
		return err
	}
	encoded, err := input.Encode(&job.Spec)
	if err != nil {
		return err
	}
	if s.link, err = s.connect(ctx, ""); err != nil {
		return err
	}
	return s.submit(job, encoded)
}
