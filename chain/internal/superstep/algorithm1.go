// Package superstep is ParallelSuperstep, Algorithm 1 of Allendorf, Meyer,
// Penschuck and Tran (doi:10.1016/j.jpdc.2022.12.010). It carries out switches
// that share no source edge in parallel, with the outcome that they would have
// one after the other.
//
// As in the paper, each switch stores four tuples in a dependency table, and
// rounds then decide the switches whose dependencies are decided. The table is
// built for the cache rather than for random access:
//
//   - Threads store tuples concurrently, each in its own lists, in partitions
//     chosen by the edge's hash. All tuples of one edge meet in one partition.
//   - A sieve (sieve.go) drops the tuples of edges that occur only once.
//   - Each remaining target is linked to the one switch that comes last before
//     it with the same edge (dependencies.go). Following those links does the
//     work of the paper's lookup and lookup_min.
//
// Within a round the verdicts are only read. Changes are posted to the thread
// that owns the verdict and made after a barrier, so there are no atomics, and
// the number of rounds does not depend on the number of threads.
package superstep

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/bins"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/internal/hugepage"
	"github.com/switchyard-graphs/switchyard/internal/team"
)

// A Shape describes the supersteps to come.
type Shape struct {
	Edges    int // the most in one superstep; even
	NodeBits uint
	Directed bool
	// Partitions is a power of two, or 0 to have it chosen.
	Partitions int
}

// partitions balances the cost of scattering into many lists against that of
// filters that outgrow the cache.
func (s Shape) partitions(threads int) int {
	if s.Partitions > 0 {
		return s.Partitions
	}
	size := bits.Len(uint(s.Edges))
	shift := max(min(size-12, size/2-3, 9), size-18, 4)
	return 1 << max(shift, min(bits.Len(uint(threads))+1, size-9))
}

// PoolSize returns the number of words of scratch that New needs.
func (s Shape) PoolSize(threads int) int {
	return 2 * bins.PoolSize(threads, s.partitions(threads), s.Edges)
}

// An Outcome tells how a superstep went.
type Outcome struct {
	Accepted int
	Rounds   int
}

// A Runner runs supersteps. Its buffers grow to their working size in the first few.
type Runner struct {
	team             *team.Team
	directed         bool
	hasher           kernel.Hasher
	sources, targets bins.Set // the dependency table
	partitions       int
	verdicts         []byte
	members          []*member

	// The current superstep.
	pairs      []uint64
	switches   int
	vetoes     []byte
	ownerScale uint64 // owner's multiplier

	store, firstRound, nextRound, post, rewire func(member int)
}

// A member is one thread's working memory.
type member struct {
	block kernel.Block
	sieve
	dependencies
	outbox   [][]change // by the owner of the verdict
	accepted int
}

// New returns a Runner that uses pool only while Run runs.
func New(shape Shape, pool []uint64, t *team.Team) *Runner {
	partitions := shape.partitions(t.Size())
	r := &Runner{
		team:       t,
		partitions: partitions,
		directed:   shape.Directed,
		hasher:     kernel.NewHasher(shape.NodeBits, uint(bits.Len(uint(partitions))-1), shape.Edges, shape.Directed),
		sources:    bins.New(pool, t.Size(), partitions, shape.Edges),
		targets:    bins.New(pool[shape.PoolSize(t.Size())/2:], t.Size(), partitions, shape.Edges),
		verdicts:   hugepage.Make[byte](shape.Edges),
	}
	for range t.Size() {
		r.members = append(r.members, &member{outbox: make([][]change, t.Size(), t.Size()+3)})
	}
	r.store, r.firstRound, r.nextRound = r.storeTuples, r.findDependencies, r.resolveDependencies
	r.post, r.rewire = r.makeChanges, r.rewireEdges
	return r
}

// Run carries out switches 0 to switches-1, where switch k has the sources
// pairs[2k] and pairs[2k+1]. Later pairs sit the superstep out.
//
// A target that exists outside pairs must be flagged as kernel.Rejected in
// vetoes, which is parallel to pairs, or nil if pairs is the whole graph.
func (r *Runner) Run(pairs []uint64, switches int, vetoes []byte) Outcome {
	if len(pairs) == 0 {
		return Outcome{}
	}
	r.pairs, r.switches, r.vetoes = pairs, switches, vetoes
	r.ownerScale = uint64(r.team.Size()) << 32 / uint64(len(pairs))
	r.team.Do(r.store)
	r.team.Do(r.firstRound)
	r.team.Do(r.post)
	outcome := Outcome{Rounds: 1}
	for r.undecided() {
		r.team.Do(r.nextRound)
		r.team.Do(r.post)
		outcome.Rounds++
	}
	r.team.Do(r.rewire)
	for _, m := range r.members {
		outcome.Accepted += m.accepted
	}
	return outcome
}

func (r *Runner) undecided() bool {
	for _, m := range r.members {
		if len(m.pending) > 0 {
			return true
		}
	}
	return false
}

// storeTuples fills the table, and rejects the switches that need no lookup.
func (r *Runner) storeTuples(id int) {
	block, sources, targets := &r.members[id].block, r.sources[id], r.targets[id]
	sources.Empty()
	targets.Empty()
	from, to := r.team.Share(id, len(r.pairs)/2)
	for i := 2 * from; i < 2*to; i += kernel.BlockSize {
		n := min(kernel.BlockSize, 2*to-i)
		r.hasher.Tuples(block, r.verdicts[i:], r.pairs[i:i+n], i)
		sources.Scatter(block.Sources[:n], block.SourceKeys[:])
		targets.Scatter(block.Targets[:n], block.TargetKeys[:])
	}
	for k := max(from, r.switches); k < to; k++ {
		r.verdicts[2*k] = kernel.Rejected
	}
	if r.vetoes != nil {
		for i := 2 * from; i < 2*to; i++ {
			r.verdicts[i] |= r.vetoes[i]
		}
	}
}

func (r *Runner) rewireEdges(id int) {
	from, to := r.team.Share(id, len(r.pairs)/2)
	accepted := 0
	for k := from; k < to; k += 1 << 16 { // assembly cannot be pre-empted, so keep its calls short
		accepted += kernel.Apply(r.pairs[2*k:2*min(to, k+1<<16)], r.verdicts[2*k:], r.directed)
	}
	r.members[id].accepted = accepted
}
