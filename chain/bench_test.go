package chain

import (
	"fmt"
	"testing"

	"github.com/switchyard-graphs/switchyard/chain/internal/shuffle"
)

func BenchmarkTwentySupersteps(b *testing.B) {
	for _, kind := range kinds {
		for _, size := range [][2]int{{34, 78}, {1 << 15, 1 << 17}, {1 << 20, 1 << 22}} {
			g := randomGraph(b, kind, size[0], size[1], 1)
			for _, threads := range []int{1, 2} {
				b.Run(fmt.Sprintf("%s/m=%d/threads=%d", kind, size[1], threads), func(b *testing.B) {
					for b.Loop() {
						mustChain(b, g, Options{Threads: threads}).Advance(20)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*10*size[1]), "ns/switch")
				})
			}
		}
	}
}

// The public options never use more threads than cores, but the team must survive it.
func BenchmarkOversubscribed(b *testing.B) {
	const m = 1 << 20
	g := randomGraph(b, kinds[0], m/4, m, 1)
	for _, threads := range []int{2, 8, 64} {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			c := build(g, Options{Type: Global, Algorithm: ParGlobalES, Threads: threads}, tuning{shuffle: shuffle.PlanFor(m)})
			for b.Loop() {
				c.Advance(20)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*10*m), "ns/switch")
		})
	}
}
