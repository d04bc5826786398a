// Package shuffle permutes an array uniformly at random, with a result that
// does not depend on the number of threads.
//
// A short array gets a Fisher-Yates shuffle. In a long one each element goes
// to a uniformly random bucket, keeping the elements' order; each bucket then
// gets a Fisher-Yates shuffle, and the buckets are joined (Sanders 1998,
// doi:10.1016/S0020-0190(98)00127-6). Blocks of the array and buckets each
// have a random stream of their own, and their numbers depend on the length alone.
package shuffle

import (
	"math/bits"

	"github.com/switchyard-graphs/switchyard/chain/internal/bins"
	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/internal/team"
)

// A Plan is the part of the shuffle that its result depends on.
type Plan struct {
	Buckets   int // a power of two; 1 means Fisher-Yates alone
	BlockSize int // elements that draw their buckets from one stream
}

// PlanFor returns the plan for n elements. It is part of the sample stream.
//
// Small buckets stay in the nearest caches, but few buckets are cheaper to
// scatter into. So buckets grow, from 8 Ki to 256 Ki elements, as they multiply.
func PlanFor(n int) Plan {
	size := bits.Len(uint(max(n, 1) - 1)) // n is at most 1<<size
	if size <= 15 {
		return Plan{Buckets: 1}
	}
	return Plan{Buckets: 1 << max(min(size-13, size/2-4), size-18), BlockSize: 1 << 13}
}

// PoolSize returns the number of words of scratch that New needs.
func (p Plan) PoolSize(n, threads int) int {
	if p.Buckets == 1 {
		return 0
	}
	return bins.PoolSize(threads, p.Buckets, n)
}

// A Shuffler shuffles one array again and again, without allocating.
type Shuffler struct {
	plan          Plan
	array         []uint64
	team          *team.Team
	streams       []random.Four // for each member
	buckets       bins.Set
	key           random.Key
	scatter, join func(member int)
}

// New returns a Shuffler that uses pool only while Shuffle runs.
func New(plan Plan, array, pool []uint64, t *team.Team) *Shuffler {
	s := &Shuffler{plan: plan, array: array, team: t}
	if plan.Buckets > 1 {
		s.streams = make([]random.Four, t.Size())
		s.buckets = bins.New(pool, t.Size(), plan.Buckets, len(array))
		s.scatter, s.join = s.scatterBlocks, s.joinBuckets
	}
	return s
}

// Shuffle permutes the array. A short array draws from stream, and a long one
// from streams that key names.
func (s *Shuffler) Shuffle(key random.Key, stream *random.Stream) {
	if s.plan.Buckets == 1 {
		FisherYates(s.array, 0, s.array, stream)
		return
	}
	s.key = key
	s.team.Do(s.scatter)
	s.team.Do(s.join)
}

func (s *Shuffler) scatterBlocks(member int) {
	lists, streams, size := s.buckets[member], &s.streams[member], s.plan.BlockSize
	lists.Empty()
	from, to := s.team.Share(member, len(s.array))
	for turn := 0; from < to; turn++ {
		block, stream := from/size, &streams[turn%4]
		if turn%4 == 0 {
			s.open(streams, random.Scatter, block, size)
		}
		for skip := from % size; skip > 0; { // another member has the start of this block
			skip -= len(stream.Take(skip))
		}
		for end := min(to, (block+1)*size); from < end; {
			words := stream.Take(end - from)
			lists.Scatter(s.array[from:from+len(words)], words)
			from += len(words)
		}
	}
}

// open starts the streams of four blocks or buckets, each of which needs about so many words.
func (s *Shuffler) open(streams *random.Four, purpose random.Purpose, first, words int) {
	for i := range streams {
		streams[i].Open(s.key, purpose, first+i)
	}
	streams.Prepare(min(words, 1<<15)) // more would leave the cache
}

// joinBuckets gives each member a run of buckets that roughly fills its share of
// the array, so that the next phase finds them in that member's cache.
func (s *Shuffler) joinBuckets(member int) {
	streams := &s.streams[member]
	from, to := s.team.Share(member, s.plan.Buckets)
	start := 0
	for bucket := range from {
		start += s.buckets.Len(bucket)
	}
	for bucket := from; bucket < to; bucket++ {
		stream := &streams[(bucket-from)%4]
		if (bucket-from)%4 == 0 {
			s.open(streams, random.Bucket, bucket, len(s.array)/s.plan.Buckets)
		}
		at := 0
		for _, lists := range s.buckets {
			for _, piece := range lists.List(bucket) {
				FisherYates(s.array[start:], at, piece, stream)
				at += len(piece)
			}
		}
		start += at
	}
}

// FisherYates extends the shuffled dst[:at] with the elements of src: the i-th
// element of dst changes places with element stream.Below(i+1). To shuffle in
// place, pass dst[at:] as src.
func FisherYates(dst []uint64, at int, src []uint64, stream *random.Stream) {
	for len(src) > 0 {
		words := stream.Peek(len(src))
		done := kernel.Insert(dst, at, src[:len(words)], words)
		stream.Skip(done)
		if done < len(words) {
			value, place := src[done], stream.Below(uint32(at+done+1))
			dst[at+done] = dst[place]
			dst[place] = value
			done++
		}
		at, src = at+done, src[done:]
	}
}
