package stats

import (
	"math/bits"
	"slices"
)

// meanDistance searches breadth first from 64 sources at once, a bit for each.
// It costs O(nm/64) times the number of distinct distances from a batch to a node.
func (w *workspace) meanDistance() func(*float64) {
	var seen, frontier, next []uint64
	var active, reached []uint32
	return func(mean *float64) {
		lists := w.neighbours()
		var total, connected float64
		frontier, next = zeroed(frontier, w.n), zeroed(next, w.n)
		for first := 0; first < w.n && w.stop() == nil; first += 64 {
			seen, active = zeroed(seen, w.n), active[:0]
			for v := first; v < min(first+64, w.n); v++ {
				seen[v], frontier[v], active = 1<<(v-first), 1<<(v-first), append(active, uint32(v))
			}
			for distance := 1.0; len(active) > 0; distance++ {
				reached = spread(lists, active, frontier, next, reached)
				active = active[:0]
				found := 0
				for _, v := range reached {
					frontier[v], next[v] = next[v]&^seen[v], 0
					if frontier[v] != 0 {
						seen[v] |= frontier[v]
						found, active = found+bits.OnesCount64(frontier[v]), append(active, v)
					}
				}
				total, connected = total+distance*float64(found), connected+float64(found)
			}
		}
		*mean = total / connected
	}
}

// spread passes the active nodes' bits to their neighbours, and returns those.
func spread(lists *adjacency, active []uint32, frontier, next []uint64, reached []uint32) []uint32 {
	reached = slices.Grow(reached[:0], len(next)+1)[:len(next)+1]
	count := 0
	for _, u := range active {
		sources := frontier[u]
		for _, v := range lists.of(u) {
			old := next[v]
			next[v], reached[count] = old|sources, v
			count += int(^(old | -old) >> 63) // 1 if old is 0, without a branch
		}
	}
	return reached[:count]
}

func pathLength(w *workspace) measure { return single(w.distance) }

// smallWorld is transitivity over path length. Summarise scales it to sigma,
// which needs the ensemble's means.
func smallWorld(w *workspace) measure {
	transitivity := w.transitivity()
	return single(func() float64 { return transitivity() / w.distance() })
}
