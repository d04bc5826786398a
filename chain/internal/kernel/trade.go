package kernel

import "math/bits"

// TradeRows is a superstep of Curveball on the rows of a bipartite graph, which
// are as long as pool. It pairs the rows that all lists, in order, and trades
// each pair. It returns the number of bits that changed rows. chosen is as for Trade.
func TradeRows(s *Short, words []uint64, order, all []uint32, pool, chosen []uint64) (moved int) {
	order, _, _ = order[:len(all)], words[:len(all)*len(pool)], chosen[:len(pool)+2]
	if moved, ok := tradeRowsFast(s, words, order, all, pool, chosen); ok {
		return moved
	}
	for s.Pair(order, all, false); len(order) >= 2; order = order[2:] {
		a, b := words[int(order[0])*len(pool):], words[int(order[1])*len(pool):]
		for w := range pool {
			pool[w] = a[w] ^ b[w]
		}
		moved += Trade(s, a, b, pool, chosen)
	}
	return moved
}

// Trade deals a pool's bits out again between two rows, each of which keeps its
// number of them. Each must be set in just one of the rows. It returns how many
// changed rows, and if any did, leaves those in pool. chosen is scratch that is all 0, and two words longer than pool.
func Trade(s *Short, a, b, pool, chosen []uint64) (moved int) {
	a, b, chosen = a[:len(pool)], b[:len(pool)], chosen[:len(pool)+2]
	size, share := 0, 0
	for w, word := range pool {
		size, share = size+bits.OnesCount64(word), share+bits.OnesCount64(word&a[w])
	}
	if 2*share > size { // drawing the smaller share is quicker
		a, b, share = b, a, size-share
	}
	if share == 0 {
		return 0
	}
	s.Subset(chosen, size, share)
	if moved, ok := dealFast(a, b, pool, chosen); ok {
		return moved
	}
	return deal(a, b, pool, chosen)
}

// deal gives row a those of the pool's bits that chosen selects, in order, and clears chosen.
func deal(a, b, pool, chosen []uint64) (moved int) {
	next := 0
	for w, word := range pool {
		var dealt uint64
		for rest := word; rest != 0; rest &= rest - 1 {
			dealt |= rest & -rest & -(chosen[next/64] >> (next % 64) & 1)
			next++
		}
		pool[w] = a[w]&word ^ dealt
		a[w], b[w], moved = a[w]^pool[w], b[w]^pool[w], moved+bits.OnesCount64(pool[w])
	}
	clear(chosen)
	return moved
}
