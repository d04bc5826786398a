package nulls

import "math/rand/v2"

// A lenient chain is the reference for an undirected graph's signs and joint degrees, where a node that meets all others
// leaves pairs that the usual one cannot move. It switches each sign alone, which is proven to reach every graph of that
// sign, and lets a pair have both signs at a price. All graphs without such a clash weigh the same, and only they are shown.
type lenient struct {
	*problem
	random *rand.Rand
	// ends has the nodes of the edge i at 2i and 2i+1, and alike has for each the ends of its sign and degree.
	ends  []int
	alike [][]int
	// signs has those of each pair, both ways round.
	signs   []uint8
	ofEdge  []uint8
	clashes int
}

// clashWeight is the factor by which each clash makes a graph less likely. It leaves about two clashes in an ego
// network of 120 nodes: enough to pass between the allowed graphs, and few enough to return to them.
const clashWeight = 0.002

func newLenient(p *problem, start network, seed uint64) *lenient {
	l := &lenient{problem: p, random: rand.New(rand.NewPCG(seed, 1)), signs: make([]uint8, p.nodes*p.nodes)}
	type nodeAndSign struct {
		node int
		sign uint8
	}
	degrees := map[nodeAndSign]int{}
	for _, t := range start {
		l.ends = append(l.ends, t.source(), t.target())
		l.ofEdge = append(l.ofEdge, t.layers())
		l.toggle(t.source(), t.target(), t.layers())
		degrees[nodeAndSign{t.source(), t.layers()}]++
		degrees[nodeAndSign{t.target(), t.layers()}]++
	}
	class := func(end int) [2]int {
		sign := l.ofEdge[end/2]
		return [2]int{int(sign), degrees[nodeAndSign{l.ends[end], sign}]}
	}
	classes := map[[2]int][]int{}
	for end := range l.ends {
		classes[class(end)] = append(classes[class(end)], end)
	}
	for end := range l.ends {
		l.alike = append(l.alike, classes[class(end)])
	}
	return l
}

func (l *lenient) toggle(u, v int, sign uint8) {
	if l.signs[u*l.nodes+v] == positive|negative {
		l.clashes--
	}
	l.signs[u*l.nodes+v] ^= sign
	l.signs[v*l.nodes+u] ^= sign
	if l.signs[u*l.nodes+v] == positive|negative {
		l.clashes++
	}
}

// sweep makes rounds of switches until one ends without a clash.
func (l *lenient) sweep() {
	for done := false; !done; done = l.clashes == 0 {
		for range 8 * len(l.ends) {
			end := l.random.IntN(len(l.ends))
			l.exchange(end, pick(l.random, l.alike[end]))
		}
	}
}

// exchange is one step of Metropolis's chain.
func (l *lenient) exchange(s, t int) {
	a, b, c, d := l.ends[s^1], l.ends[s], l.ends[t^1], l.ends[t]
	sign := l.ofEdge[s/2]
	if a == d || c == b || (l.signs[a*l.nodes+d]|l.signs[c*l.nodes+b])&sign != 0 {
		return
	}
	rewire := func() {
		l.toggle(a, b, sign)
		l.toggle(c, d, sign)
		l.toggle(a, d, sign)
		l.toggle(c, b, sign)
	}
	before := l.clashes
	rewire()
	for range l.clashes - before {
		if l.random.Float64() > clashWeight {
			rewire()
			return
		}
	}
	l.ends[s], l.ends[t] = d, b
}

func (l *lenient) network() network {
	ties := make([]tie, len(l.ofEdge))
	for i, sign := range l.ofEdge {
		ties[i] = l.pair(l.ends[2*i], l.ends[2*i+1], sign)
	}
	return merge(ties)
}
