package curveball

import (
	"math/bits"
	"slices"

	"github.com/switchyard-graphs/switchyard/chain/internal/kernel"
	"github.com/switchyard-graphs/switchyard/chain/internal/random"
)

// rows trades on a matrix of bits, with a row for each trader and a column for each node at the other end.
type rows struct {
	plan  Plan
	edges []uint64
	side  int // the end that trades

	nodes, columns []uint32    // of each row and each column
	numbers        [2][]uint32 // each node's row and column
	own            []uint32    // each row's own column, or else one that is always 0
	width          int         // of a row, in words
	words, input   []uint64

	all, order   []uint32 // of the rows
	pool, chosen []uint64
	next         []uint32 // where each column's next edge goes, if the targets trade
}

func newRows(p Plan, edges []uint64) *rows {
	r := &rows{plan: p, edges: edges, side: int(kernel.Bit(!p.Trades[0]))}
	r.nodes, r.columns = p.Traders(r.side), p.Traders(1-r.side)
	r.width = (len(r.columns) + int(kernel.Bit(!p.Bipartite)) + 63) / 64
	for i, nodes := range [][]uint32{r.nodes, r.columns} {
		r.numbers[i] = slices.Repeat([]uint32{uint32(len(nodes))}, len(p.Degrees[0]))
		for number, node := range nodes {
			r.numbers[i][node] = uint32(number)
		}
	}
	for row, node := range r.nodes {
		r.all, r.own = append(r.all, uint32(row)), append(r.own, r.numbers[1][node])
	}
	r.words, r.order, r.next = make([]uint64, r.width*len(r.nodes)), make([]uint32, len(r.nodes)), make([]uint32, len(r.columns))
	r.pool, r.chosen = make([]uint64, r.width), make([]uint64, r.width+2)
	return r
}

func (r *rows) flip(row, column uint32) {
	r.words[int(row)*r.width+int(column/64)] ^= 1 << (column % 64)
}

func (r *rows) Load(again bool) {
	if again && r.input != nil {
		copy(r.words, r.input)
		return
	}
	clear(r.words)
	for _, edge := range r.edges {
		edge = bits.RotateLeft64(edge, 32*r.side)
		row, column := r.numbers[0][edge>>32], r.numbers[1][uint32(edge)]
		if r.flip(row, column); r.plan.Undirected {
			r.flip(column, row)
		}
	}
	if again {
		r.input = slices.Clone(r.words)
	}
}

func (r *rows) Overlap() (edges int, ok bool) {
	for w, word := range r.input {
		edges += bits.OnesCount64(word & r.words[w])
	}
	return edges >> kernel.Bit(r.plan.Undirected), r.input != nil
}

// Store leaves the edges sorted.
func (r *rows) Store() {
	at := uint32(0)
	for column, node := range r.columns[:r.side*len(r.columns)] {
		r.next[column], at = at, at+r.plan.Degrees[0][node]
	}
	edges := r.edges
	for row, node := range r.nodes {
		first := 0
		if r.plan.Undirected {
			first = row
		}
		for w := first / 64; w < r.width; w++ {
			word := r.words[row*r.width+w] &^ (1<<max(first-64*w, 0) - 1)
			if columns := r.columns[min(64*w, len(r.columns)):]; r.side == 0 {
				edges = fromSource(edges, node, columns, word)
			} else {
				toTarget(edges, r.next[min(64*w, len(r.next)):], node, columns, word)
			}
		}
	}
}

// fromSource writes the edges that a word stands for, and returns the rest of the array.
func fromSource(edges []uint64, source uint32, columns []uint32, word uint64) []uint64 {
	out := edges[:bits.OnesCount64(word)]
	for i := range out {
		out[i] = uint64(source)<<32 | uint64(columns[bits.TrailingZeros64(word|1<<63)])
		word &= word - 1
	}
	return edges[len(out):]
}

func toTarget(edges []uint64, next []uint32, target uint32, columns []uint32, word uint64) {
	for ; word != 0; word &= word - 1 {
		column := bits.TrailingZeros64(word)
		edges[next[column]] = uint64(columns[column])<<32 | uint64(target)
		next[column]++
	}
}

func (r *rows) Step(key random.Key) (moved int) {
	random := random.Short(key)
	if r.plan.Bipartite {
		return kernel.TradeRows(&random, r.words, r.order, r.all, r.pool, r.chosen)
	}
	random.Pair(r.order, r.all, r.plan.Undirected)
	for order, pool := r.order, r.pool; len(order) >= 2; order = order[2:] {
		u, v := order[0], order[1]
		a, b := r.words[int(u)*r.width:][:len(pool)], r.words[int(v)*r.width:][:len(pool)]
		for w := range pool {
			pool[w] = a[w] ^ b[w]
		}
		pool[r.own[u]/64] &^= 1 << (r.own[u] % 64)
		pool[r.own[v]/64] &^= 1 << (r.own[v] % 64)
		changed := kernel.Trade(&random, a, b, pool, r.chosen)
		moved += changed
		for w := 0; r.plan.Undirected && changed > 0 && w < len(pool); w++ {
			for word := pool[w]; word != 0; word &= word - 1 {
				neighbour := uint32(64*w + bits.TrailingZeros64(word))
				r.flip(neighbour, u)
				r.flip(neighbour, v)
			}
		}
	}
	return moved
}
