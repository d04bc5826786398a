package chain

import (
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/chain/internal/shuffle"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
	"github.com/switchyard-graphs/switchyard/internal/team"
)

// A lookahead shuffles beside a switcher that works in order. A superstep's
// permutation does not depend on the edges, so a second thread can make the next
// one while the first carries out this one.
type lookahead struct {
	global   *global
	shuffler *shuffle.Shuffler // of indices
	indices  []uint64
	spare    []uint64 // takes turns with the chain's edges

	now, next plan
	accepted  int
	work      func(member int)
}

// A plan is all the random choices of a superstep.
type plan struct {
	key      random.Key
	made     bool
	switches int
	sources  []uint32 // where each position's edge was before
}

func newLookahead(g *global, tune tuning) *lookahead {
	c := g.chain
	m := len(c.edges)
	l := &lookahead{global: g, indices: hugepage.Make[uint64](m), spare: newEdgeArray(m)}
	l.shuffler = shuffle.New(tune.shuffle, l.indices, c.scratch, team.New(1))
	l.now.sources, l.next.sources, l.work = make([]uint32, m), make([]uint32, m), l.overlap
	return l
}

func (l *lookahead) load() { l.global.load() }

func (l *lookahead) step(key random.Key) int {
	if !l.next.made || l.next.key != key {
		l.next.key = key
		l.makePlan(&l.next)
	}
	l.now, l.next = l.next, l.now
	l.next.key = key
	l.next.key.Superstep++
	c := l.global.chain
	c.team.Do(l.work)
	c.edges, l.spare = l.spare, c.edges
	return l.accepted
}

func (l *lookahead) overlap(member int) {
	switch member {
	case 0:
		const batch = 1 << 12 // which stays in the cache from here to the switcher
		edges, end := l.global.chain.edges, 2*l.now.switches
		l.accepted = 0
		for from := 0; from < len(edges); from += batch {
			to := min(from+batch, len(edges))
			kernel.Gather(l.spare[from:to], edges, l.now.sources[from:to])
			l.accepted += l.global.switcher.switchPairs(l.spare[from:to], (min(max(end, from), to)-from)/2)
		}
	case 1:
		l.makePlan(&l.next)
	}
}

func (l *lookahead) makePlan(p *plan) {
	for i := range l.indices {
		l.indices[i] = uint64(i)
	}
	p.switches, p.made = l.global.draw(p.key, l.shuffler), true
	sources := p.sources[:len(l.indices)]
	for i, index := range l.indices {
		sources[i] = uint32(index)
	}
}
