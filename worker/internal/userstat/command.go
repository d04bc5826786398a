// Package userstat runs the user's own statistic as a long-lived process.
//
// The process reads one graph on each line of its standard input, as a JSON
// object, and answers each with one line: a JSON object of numbers.
package userstat

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/switchyard-graphs/switchyard/graph"
)

const (
	maxNumbers = 2000
	maxName    = 100 // bytes
)

// A Command measures graphs with the nodes of one input.
type Command struct {
	line     string
	input    *graph.Graph
	labels   [][]byte // as JSON
	process  *process
	names    []string
	observed []float64
}

// New returns a Command for a shell command line. It starts when first used.
func New(line string, input *graph.Graph) *Command {
	c := &Command{line: line, input: input}
	for node := range uint32(input.Nodes()) {
		label, _ := json.Marshal(input.Label(node)) // any string can be
		c.labels = append(c.labels, label)
	}
	return c
}

// Observed returns the numbers' names, sorted, and their values for the input.
// It is valid after a call of Start or Measure has succeeded.
func (c *Command) Observed() (names []string, values []float64) { return c.names, c.observed }

// Start starts the process and sends it the input, unless that has been done.
// After an error the Command is of no more use.
func (c *Command) Start(ctx context.Context, timeout time.Duration) (err error) {
	if c.process != nil {
		return nil
	}
	if c.process, err = start(c.line); err != nil {
		return fmt.Errorf("the measure's command cannot start: %w", err)
	}
	if c.observed, err = c.ask(ctx, "null", c.input.Edges(), c.input.Weights(), timeout); err != nil {
		return c.failure("the observed graph", err)
	}
	return nil
}

// Measure returns a sample's numbers. It calls Start first.
// After an error the Command is of no more use.
func (c *Command) Measure(ctx context.Context, sample int64, edges []graph.Edge, weights []float64, timeout time.Duration) ([]float64, error) {
	if err := c.Start(ctx, timeout); err != nil {
		return nil, err
	}
	values, err := c.ask(ctx, strconv.FormatInt(sample, 10), edges, weights, timeout)
	if err != nil {
		return nil, c.failure(fmt.Sprint("sample ", sample), err)
	}
	return values, nil
}

func (c *Command) failure(what string, err error) error {
	return fmt.Errorf("on %s, the measure's command %w%s", what, err, c.process.lastWords())
}

func (c *Command) ask(ctx context.Context, sample string, edges []graph.Edge, weights []float64, timeout time.Duration) ([]float64, error) {
	line, err := c.process.exchange(ctx, timeout, func(w *bufio.Writer) { c.write(w, sample, edges, weights) })
	if err != nil {
		return nil, err
	}
	numbers, err := parse(line)
	if err != nil {
		return nil, fmt.Errorf("answered %.100q: %w", line, err)
	}
	names := slices.Sorted(maps.Keys(numbers))
	if c.names == nil {
		c.names = names
	}
	if !slices.Equal(names, c.names) {
		return nil, fmt.Errorf("answered with the names %.200s, but with %.200s for the observed graph: use null for a value that is undefined",
			fmt.Sprint(names), fmt.Sprint(c.names))
	}
	values := make([]float64, len(names))
	for i, name := range names {
		values[i] = numbers[name]
	}
	return values, nil
}

// write leaves any error in w.
func (c *Command) write(w *bufio.Writer, sample string, edges []graph.Edge, weights []float64) {
	_, _ = fmt.Fprintf(w, `{"sample":%s,"kind":%q,"left_nodes":%d,"nodes":[`, sample, c.input.Kind(), c.input.Left())
	for i, label := range c.labels {
		_, _ = w.Write(append(append(w.AvailableBuffer(), ","[:min(i, 1)]...), label...))
	}
	_, _ = w.WriteString(`],"edges":[`)
	for i, e := range edges {
		text := append(append(w.AvailableBuffer(), ",["[1-min(i, 1):]...), c.labels[e.Source()]...)
		_, _ = w.Write(append(append(append(text, ','), c.labels[e.Target()]...), ']'))
	}
	if weights != nil {
		_, _ = w.WriteString(`],"weights":[`)
	}
	for i, weight := range weights {
		_, _ = w.Write(strconv.AppendFloat(append(w.AvailableBuffer(), ","[:min(i, 1)]...), weight, 'g', -1, 64))
	}
	_, _ = w.WriteString("]}\n")
}

// pythonNaN matches a string, to skip it, or what Python writes for a value that JSON lacks.
var pythonNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

func parse(line []byte) (map[string]float64, error) {
	var object map[string]any
	if json.Unmarshal(line, &object) != nil {
		line = pythonNaN.ReplaceAllFunc(line, func(match []byte) []byte {
			if match[0] == '"' {
				return match
			}
			return []byte("null")
		})
		if json.Unmarshal(line, &object) != nil {
			return nil, errors.New("that is not a JSON object on one line")
		}
	}
	if len(object) == 0 || len(object) > maxNumbers {
		return nil, fmt.Errorf("the object must hold 1 to %d numbers", maxNumbers)
	}
	numbers := map[string]float64{}
	for name, value := range object {
		if list, ok := value.([]any); ok && len(list) == 1 {
			value = list[0] // R's scalars are vectors
		}
		number, ok := value.(float64)
		switch {
		case name == "" || len(name) > maxName:
			return nil, fmt.Errorf("a name must have 1 to %d bytes", maxName)
		case value == nil:
			number = math.NaN()
		case !ok:
			return nil, fmt.Errorf("%q is not a number or null", name)
		}
		numbers[name] = number
	}
	return numbers, nil
}

// Close ends the process.
func (c *Command) Close() {
	if c.process != nil {
		c.process.stop()
	}
}
