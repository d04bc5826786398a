package shuffle

import (
	"testing"

	"github.com/switchyard-graphs/switchyard/chain/internal/random"
	"github.com/switchyard-graphs/switchyard/internal/team"
	"github.com/switchyard-graphs/switchyard/internal/testkit/uniform"
)

func shuffles(plan Plan, n, times int, see func([]uint64)) {
	array := make([]uint64, n)
	s := New(plan, array, make([]uint64, plan.PoolSize(n, 1)), team.New(1))
	var stream random.Stream
	for i := range times {
		for j := range array {
			array[j] = uint64(j)
		}
		key := random.Key{Seed: 9, Superstep: uint64(i)}
		stream.Open(key, random.Superstep, 0)
		s.Shuffle(key, &stream)
		see(array)
	}
}

func TestBothPathsAreUnbiased(t *testing.T) {
	for _, plan := range []Plan{{Buckets: 1}, {Buckets: 2, BlockSize: 2}, {Buckets: 4, BlockSize: 3}} {
		orders := map[[5]uint64]int{}
		shuffles(plan, 5, 60000, func(a []uint64) { orders[[5]uint64(a)]++ })
		if err := uniform.Check(orders, 120); err != nil {
			t.Errorf("%+v: %v", plan, err)
		}
		// Forty elements reach the assembly, which works in groups of eight.
		pairs := map[[2]uint64]int{}
		shuffles(plan, 40, 80000, func(a []uint64) { pairs[[2]uint64{a[0], a[21]}]++ })
		if err := uniform.Check(pairs, 40*39); err != nil {
			t.Errorf("%+v: %v", plan, err)
		}
	}
}

// The plans are part of stream version 1, for sizes that no golden sample reaches.
func TestPlansArePinned(t *testing.T) {
	for n, buckets := range map[int]int{
		1 << 15: 1, 1<<15 + 1: 8, 1 << 18: 32, 1 << 20: 64, 1 << 22: 128, 1 << 24: 256, 1 << 26: 512, 1 << 28: 1024, 2_000_000_000: 8192,
	} {
		if got := PlanFor(n); got.Buckets != buckets || (buckets > 1 && got.BlockSize != 8192) {
			t.Errorf("the plan for %d is %+v", n, got)
		}
	}
}
