package stats

import "strconv"

// everyKUpTo is the degree beyond which a club that equals the one before gets no row.
const everyKUpTo = 2000

// richClub has a row for each k at which two or more nodes have degree above k.
func richClub(w *workspace) measure {
	var highest uint32
	for _, d := range w.degree {
		highest = max(highest, d)
	}
	withDegree := make([]int, highest+1)
	for _, d := range w.degree {
		withDegree[d]++
	}
	m := measure{rows: []string{}}
	var ks []int
	var possible []float64
	for k, members := 0, w.n-withDegree[0]; members >= 2; k, members = k+1, members-withDegree[k+1] {
		if k <= everyKUpTo || withDegree[k] > 0 {
			m.rows, ks, possible = append(m.rows, strconv.Itoa(k)), append(ks, k), append(possible, pairs(members))
		}
	}
	inClub := make([]int, highest+2) // edges whose lower degree is this or more
	m.fill = func(values []float64) {
		clear(inClub)
		for _, e := range w.edges {
			inClub[min(w.degree[e.Source()], w.degree[e.Target()])]++
		}
		for d := int(highest); d >= 0; d-- {
			inClub[d] += inClub[d+1]
		}
		for i, k := range ks {
			values[i] = float64(inClub[k+1]) / possible[i]
		}
	}
	return m
}
