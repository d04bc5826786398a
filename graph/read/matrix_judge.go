package read

// An answer is how sure a guess is.
type answer int

const (
	no answer = iota
	maybe
	yes
)

// A census describes the sample's cells below and to the right of the labels.
type census struct {
	cells, words, absent int
	largest              float64
	binary               bool
	regular              bool // all rows are equally long
	// These describe the first two columns, which would be an edge list's nodes.
	rows, wordyPairs, fractions, loops, emptyPairs, absentTargets int
}

func (t *table) census(top, left int) census {
	c := census{binary: true, regular: true}
	for _, r := range t.sample[top:] {
		c.rows++
		c.regular = c.regular && len(r.fields) == t.width
		var pair [2]float64
		for i, field := range r.fields[min(left, len(r.fields)):] {
			value, ok := cellValue(field)
			if missing(field) {
				value = 0
			}
			c.cells++
			c.words += int(bit(!ok))
			c.absent += int(bit(value == 0))
			if ok && value > c.largest {
				c.largest = value
			}
			c.binary = c.binary && (value == 0 || value == 1)
			if i < 2 {
				pair[i] = value
				c.wordyPairs += int(bit(!ok))
				c.fractions += int(bit(ok && (value != float64(int64(value)) || value < 0)))
			}
		}
		c.loops += int(bit(pair[0] == pair[1]))
		c.emptyPairs += int(bit(pair == [2]float64{}))
		c.absentTargets += int(bit(pair[1] == 0))
	}
	return c
}

// judgeMatrix says whether the table is a dense matrix, as opposed to an edge list.
func (t *table) judgeMatrix() answer {
	f := t.frame()
	c, columns := t.census(f.top(), f.left()), t.width-f.left()
	wide := columns >= 5
	switch {
	case columns < 2 || c.rows == 0 || (c.rows < 2 && !f.header):
		return no
	case c.words > 0: // a few are faults in a matrix, for its reader to report
		return yesIf(columns >= 3 && 10*c.words <= c.cells && 3*c.wordyPairs <= c.rows && (wide || 4*c.absent >= c.cells))
	case !c.regular:
		return yesIf(columns >= 3 && (c.binary || wide && 4*c.absent >= c.cells))
	case c.binary && (columns > 2 || f.rowLabels):
		return yes
	case c.binary && c.rows > 2:
		return maybe
	case columns == 2 && !f.rowLabels:
		return no
	}
	// An edge list has whole numbers for nodes, and few loops.
	edgeLike := c.fractions == 0 && (c.emptyPairs == 0 || 20*c.emptyPairs <= c.rows) && (c.loops <= 1 || 4*c.loops <= c.rows)
	numberedRows := f.rowLabels && isNumber(t.sample[f.top()].field(0))
	_, named := knownPair(t.sample[0].fields)
	rows := c.rows
	if !t.complete && columns > c.rows {
		rows = t.count() - f.top()
	}
	square := rows == columns
	switch {
	case square && t.zeroDiagonal(f), f.rowLabels && !numberedRows && (f.header || columns > 2):
		return yes
	case f.rowLabels && !numberedRows:
		return maybe
	case f.header && named == weak && edgeLike && !square:
		return no
	case !edgeLike && (wide || square || f.rowLabels), wide && (square || f.rowLabels), wide && 4*c.absent >= c.cells && rows < 3*columns && c.loops > 0:
		return yes
	case !edgeLike && (c.fractions > 0 || c.emptyPairs > 0), wide && rows < 3*columns, square && 3*c.absent > c.cells, square && f.rowLabels:
		return maybe
	case named == unknown && t.secondColumnIsLikeTheRest(f):
		return maybe
	}
	return no
}

// secondColumnIsLikeTheRest reports whether the would-be targets are numbers like those in all later columns.
func (t *table) secondColumnIsLikeTheRest(f frame) bool {
	second, alike := describeColumn(t.sample[f.top():], 1), 0
	for i := 2; i < t.width; i++ {
		c := describeColumn(t.sample[f.top():], i)
		alike += int(bit(second.sparse() && c.sparse() || t.width > 5 && c.largest <= 4*second.largest && second.largest <= 4*c.largest))
	}
	return t.width > 3 && 4*alike >= 3*(t.width-2)
}

func yesIf(condition bool) answer { return answer(bit(condition)) * yes }

func (t *table) zeroDiagonal(f frame) bool {
	for i, r := range t.sample[f.top():] {
		if value, _ := cellValue(r.field(i + f.left())); value != 0 && !missing(r.field(i+f.left())) {
			return false
		}
	}
	return true
}
