package model

import (
	"crypto/sha256"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/internal/testkit/corpus"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// pairs reads "ab cd". In a bipartite graph, d to f are the right side.
func pairs(text string) (edges []graph.Edge) {
	for _, pair := range strings.Fields(text) {
		edges = append(edges, graph.NewEdge(uint32(pair[0]-'a'), uint32(pair[1]-'a')))
	}
	return edges
}

func sketch(kind graph.Kind, text string) *graph.Graph {
	if kind == graph.Bipartite {
		return must(graph.NewBipartite(3, 3, pairs(text)))
	}
	return must(graph.New(kind, 6, pairs(text)))
}

func keep(properties ...Property) Model { return Model{Keep: properties} }

func layers(texts ...string) (layers []graph.Layer) {
	for _, text := range texts {
		layers = append(layers, graph.Layer{Name: text, Edges: pairs(text)})
	}
	return layers
}

func TestKnownNumbersOfGraphsComeUpEquallyOften(t *testing.T) {
	const u, d, b = graph.Undirected, graph.Directed, graph.Bipartite
	for _, c := range []struct {
		kind   graph.Kind
		edges  string
		model  Model
		graphs int
	}{
		{u, "ab bc cd de ef af", keep(Connected), 60},
		{d, "ab bc cd", keep(Connected), 2},
		{d, "ab bc cd da", keep(Connected), 6},
		{d, "ab ba cd dc ac", keep(Mutual), 2},
		{d, "ab ad ba bc ca cd db dc", keep(Mutual), 6},
		{u, "ab bc cd de ef", keep(JointDegrees), 28},
		{u, "ab cd ae ef bc", Model{Keep: []Property{GroupEdges}, Groups: []uint32{0, 0, 0, 1, 1, 1}}, 15},
		{b, "ad be cf", Model{Forbidden: pairs("ae bf cd")}, 2},
		// Each layer is one of three matchings. The union is connected unless they are the same.
		{u, "ab cd ac bd", Model{Layers: layers("ab cd", "ac bd")}, 9},
		{u, "ab cd ac bd", Model{Layers: layers("ab cd", "ac bd"), Keep: []Property{Connected}}, 6},
		{u, "ab cd ac bd", Model{Layers: layers("ab cd", "ac bd"), Forbidden: pairs("da")}, 4},
		{d, "ab bc ca", Model{Layers: layers("ab bc ca", "ab")}, 2},
		{b, "ad be cf", Model{Layers: layers("ad be cf", "ad be")}, 12},
	} {
		g := sketch(c.kind, c.edges)
		null := must(Decode(g, must(New(g, c.model)).Encode()))
		supersteps, _, _ := null.Supersteps(t.Context(), chain.Options{})
		walk, counts := must(null.NewChain(chain.Options{})), map[string]int{}
		for sample := range uint64(3000) {
			counts[fmt.Sprint(walk.Sample(1, sample, supersteps))]++
		}
		if err := uniform.Check(counts, c.graphs); err != nil || null.Outline().Listed != c.graphs {
			t.Errorf("%s %s, %v: %v, with %d listed", c.kind, c.edges, null.Outline(), err, null.Outline().Listed)
		}
	}
}

func TestWhatDoesNotSuitTheGraphIsRefused(t *testing.T) {
	g := sketch(graph.Undirected, "ab bc de")
	for want, m := range map[string]Model{
		"2 parts, of 3, 2 nodes": keep(Connected), "is for directed graphs": keep(Mutual), "--groups": keep(GroupEdges),
		"the choices are": keep("colour"), `from "0" to "1"`: {Forbidden: pairs("ba")}, "is a loop": {Forbidden: pairs("aa")},
		"just the graph's edges": {Layers: layers("ab", "bc")},
	} {
		if _, err := New(g, m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	data := must(New(g, Model{Layers: layers("ab bc", "de"), Keep: []Property{JointDegrees}})).Encode()
	for end := range data {
		if _, err := Decode(g, data[:end]); err == nil {
			t.Errorf("%d bytes of %d were decoded", end, len(data))
		}
	}
}

// inThreeLayers deals a graph's edges out, some of them twice.
func inThreeLayers(g *graph.Graph) []graph.Layer {
	layers := make([]graph.Layer, 3)
	for i, e := range g.Edges() {
		for _, layer := range slices.Compact([]int{i % 3, i / 3 % 2 * (i % 3)}) {
			layers[layer].Edges = append(layers[layer].Edges, e)
		}
	}
	return layers
}

// modelsOf has one of each kind that suits a connected graph.
func modelsOf(g *graph.Graph) map[string]Model {
	groups, forbidden := make([]uint32, g.Nodes()), []graph.Edge{}
	for node := range groups {
		groups[node] = uint32(node % 5)
	}
	for _, e := range g.Edges() {
		near := graph.NewEdge(e.Source(), e.Target()+1)
		if _, taken := slices.BinarySearch(g.Edges(), near); !taken && int(near.Target()) < g.Nodes() && near.Source() != near.Target() {
			forbidden = append(forbidden, near)
		}
	}
	models := map[string]Model{
		"connected": keep(Connected), "joint-degrees": keep(JointDegrees), "forbid": {Forbidden: forbidden},
		"group-edges": {Keep: []Property{GroupEdges}, Groups: groups}, "layers": {Layers: inThreeLayers(g)},
		"all": {Keep: []Property{Connected, JointDegrees, GroupEdges}, Groups: groups, Forbidden: forbidden, Layers: inThreeLayers(g)},
	}
	if g.Kind() == graph.Directed {
		models["mutual"] = keep(Mutual)
	}
	return models
}

func ring(kind graph.Kind, nodes uint32) *graph.Graph {
	var edges []graph.Edge
	for node := range nodes {
		if edges = append(edges, graph.NewEdge(node, (node+1)%nodes)); node%3 == 0 {
			edges = append(edges, graph.NewEdge(node, (node+7)%nodes))
		} else if node%4 == 0 && kind == graph.Directed {
			edges = append(edges, graph.NewEdge((node+1)%nodes, node))
		}
	}
	return must(graph.New(kind, int(nodes), edges))
}

func TestEachLayerKeepsItsDegrees(t *testing.T) {
	g := ring(graph.Directed, 300)
	m := modelsOf(g)["all"]
	null := must(New(g, m))
	sample := must(null.NewChain(chain.Options{})).Sample(1, 0, 30)
	degrees := func(edges []graph.Edge) [2][]uint32 {
		out, in := must(g.WithEdges(edges)).Degrees()
		return [2][]uint32{out, in}
	}
	for i, layer := range null.Layers(sample) {
		if !reflect.DeepEqual(degrees(layer.Edges), degrees(m.Layers[i].Edges)) || slices.Equal(layer.Edges, m.Layers[i].Edges) {
			t.Errorf("layer %d has other degrees, or has not moved", i)
		}
	}
	if union := must(g.WithEdges(null.Union(sample))); len(union.Components()) != 1 || graph.Overlap(union.Edges(), m.Forbidden) > 0 {
		t.Error("the union is in pieces, or has a forbidden pair")
	}
}

// These hashes and counts pin stream version 2. They must never change.
func TestGoldenModels(t *testing.T) {
	got := map[string]string{}
	for _, g := range []*graph.Graph{ring(graph.Undirected, 9), ring(graph.Undirected, 1000), ring(graph.Directed, 100)} {
		for name, m := range modelsOf(g) {
			null := must(New(g, m))
			sample := must(null.NewChain(chain.Options{})).Sample(42, 7, 9)
			supersteps, _, _ := null.Supersteps(t.Context(), chain.Options{})
			got[name] += fmt.Sprintf("%.4x/%d ", sha256.Sum256(fmt.Append(null.Encode(), sample)), supersteps)
		}
	}
	want := map[string]string{
		"all": "47be747c/20 17a03ceb/130 b7240f30/160 ", "connected": "a9111b55/20 36125de7/20 86f6ad4a/20 ",
		"forbid": "5ea1ba42/20 9b1af37c/20 38a2fe0b/20 ", "group-edges": "71d56bdd/20 92254043/20 59b1eb8a/20 ",
		"joint-degrees": "df68274b/20 ecec6a3f/20 0d92977b/20 ", "layers": "2d5bb1f7/20 5a617cb7/20 29f14554/20 ", "mutual": "a6a0ba1e/20 ",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v", got)
	}
}

func realGraph(t testing.TB, name string, kind graph.Kind) *graph.Graph {
	g, _, err := read.File(corpus.Path(t, name), read.Options{Kind: kind, LargestComponent: true})
	return must(g, err)
}

// The figures are from igraph's vl, over 300 samples.
func TestConnectedPowerGridsAgreeWithIgraph(t *testing.T) {
	g := realGraph(t, "power.graph", graph.Undirected)
	null, assortativities := must(New(g, keep(Connected))), []float64{}
	supersteps, _, _ := null.Supersteps(t.Context(), chain.Options{})
	walk := must(null.NewChain(chain.Options{}))
	out, in := g.Degrees()
	for sample := range uint64(100) {
		var x, y []float64
		for _, e := range walk.Sample(1, sample, supersteps) {
			a, b := float64(out[e.Source()]+in[e.Source()]), float64(out[e.Target()]+in[e.Target()])
			x, y = append(x, a, b), append(y, b, a)
		}
		assortativities = append(assortativities, stat.Correlation(x, y, nil))
	}
	if mean, sd := stat.MeanStdDev(assortativities, nil); math.Abs(mean+0.0232) > 0.005 || math.Abs(sd-0.012) > 0.004 {
		t.Errorf("the assortativity is %.4f with sd %.4f", mean, sd)
	}
}

// BenchmarkSample times a sample of the automatic length, on one thread.
func BenchmarkSample(b *testing.B) {
	for name, kind := range map[string]graph.Kind{"power.graph": graph.Undirected, "email-Enron.txt.gz": graph.Undirected, "wiki-Vote.txt": graph.Directed} {
		g := realGraph(b, name, kind)
		models := modelsOf(g)
		models["plain"] = Model{}
		for title, m := range models {
			b.Run(name+"/"+title, func(b *testing.B) {
				null, options := must(New(g, m)), chain.Options{Threads: 1}
				supersteps, _, _ := null.Supersteps(b.Context(), options)
				walk := must(null.NewChain(options))
				for sample := uint64(0); b.Loop(); sample++ {
					walk.Sample(1, sample, supersteps)
				}
				b.ReportMetric(float64(supersteps), "supersteps")
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*supersteps*len(null.Start().Edges())/2), "ns/switch")
			})
		}
	}
}

func TestAGraphWithoutEdgesIsItsOwnSample(t *testing.T) {
	for _, kind := range []graph.Kind{graph.Undirected, graph.Directed} {
		g := must(must(graph.New(kind, 5, nil)).WithWeightedEdges(nil, []float64{}))
		models := []Model{keep(Signs), keep(JointDegrees), keep(Signs, JointDegrees), {Forbidden: pairs("ab")}}
		if kind == graph.Directed {
			models = append(models, keep(Mutual), keep(Mutual, JointDegrees))
		}
		for _, m := range models {
			sampler := must(must(New(g, m)).NewSampler(chain.Options{}))
			if sample := must(sampler.Sample(t.Context(), 1, 0, 20)); len(sample.Edges) > 0 {
				t.Errorf("%s, %v: got %v", kind, m, sample.Edges)
			}
		}
	}
}
