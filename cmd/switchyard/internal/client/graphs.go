package client

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/write"
	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
	"github.com/switchyard-graphs/switchyard/internal/edgecode"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A graphOutput turns results into sample files, or into one stream.
type graphOutput struct {
	writer       *write.Writer
	nodes, edges int
	tabular      bool
}

// newGraphOutput checks, before any work is done, that the samples can be written as asked.
func newGraphOutput(null *model.Null, output Output, dir string, samples int64, detach bool) (*graphOutput, error) {
	g := null.Start()
	nodesOnly, err := g.WithEdges(nil)
	if err != nil {
		return nil, err
	}
	out := &graphOutput{nodes: g.Nodes(), edges: len(g.Edges())}
	if out.writer, err = write.New(nodesOnly, output.Format); err == nil && null.Layers(nil) != nil {
		var names []string
		for _, layer := range null.Layers(nil) {
			names = append(names, layer.Name)
		}
		out.writer, err = out.writer.WithLayers(names, null.Options(chain.Options{}).Constraints.Layer)
	}
	if err != nil {
		return nil, usage.Wrap(err)
	}
	table, err := out.writer.Table(io.Discard)
	if out.tabular = err == nil; out.tabular {
		return out, table.Close()
	} else if dir == "" && samples > 1 && !detach {
		return nil, usage.Wrap(err)
	}
	return out, nil
}

func (o *graphOutput) decode(buffer []graph.Edge, sample int64, result protocol.Result) ([]graph.Edge, error) {
	edges, err := edgecode.Decode(buffer, result.Edges, o.nodes)
	if err == nil && len(edges) != o.edges {
		err = fmt.Errorf("it has %d edges, and the input has %d", len(edges), o.edges)
	}
	if err != nil {
		return nil, fmt.Errorf("sample %d: %w", sample, err)
	}
	return edges, nil
}

// writeGraphs writes a range of samples, and shows each result to observe.
func (s *session) writeGraphs(out *graphOutput, samples protocol.Range, observe func(protocol.Result)) error {
	for _, notice := range out.writer.Notices() {
		s.Console.Notice(notice)
	}
	if s.folder != nil {
		return s.writeFiles(out, samples, observe)
	}
	// A reader that has stalled must not hold up an interrupt.
	stdout := writerFunc(func(p []byte) (int, error) {
		err := Interruptibly(s.ctx, func() error { _, err := s.Stdout.Write(p); return err })
		if err != nil {
			return 0, err
		}
		return len(p), nil
	})
	return s.writeStream(stdout, out, samples, observe)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (s *session) writeStream(stdout io.Writer, out *graphOutput, samples protocol.Range, observe func(protocol.Result)) (err error) {
	f := follower{wantsEdges: func(int64) bool { return true }}
	add := func(_ int64, edges []graph.Edge) error { return out.writer.Write(stdout, edges) }
	if out.tabular {
		table, tableErr := out.writer.Table(stdout)
		if tableErr != nil {
			return tableErr
		}
		defer func() { err = cmp.Or(err, table.Close()) }()
		add, f.idle = table.Add, table.Flush
	}
	var edges []graph.Edge
	f.take = func(sample int64, result protocol.Result) (err error) {
		observe(result)
		if edges, err = out.decode(edges, sample, result); err != nil {
			return err
		}
		return add(sample, edges)
	}
	return s.follow(samples, s.Console.Meter(samples.Len(), "sample", true), f)
}

// writeFiles writes the files that the folder lacks. Several are written at
// once, since each waits for the disk, unless they are large.
func (s *session) writeFiles(out *graphOutput, samples protocol.Range, observe func(protocol.Result)) error {
	path := func(sample int64) string {
		return s.folder.file(fmt.Sprintf("sample-%06d%s", sample, out.writer.Ending()))
	}
	lacks := func(sample int64) bool {
		_, err := os.Stat(path(sample))
		return err != nil
	}
	const edgesInFlight = 1 << 22
	const chainsPerWriter = 4 // writing a sample takes far less than making it
	buffers := make(chan []graph.Edge, max(1, s.Worker.Threads/chainsPerWriter, min(max(8, s.Worker.Threads), edgesInFlight/(out.edges+1))))
	for range cap(buffers) {
		buffers <- nil
	}
	writers, failed := errgroup.WithContext(s.ctx)
	err := s.follow(samples, s.Console.Meter(samples.Len(), "sample", false), follower{
		wantsEdges: lacks,
		idle:       func() error { return context.Cause(failed) },
		take: func(sample int64, result protocol.Result) error {
			if observe(result); lacks(sample) {
				edges := <-buffers
				writers.Go(func() (err error) {
					defer func() { buffers <- edges }()
					if edges, err = out.decode(edges, sample, result); err != nil {
						return err
					}
					return atomicfile.Write(path(sample), 0o666, func(w io.Writer) error { return out.writer.Write(w, edges) })
				})
			}
			return context.Cause(failed)
		},
	})
	return cmp.Or(writers.Wait(), err)
}
