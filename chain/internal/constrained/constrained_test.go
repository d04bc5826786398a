package constrained

import (
	"fmt"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
)

// eachMove tries every draw of a move from the Walker's state, and shows the links that each accepted one leaves.
var eachMove = map[string]func(w *Walker, links []link, see func([]link)){
	"switch": func(w *Walker, links []link, see func([]link)) {
		for draw := range 4 * len(links) * len(links) {
			i, j := draw/4/len(links), draw/4%len(links)
			a, b := links[i].turned(uint64(draw&1)), links[j].turned(uint64(draw>>1&1))
			if i == j || w.bySystem[0].ofOffer(a) != w.bySystem[0].ofOffer(b) || !w.allows(a, b, w.bySystem[1:]) {
				continue
			}
			w.fillTaken()
			w.work = append(w.work[:0], a, b)
			for k, l := range links {
				if k != i && k != j {
					w.work = append(w.work, l)
				}
			}
			if w.switchInTurn(1) == 1 {
				see(w.work)
			}
		}
	},
	// All permutations of the ends of three links.
	"re-match": func(w *Walker, links []link, see func([]link)) {
		var deal func(old []link, end int)
		deal = func(old []link, end int) {
			if end == 6 {
				if w.fillTaken(); w.replace(old, w.work[:3]) {
					see(w.work)
				}
				return
			}
			for other := range end + 1 {
				a, b := w.work[end/2], w.work[other/2]
				if other != end && ((a^b)&twoWay != 0 || a&twoWay == 0 && (end|other)%2 == 1) {
					continue
				}
				nodes := (a>>(end%2*32) ^ b>>(other%2*32)) & (twoWay - 1)
				swap := func() { w.work[end/2] ^= nodes << (end % 2 * 32); w.work[other/2] ^= nodes << (other % 2 * 32) }
				swap()
				deal(old, end+1)
				swap()
			}
		}
		for i := range links {
			for j := range i {
				for k := range j {
					w.work = append([]link{links[i], links[j], links[k]}, slices.Concat(links[:k], links[k+1:j], links[j+1:i], links[i+1:])...)
					deal(slices.Clone(w.work[:3]), 0)
				}
			}
		}
	},
}

func TestEveryMoveHasAsManyWaysThereAsBack(t *testing.T) {
	for kind, text := range map[graph.Kind]string{graph.Undirected: "01 12 23 34 45 05 06", graph.Directed: "01 10 23 32 02 14 35 45 56"} {
		var edges []graph.Edge
		for i := 0; i < len(text); i += 3 {
			edges = append(edges, graph.NewEdge(uint32(text[i]-'0'), uint32(text[i+1]-'0')))
		}
		g, err := graph.New(kind, 7, edges)
		if err != nil {
			t.Fatal(err)
		}
		first, second := []uint32{0, 0, 0, 0, 0, 0, 1}, []uint32{0, 1, 0, 1, 0, 0, 0}
		rules := Rules{Connected: true, Mutual: kind == graph.Directed, Classes: [][2][]uint32{{first, first}, {second, second}}, Forbidden: []graph.Edge{graph.NewEdge(2, 4)}}
		w := New(g, rules, make([]uint64, len(edges)))
		w.List()
		for name, move := range eachMove {
			ways := map[[2]string]int{}
			for state := range slices.Chunk(w.listing, len(edges)) {
				copy(w.edges, state)
				links := make([]link, w.links)
				for i := range links {
					links[i] = w.link(i)
				}
				from := spell(links)
				move(w, links, func(to []link) { ways[[2]string{from, spell(to)}]++ })
			}
			for way, there := range ways {
				if back := ways[[2]string{way[1], way[0]}]; back != there {
					t.Fatalf("%s %s: %v has %d ways there and %d back", kind, name, way, there, back)
				}
			}
			if len(ways) < 4 {
				t.Errorf("%s %s: only %d moves among %d graphs", kind, name, len(ways), w.Listed())
			}
		}
	}
}

func spell(links []link) string {
	var words []uint64
	for _, l := range links {
		words = append(words, l.edge()|uint64(l&twoWay))
	}
	slices.Sort(words)
	return fmt.Sprintf("%x", words)
}
