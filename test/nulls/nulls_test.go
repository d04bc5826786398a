// Package nulls compares the null models, at their default settings, with a plain and independent sampler,
// on graphs that are planted so that a chain which sticks gives another answer.
//
// The short form takes seconds and finds a bias of 0.4 to 2 standard deviations. The long form has more families and
// samples, and prints a table. A large or slow family gets few samples; a number in place of "long" sets them for all.
//
//	SWITCHYARD_NULLS=long go test ./test/nulls -v -timeout 1h
//	SWITCHYARD_NULLS=5000 go test ./test/nulls -v -run 'Defaults/^ego,signs$'
package nulls

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/model"
)

func longForm() bool { return os.Getenv("SWITCHYARD_NULLS") != "" }

// The reference takes about as long for a sample as the product does for so many supersteps.
const referenceCost = 50

// samplesFor gives every ensemble about the same time. With n samples on each side, a bias has a standard error near √(2/n).
func samplesFor(edges, supersteps int) int {
	if samples, err := strconv.Atoi(os.Getenv("SWITCHYARD_NULLS")); err == nil {
		return samples
	}
	work := edges * max(supersteps, referenceCost)
	if longForm() {
		return min(max(60_000_000/work, 20), 4000)
	}
	return min(max(2_500_000/work, 10), 300)
}

// An outcome is one line of the table. Each bias is the worst of the statistics.
type outcome struct {
	family                     string
	edges, samples, supersteps int
	sampleTime                 time.Duration
	product                    bias    // against the reference
	twins                      bias    // the product from the twin, against the product from the input
	starts                     bias    // the same for the reference
	inefficiency               float64 // of the reference's slowest statistic
	failed                     bool
}

func TestDefaultsGiveTheNull(t *testing.T) {
	var outcomes []*outcome
	for _, f := range families {
		if !f.short && !longForm() {
			continue
		}
		o := &outcome{family: f.name + "," + f.words}
		t.Run(o.family, func(t *testing.T) {
			outcomes = append(outcomes, o)
			defer func() { o.failed = t.Failed() }()
			compare(t, draw(f.shape, f.words), max(f.sweeps, 3), o)
		})
	}
	if longForm() {
		printTable(outcomes)
	}
}

func compare(t *testing.T, p *problem, sweeps int, o *outcome) {
	o.edges = len(p.input)
	m := newMeter(p)
	twin := p.twin()
	if !p.allows(p.input, m.counts) || !p.allows(twin, m.counts) {
		t.Fatal("the input or its twin breaks the model")
	}
	null := referenceNull(t, m, twin, sweeps, o)

	fromInput := newProduct(t, p, p.input, 1)
	o.supersteps = fromInput.supersteps
	o.samples = samplesFor(o.edges, o.supersteps)
	got := m.gather(t, "product", o.samples, func() network { return fromInput.next(t) }).estimates(independent)
	o.sampleTime = fromInput.spent / time.Duration(o.samples)
	o.product = worst(m.names, got, null, null)
	if o.product.excess() > 1 {
		t.Errorf("against the reference, after %d supersteps, %v", o.supersteps, o.product)
	}

	fromTwin := newProduct(t, p, twin, 2)
	gotOfTwin := m.gather(t, "product", samplesFor(o.edges, fromTwin.supersteps)/2, func() network { return fromTwin.next(t) }).estimates(independent)
	o.twins = worst(m.names, gotOfTwin, got, null)
	if o.twins.excess() > 1 {
		t.Errorf("from a twin of the input, after %d supersteps, %v", fromTwin.supersteps, o.twins)
	}
}

type referenceChain interface {
	sweep()
	network() network
}

func referenceFor(p *problem, start network, seed uint64) referenceChain {
	if p.kind == graph.Undirected && slices.Equal(p.keep, []model.Property{model.Signs, model.JointDegrees}) {
		return newLenient(p, start, seed)
	}
	return newReference(p, start, seed)
}

// referenceNull runs the reference from the input and from its twin, and stops the test unless both found the same null.
func referenceNull(t *testing.T, m *meter, twin network, sweeps int, o *outcome) (null []estimate) {
	const burnIn = 15 // samples
	samples := max(samplesFor(o.edges, referenceCost)/2, 50)
	var chains [2][]estimate
	for i, start := range []network{m.input, twin} {
		r := referenceFor(m.problem, start, uint64(i))
		next := func() network {
			for range sweeps {
				r.sweep()
			}
			return r.network()
		}
		for range burnIn {
			next()
		}
		chains[i] = m.gather(t, "reference", samples, next).estimates(serial)
	}
	for i := range m.names {
		null = append(null, pool(chains[0][i], chains[1][i]))
		o.inefficiency = max(o.inefficiency, null[i].inefficiency)
	}
	o.starts = worst(m.names, chains[1], chains[0], null)
	if o.starts.excess() > 1 {
		t.Fatalf("the reference has not converged: from a twin of the input, %v", o.starts)
	}
	apart := m.measure(t, m.input)[typedOverlap] - m.measure(t, twin)[typedOverlap]
	if !(apart > 3*null[typedOverlap].sd) {
		t.Fatalf("the input and its twin differ in only %.0f edges, so the family shows little", apart)
	}
	return null
}

func printTable(outcomes []*outcome) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(format string, values ...any) { must(fmt.Fprintf(table, format+"\n", values...)) }
	line("family\tedges\tsamples\tsupersteps\ta sample\tworst bias\tof\ttwins\treference's twins\tits inefficiency\t")
	brief := func(b bias) string {
		if b.statistic == "" {
			return "not measured"
		}
		return fmt.Sprintf("%+.2f ± %.2f", b.size, b.noise)
	}
	for _, o := range outcomes {
		verdict := "ok"
		if o.failed {
			verdict = "FAIL"
		}
		line("%s\t%d\t%d\t%d\t%.2f ms\t%s\t%s\t%s\t%s\t%.1f\t%s", o.family, o.edges, o.samples, o.supersteps, o.sampleTime.Seconds()*1000,
			brief(o.product), o.product.statistic, brief(o.twins), brief(o.starts), o.inefficiency, verdict)
	}
	if err := table.Flush(); err != nil {
		panic(err)
	}
	fmt.Print(text.String())
}
