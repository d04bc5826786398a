package client

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/store"
	"github.com/switchyard-graphs/switchyard/worker"
)

// checkExec refuses a folder whose numbers the --exec command would no longer give.
// It returns the files for the manifest, and those of them to watch during the run.
func (s *session) checkExec(ctx context.Context, request *Request, m manifest) (files []execFile, watched []watchedFile, err error) {
	stored, legend, err := s.storedLegend(m.Job)
	if err != nil {
		return nil, nil, err
	}
	// Without results nothing is stale, and a script that failed may be mended.
	if old := s.folder.recorded; stored && old != nil {
		files = slices.Clone(old.ExecFiles)
	}
	var changed []watchedFile
	if files == nil {
		files, watched = s.folder.survey(m.Input.Exec)
	} else {
		watched, changed = s.review(files)
	}
	if !stored {
		return files, watched, nil
	}
	if slices.ContainsFunc(changed, func(w watchedFile) bool { return w.program }) {
		return nil, nil, s.staleFiles(changed)
	}

	job := protocol.Job{Spec: m.Spec, MeasureTimeout: request.measureTimeout}
	difference, varies, failure := worker.Drift(ctx, m.Input.Exec, request.Graph, job, *cmp.Or(legend, &protocol.Legend{}))
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}
	// What the command has just written to is its own.
	if edited := slices.DeleteFunc(slices.Clone(changed), watchedFile.touched); len(edited) > 0 {
		return nil, nil, s.staleFiles(edited)
	}
	for _, w := range changed {
		s.noteWritten(w.name)
		files[slices.IndexFunc(files, func(file execFile) bool { return file.Name == w.name })].Written = true
	}
	const unchecked = "so a change to the --exec command cannot be ruled out: if you edited it, choose another folder with -o"
	switch {
	case failure != nil:
		s.Console.Notice(fmt.Sprintf("the stored numbers could not be checked, %s; %v", unchecked, failure))
	case legend == nil:
		s.Console.Notice("the folder has no answer for the observed graph yet, " + unchecked)
	case varies:
		s.Console.Notice(fmt.Sprintf("the answer for the observed graph varies from one call to the next (%s), %s; "+
			"the stored answer stands, and a seed in the command would make the run repeatable", difference, unchecked))
	case difference != "":
		return nil, nil, usage.Errorf("the folder %s holds numbers from before the --exec command changed: for the observed graph, %s; "+
			"restore the script and what it uses, or choose another folder with -o", s.folder.path, difference)
	}
	return files, watched, nil
}

// review sorts the recorded files by whether they are as they were.
func (s *session) review(files []execFile) (same, changed []watchedFile) {
	for _, file := range files {
		if file.Written {
			continue
		}
		switch w, found := s.folder.find(file); {
		case !found:
			s.Console.Notice(fmt.Sprintf("%s, which --exec names, cannot be read, so it is not checked for changes", file.Name))
		case w.sha256 == file.SHA256:
			same = append(same, w)
		default:
			changed = append(changed, w)
		}
	}
	return same, changed
}

func (s *session) staleFiles(changed []watchedFile) error {
	var paths []string
	for _, w := range changed {
		paths = append(paths, w.path)
	}
	return usage.Errorf("the folder %s holds numbers from before a change to %s, which --exec names: restore what changed, or choose another folder with -o",
		s.folder.path, strings.Join(paths, " and "))
}

// storedLegend reports whether the folder has any of the command's results, and returns a job's legend if it has sample 0.
// It reads the store itself, since a coordinator would start on what is missing.
func (s *session) storedLegend(job string) (stored bool, legend *protocol.Legend, err error) {
	if !exists(s.folder.file(store.FileName)) {
		return false, nil, nil // the coordinator makes the store, or says why it cannot
	}
	st, err := store.Open(s.folder.path, store.Options{Log: s.Log, ReadOnly: true})
	if err != nil {
		return false, nil, err
	}
	err = st.View(func(tx *store.Tx) error {
		for id := range tx.JobIDs("") {
			if other, _ := tx.Job(id); id != job && (other.Spec.Measures == nil || other.Spec.Measures.Command == "") {
				continue // the jobs of a study share their command
			}
			for range tx.Batches(id, 0) {
				stored = true
				break
			}
		}
		encoded, _, _ := tx.Batch(job, 0) // one that is damaged is computed again
		if batch, err := protocol.DecodeBatch(encoded); err == nil && json.Unmarshal(batch.Results[0].Legend, &legend) != nil {
			legend = nil
		}
		return nil
	})
	return stored, legend, cmp.Or(err, st.Close())
}
