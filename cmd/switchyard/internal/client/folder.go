package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
	"github.com/switchyard-graphs/switchyard/protocol"
)

const (
	manifestName    = "manifest.json"
	manifestVersion = 1
	// revision tells this release's readers and pilot from those of the first, which recorded none.
	revision = 2
)

// A manifest records all that is needed to repeat a run.
type manifest struct {
	Version    int    `json:"manifest_version"`
	Switchyard string `json:"switchyard"`
	Command    string `json:"command"`
	Job        string `json:"job"`
	protocol.Spec
	SuperstepsAuto bool   `json:"supersteps_auto"`
	Samples        int64  `json:"samples"`
	Format         string `json:"format,omitempty"`
	Input          Source `json:"input"`
	// Pilot is the count that this revision's pilot chose, if it has run.
	Pilot     int        `json:"pilot_supersteps,omitempty"`
	ExecFiles []execFile `json:"exec_files,omitempty"`
}

// A Source says where a graph came from.
type Source struct {
	File string `json:"file"`
	// Flags are those that affected how it was read.
	Flags  []string     `json:"flags,omitempty"`
	Report *read.Report `json:"read,omitempty"`
	// Exec is the user's own measure, whose hash names it in the job. It is only ever shown.
	Exec string `json:"exec,omitempty"`
	// Revision is that of the release that read it.
	Revision int `json:"revision,omitempty"`
}

// A folder is an output folder, which one run holds at a time.
type folder struct {
	path     string
	lock     *flock.Flock
	recorded *manifest // nil if the folder is new
}

func openFolder(ctx context.Context, path string) (*folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	f := &folder{path: path, lock: flock.New(filepath.Join(path, ".lock"), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))}
	brief, cancel := context.WithTimeout(ctx, time.Second) // enough for a killed run to let go
	defer cancel()
	if locked, err := f.lock.TryLockContext(brief, 50*time.Millisecond); ctx.Err() != nil {
		return nil, errors.Join(context.Cause(ctx), f.close())
	} else if !locked && brief.Err() != nil {
		return nil, fmt.Errorf("another switchyard run is using the folder %s: wait for it, or choose another with -o", path)
	} else if err != nil {
		return nil, fmt.Errorf("cannot write to the folder %s: %w", path, err)
	}
	if err := f.load(); err != nil {
		return nil, errors.Join(err, f.close())
	}
	return f, nil
}

func (f *folder) file(name string) string { return filepath.Join(f.path, name) }

func (f *folder) write(files map[string]func(io.Writer) error) (err error) {
	for name, write := range files {
		err = errors.Join(err, atomicfile.Write(f.file(name), 0o666, write))
	}
	return err
}

func (f *folder) load() error {
	text, err := os.ReadFile(f.file(manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		entries, err := os.ReadDir(f.path)
		for _, entry := range entries {
			if name := entry.Name(); strings.HasPrefix(name, "sample-") || slices.Contains(reportFiles, name) {
				return usage.Errorf("the folder %s holds %s but no %s, so that may be another run's: choose another folder with -o", f.path, name, manifestName)
			}
		}
		return err
	} else if err != nil {
		return err
	}
	f.recorded = new(manifest)
	switch err := json.Unmarshal(text, f.recorded); {
	case f.recorded.Version > manifestVersion || f.recorded.Stream > protocol.NewestStream():
		return usage.Errorf("%s is from a newer release of Switchyard (%s)", f.file(manifestName), f.recorded.Switchyard)
	case err != nil || f.recorded.Job != f.recorded.ID():
		return usage.Errorf("%s is damaged, has been edited or is not Switchyard's: restore it, or choose another folder with -o", f.file(manifestName))
	}
	return nil
}

// reportFiles are the outputs, other than samples, that a run may write.
var reportFiles = []string{"summary.csv", "values.csv", "report.html", "mixing.csv", "mixing.svg"}

// admit refuses a run other than the one that the folder holds.
func (f *folder) admit(m manifest) error {
	if f.recorded == nil {
		return nil
	}
	if difference := f.recorded.difference(m); difference != "" {
		return usage.Errorf("the folder %s holds a run with %s: repeat that run's command, or choose another folder with -o", f.path, difference)
	}
	return nil
}

// adopt makes the folder that of a run, unless it belongs to a different one.
func (f *folder) adopt(m manifest) error {
	if err := f.admit(m); err != nil {
		return err
	}
	if f.recorded == nil {
		return f.record(m)
	}
	merged := *f.recorded
	merged.Samples, merged.Pilot, merged.ExecFiles = max(merged.Samples, m.Samples), cmp.Or(m.Pilot, merged.Pilot), m.ExecFiles
	if slices.Equal(merged.Input.Flags, m.Input.Flags) { // the same flags have given the same graph
		merged.Input.Revision = max(merged.Input.Revision, m.Input.Revision)
	}
	return f.record(merged)
}

// record writes the manifest, unless the folder already has it.
func (f *folder) record(m manifest) error {
	if reflect.DeepEqual(f.recorded, &m) {
		return nil
	}
	defer atomicfile.FlushFolder(f.path)
	f.recorded = &m
	return atomicfile.WriteJSON(f.file(manifestName), 0o666, m)
}

// recordedIn returns a folder's manifest without holding the folder, or nil if it has no sound one.
func recordedIn(dir string) *manifest {
	f := folder{path: dir}
	if dir == "" || f.load() != nil {
		return nil
	}
	return f.recorded
}

// difference names the first way in which another run is not this one.
func (m manifest) difference(other manifest) string {
	describe := func(m manifest) string {
		return fmt.Sprintf("%s (%s, %d nodes, %d edges, sha256 %.8s)", m.Input.File, m.Graph.Kind, m.Graph.Nodes, m.Graph.Edges, m.Graph.SHA256)
	}
	// These come first, as they change what is read from the same file.
	if ours, theirs := m.Outline(), other.Outline(); ours.Weights != theirs.Weights {
		return fmt.Sprintf("--weights %s, not %s", cmp.Or(ours.Weights, "unset"), cmp.Or(theirs.Weights, "unset"))
	} else if !slices.Equal(ours.Keep, theirs.Keep) {
		return fmt.Sprintf("--keep %s, not %s", cmp.Or(commas(ours.Keep), "unset"), cmp.Or(commas(theirs.Keep), "unset"))
	}
	if m.Command == other.Command && m.Graph != other.Graph {
		return fmt.Sprintf("a different graph: %s, not %s", describe(m), describe(other))
	}
	ours, theirs := cmp.Or(m.Measures, &protocol.Measures{}), cmp.Or(other.Measures, &protocol.Measures{})
	ourModel, theirModel := cmp.Or(m.Model, &protocol.Model{}), cmp.Or(other.Model, &protocol.Model{})
	ourMixing, theirMixing := cmp.Or(m.Mixing, &protocol.Mixing{}), cmp.Or(other.Mixing, &protocol.Mixing{})
	for _, p := range []struct {
		name      string
		old, anew any
	}{
		{"the command", m.Command, other.Command},
		{"a --forbid count of", ourModel.Forbidden, theirModel.Forbidden},
		{"a --layers count of", ourModel.Layers, theirModel.Layers},
		{"--groups, --forbid and --layers of sha256", ourModel.Input, theirModel.Input},
		{"sample stream version", m.Stream, other.Stream},
		{"--chain", m.Chain, other.Chain},
		{"--exact-p", m.Hub, other.Hub},
		{"--supersteps", m.Supersteps, other.Supersteps},
		{"--seed", m.Seed, other.Seed},
		{"--keep-graphs", m.KeepGraphs, other.KeepGraphs},
		{"--format", m.Format, other.Format},
		{"--stat", strings.Join(ours.Statistics, ","), strings.Join(theirs.Statistics, ",")},
		{"--transpose", ours.Transpose, theirs.Transpose},
		{"--exec", m.Input.Exec, other.Input.Exec},
		{"--measure", ours.Command, theirs.Command},
		{"--groups of sha256", ours.Input, theirs.Input},
		{"--thinning", ourMixing.Thinnings, theirMixing.Thinnings},
		{"--length", ourMixing.Transitions, theirMixing.Transitions},
		{"--all-pairs", ourMixing.AllPairs, theirMixing.AllPairs},
		{"job", m.Job, other.Job},
	} {
		if old, anew := fmt.Sprint(p.old), fmt.Sprint(p.anew); old != anew {
			return fmt.Sprintf("%s %s, not %s", p.name, cmp.Or(old, "unset"), cmp.Or(anew, "unset"))
		}
	}
	return ""
}

func commas[T ~string](list []T) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ",")
}

func (f *folder) close() error {
	if f == nil {
		return nil
	}
	atomicfile.FlushFolder(f.path)
	return f.lock.Close()
}
