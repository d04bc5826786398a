package kernel

// A Grid places edges in a bit matrix: (u,v) is bit u*Stride + v - Offset.
// An undirected graph fills only a triangle, so the matrix's second half is
// turned round to lie in the gaps of the first.
type Grid struct {
	Stride, Offset uint32
	Directed       bool
}

// Cell returns the number of an edge's bit.
func (g Grid) Cell(edge uint64) uint32 {
	cell := uint32(edge>>32)*g.Stride + uint32(edge) - g.Offset
	if g.Directed {
		return cell
	}
	return min(cell, g.last()-cell)
}

func (g Grid) last() uint32 { return g.Stride*g.Stride - 1 }

// Cells writes four cells for each switch: its targets', then its sources'.
func (g Grid) Cells(cells []uint32, pairs []uint64) {
	cells = cells[:2*len(pairs)]
	done := cellsFast(g, cells, pairs)
	g.cells(cells[2*done:], pairs[done:])
}

func (g Grid) cells(cells []uint32, pairs []uint64) {
	for i := 0; i+1 < len(pairs); i += 2 {
		c, d := Targets(pairs[i], pairs[i+1], g.Directed)
		*(*[4]uint32)(cells[2*i:]) = [4]uint32{g.Cell(c), g.Cell(d), g.Cell(pairs[i]), g.Cell(pairs[i+1])}
	}
}

// FlipAhead is the spare capacity that Flip needs in cells, where it reads what to prefetch.
const FlipAhead = 64

// Flip decides switches in order. Where both targets' bits are clear it flips
// all four; otherwise it rejects the switch. Every cell must lie in the matrix.
func Flip(matrix []uint32, verdicts []byte, cells []uint32) {
	verdicts, _ = verdicts[:len(cells)/2], cells[:len(cells)+FlipAhead]
	if !flipFast(matrix, verdicts, cells) {
		flip(matrix, verdicts, cells)
	}
}

func flip(matrix []uint32, verdicts []byte, cells []uint32) {
	for i := 0; i+3 < len(cells); i += 4 {
		verdicts[i/2] = byte(FlipOne(matrix, cells[i], cells[i+1], cells[i+2], cells[i+3]) ^ 1)
		verdicts[i/2+1] = 0
	}
}

// FlipOne is Flip for one switch from cells a and b to c and d. It returns 1
// if the switch is accepted, and otherwise 0.
func FlipOne(matrix []uint32, c, d, a, b uint32) uint32 {
	legal := ^(matrix[c/32]>>(c%32) | matrix[d/32]>>(d%32)) & 1
	matrix[c/32] ^= legal << (c % 32)
	matrix[d/32] ^= legal << (d % 32)
	matrix[a/32] ^= legal << (a % 32)
	matrix[b/32] ^= legal << (b % 32)
	return legal
}

// FlipBytes is Flip for a matrix with a byte for each cell.
func FlipBytes(matrix, verdicts []byte, cells []uint32) {
	verdicts, _ = verdicts[:len(cells)/2], cells[:len(cells)+FlipAhead]
	if !flipBytesFast(matrix, verdicts, cells) {
		flipBytes(matrix, verdicts, cells)
	}
}

func flipBytes(matrix, verdicts []byte, cells []uint32) {
	for i := 0; i+3 < len(cells); i += 4 {
		c, d := matrix[cells[i]], matrix[cells[i+1]]
		exists := c | d
		verdicts[i/2], verdicts[i/2+1] = exists, 0
		// if !exists { clear the sources, and set the targets }
		matrix[cells[i+2]], matrix[cells[i+3]] = exists, exists
		matrix[cells[i]], matrix[cells[i+1]] = c|(exists^1), d|(exists^1)
	}
}
