package client

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/progress"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
	"github.com/switchyard-graphs/switchyard/internal/units"
	"github.com/switchyard-graphs/switchyard/internal/version"
	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/model"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/stats"
)

// A Comparison says what to measure.
type Comparison struct {
	Statistics []string
	Transpose  bool
	Groups     read.Grouping
	// Exec is a command line for this machine, and Measure the name of one that workers offer.
	Exec, Measure string
	Timeout       time.Duration
	KeepGraphs    bool
	ExactP        bool
}

// hubSupersteps is the default with ExactP, where the count must not depend on the observed edges.
const hubSupersteps = 40

// Compare measures an ensemble and sets the input against it.
func (site Site) Compare(ctx context.Context, request *Request, c Comparison, asJSON bool) error {
	outline := *cmp.Or(request.null().Outline(), &model.Outline{})
	measures, err := c.measures(site, request.Graph, outline)
	if err != nil {
		return usage.Wrap(err)
	}
	if c.Exec != "" {
		site.Worker.Measures = map[string]string{measures.Command: c.Exec}
	}
	if c.ExactP && request.Supersteps == Auto && outline.Weights != model.Counts {
		request.Supersteps = hubSupersteps
	}
	request.groups, request.measureTimeout, request.Source.Exec = c.Groups.Of, c.Timeout, c.Exec
	s, err := site.open(ctx, request, manifest{Spec: protocol.Spec{KeepGraphs: c.KeepGraphs, Hub: c.ExactP, Measures: measures}})
	if err != nil {
		return err
	}
	if request.Detach {
		return s.end(s.printJob(asJSON))
	}
	info := report.Describe(request.Source.File, request.Graph, request.Source.Report)
	request.Graph, request.Null = nil, nil
	return s.end(s.conclude(info, request.Samples, asJSON))
}

func (c Comparison) measures(site Site, g *graph.Graph, outline model.Outline) (m *protocol.Measures, err error) {
	switch {
	case c.Exec != "" && site.Access != "":
		return nil, errors.New("a job on a cluster never carries a command line: " +
			"start the workers with --measure NAME=COMMAND, and pass --measure NAME in place of --exec")
	case c.Measure != "" && site.Access == "":
		return nil, errors.New("--measure names a command that a cluster's workers offer: on this machine, use --exec")
	case c.Transpose && g.Kind() != graph.Bipartite:
		return nil, fmt.Errorf("--transpose is for bipartite graphs, and this one is %s", g.Kind())
	}
	m = &protocol.Measures{Statistics: []string{}, Transpose: c.Transpose, Command: c.Measure}
	if c.Exec != "" {
		m.Command = fmt.Sprintf("exec-%.6x", sha256.Sum256([]byte(c.Exec)))
	}
	if m.Command == "" || len(c.Statistics) > 0 || c.Groups.Of != nil {
		if m.Statistics, err = protocol.TraitsOf(g.Kind(), outline, c.Groups.Of != nil).Choose(c.Statistics); err != nil {
			return nil, err
		}
	}
	const longestName = 100 // bytes
	if names := c.Groups.Names; len(names) <= protocol.MaxGroupNames && !slices.ContainsFunc(names, func(name string) bool { return len(name) > longestName }) {
		m.GroupNames = names
	}
	return m, nil
}

// conclude gathers the values, and writes what they show.
func (s *session) conclude(info report.Info, samples int64, asJSON bool) (err error) {
	var c *report.Comparison
	if s.folder == nil {
		c, err = s.gather(info, samples, io.Discard)
	} else {
		err = atomicfile.Write(s.folder.file("values.csv"), 0o666, func(w io.Writer) (err error) {
			c, err = s.gather(info, samples, w)
			return err
		})
	}
	if err != nil {
		return err
	}
	c.SuperstepsAuto = s.manifest.SuperstepsAuto
	where := ""
	if s.folder != nil {
		where = "; summary.csv, values.csv and report.html are in " + s.folder.path
		if err := s.folder.write(map[string]func(io.Writer) error{"summary.csv": c.WriteCSV, "report.html": c.WriteHTML}); err != nil {
			return err
		}
	}
	moved := fmt.Sprintf(", with %.1f%% of %s", 100*c.Accepted, acceptedWhat(c.Chain))
	if s.status.Spec.Outline().Weights == model.Counts {
		moved = ""
	}
	s.Console.Say("measured %s in %.1f s%s%s", units.Count(samples, "sample"), time.Since(s.began).Seconds(), moved, where)
	if c.StrengthFit != nil {
		s.Console.Say("strengths: %s", c.StrengthFit)
	}
	if asJSON {
		return PrintJSON(s.Stdout, c)
	}
	return c.WriteText(s.Stdout)
}

// gather takes the values in sample order, so the summary does not depend on
// how the work was shared out. It copies them to table as CSV.
func (s *session) gather(info report.Info, samples int64, table io.Writer) (*report.Comparison, error) {
	spec := s.status.Spec
	var tallies []*stats.Tally
	var values *report.Values
	var first []float64
	var accepted float64
	var fit misfit
	err := s.follow(protocol.Range{End: samples}, s.Console.Meter(samples, "sample", false), follower{idle: s.watch, take: func(sample int64, result protocol.Result) error {
		if result.Values = fit.take(spec, result.Values); sample == 0 {
			var legend protocol.Legend
			if json.Unmarshal(result.Legend, &legend) != nil || len(legend.Names) != len(legend.Observed) || len(result.Values) < len(legend.Names) {
				return errors.New("a worker sent values without their names")
			}
			for i, name := range legend.Names {
				tallies = append(tallies, stats.NewTally(name, float64(legend.Observed[i])))
			}
			values, first = report.NewValues(table, legend.Names), result.Values
		}
		// What follows the values is the checksum of a command's names.
		if len(result.Values) != len(first) || !slices.Equal(result.Values[len(tallies):], first[len(tallies):]) {
			return fmt.Errorf("sample %d has other numbers than sample 0: every worker's measure must give the same names", sample)
		}
		for i, t := range tallies {
			t.Add(result.Values[i])
		}
		accepted += float64(result.Accepted)
		return values.Add(sample, result.Values[:len(tallies)])
	}})
	if err != nil {
		return nil, err
	}
	summaries := append([]stats.Summary{}, stats.Summarise(tallies)...)
	for i, row := range summaries {
		summaries[i].Fixed = slices.Contains(spec.Measures.Statistics, row.Statistic()) && spec.Outline().Fixes(row.Name)
	}
	return &report.Comparison{
		Job: s.status.ID, Seed: spec.Seed, Samples: samples, Chain: spec.Chain, Supersteps: spec.Supersteps, ExactP: spec.Hub,
		Stream: spec.Stream, Transposed: spec.Measures.Transpose, Measure: cmp.Or(sourceOf(s.status.Job).Exec, spec.Measures.Command),
		Accepted: acceptedShare(spec, accepted, samples), Version: version.String(),
		Input: info, Model: outlineOf(spec), StrengthFit: fit.mean(), Statistics: summaries,
		Warnings: slices.Concat(s.status.Warnings, s.warnOfCopies(accepted/float64(samples))),
	}, values.Flush()
}

// FinishedComparison returns the report of a comparison that is done.
func FinishedComparison(ctx context.Context, conn *wire.Conn, job string) (*report.Comparison, error) {
	s := &session{Site: Site{Console: progress.Silent()}, link: &link{conn: conn, ctx: ctx}}
	var err error
	if s.status, err = s.ask(protocol.GetStatus, job); err != nil {
		return nil, err
	}
	if s.status.Spec.Measures == nil || s.status.State != protocol.Done {
		return nil, usage.Errorf("job %s is not a finished comparison", s.status.ID)
	}
	input, err := protocol.DownloadInput(ctx, conn, s.status.Job)
	if err != nil {
		return nil, err
	}
	source := sourceOf(s.status.Job)
	return s.gather(report.Describe(source.File, input.Graph, source.Report), s.status.Samples, io.Discard)
}

// Jobs returns all the jobs of the coordinator on a connection, oldest first.
func Jobs(ctx context.Context, conn *wire.Conn) ([]protocol.Status, error) {
	return (&link{conn: conn, ctx: ctx}).jobs()
}
