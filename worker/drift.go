package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/protocol"
	"github.com/switchyard-graphs/switchyard/worker/internal/userstat"
)

// Drift asks a job's command line about the observed graph, and sets its answer
// against the job's stored legend. It returns how they differ, or "". If varies
// is true the command disagrees with itself, so a difference proves no change.
func Drift(ctx context.Context, line string, g *graph.Graph, job protocol.Job, legend protocol.Legend) (difference string, varies bool, err error) {
	ask := func() (answer, error) {
		command := userstat.New(line, g)
		defer command.Close()
		if err := command.Start(ctx, job.MeasureTimeout); err != nil {
			return nil, err
		}
		return answerOf(command), nil
	}
	stored := storedAnswer(job.Spec, legend)
	first, err := ask()
	if err != nil {
		return "", false, err
	}
	difference = stored.difference(first)
	if difference == "" || !slices.Equal(stored.names(), first.names()) {
		return difference, false, nil
	}
	// A random command often repeats itself, and always does within a second if the clock is its seed.
	const repeats, pause, patience = 10, 110 * time.Millisecond, 20 * time.Second
	began := time.Now()
	for i := 1; i <= repeats && time.Since(began) < patience; i++ {
		select {
		case <-time.After(time.Until(began.Add(time.Duration(i) * pause))):
		case <-ctx.Done():
			return "", false, context.Cause(ctx)
		}
		again, err := ask()
		if err != nil && ctx.Err() != nil {
			return "", false, err
		} else if err == nil && first.difference(again) != "" {
			return difference, true, nil
		}
	}
	return difference, false, nil
}

// vet keeps a command that has changed from adding to a job's numbers. It is tried at each task until the job has a legend.
func (w *worker) vet(ctx context.Context, s *slot) error {
	m := s.job.Spec.Measures
	if s.vetted || m == nil || m.Command == "" {
		return nil
	}
	job, _, err := protocol.GetJob.Call(ctx, w.conn, s.job.ID, nil)
	if err != nil || job.Legend == nil {
		return err
	}
	var legend protocol.Legend
	if err := json.Unmarshal(job.Legend, &legend); err != nil {
		return err
	}
	difference, varies, err := Drift(ctx, w.config.Measures[m.Command], s.input.Graph, job, legend)
	switch {
	case err != nil:
		return err
	case varies:
		w.log.Warn("the measure's answer for the observed graph varies, so a change to it cannot be ruled out", "job", job.ID, "measure", m.Command)
	case difference != "":
		return fmt.Errorf("the command for %q on host %q is not the one that began the job: for the observed graph, %s; "+
			"restore it, or offer it under a new name", m.Command, w.info.Host, difference)
	}
	s.vetted = true
	return nil
}

// An answer is a command's numbers for one graph.
type answer map[string]float64

func answerOf(command *userstat.Command) answer {
	a := answer{}
	names, values := command.Observed()
	for i, name := range names {
		a[name] = values[i]
	}
	return a
}

// storedAnswer returns the part of a legend that is not the built-in statistics'.
func storedAnswer(spec protocol.Spec, legend protocol.Legend) answer {
	a := answer{}
	for i, name := range legend.Names[:min(len(legend.Names), len(legend.Observed))] {
		if statistic, _, _ := strings.Cut(name, "/"); !slices.Contains(spec.Measures.Statistics, statistic) {
			a[name] = float64(legend.Observed[i])
		}
	}
	return a
}

func (a answer) names() []string { return slices.Sorted(maps.Keys(a)) }

// difference names the first few numbers that a later answer does not share.
func (a answer) difference(later answer) string {
	const shown = 5
	var found []string
	for _, name := range a.names() {
		if value, kept := later[name]; !kept {
			found = append(found, fmt.Sprintf("%q is gone", name))
		} else if !nearlyEqual(a[name], value) {
			found = append(found, fmt.Sprintf("%q was %s and is now %s", name, spell(a[name]), spell(value)))
		}
	}
	for _, name := range later.names() {
		if _, known := a[name]; !known {
			found = append(found, fmt.Sprintf("%q is new", name))
		}
	}
	if len(found) > shown {
		found = append(found[:shown], fmt.Sprintf("and %d more", len(found)-shown))
	}
	return strings.Join(found, ", ")
}

// nearlyEqual allows for the rounding of another machine, or another order of summing.
func nearlyEqual(a, b float64) bool {
	return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-12*max(math.Abs(a), math.Abs(b))
}

func spell(value float64) string {
	if math.IsNaN(value) {
		return "null"
	}
	return fmt.Sprint(value)
}
