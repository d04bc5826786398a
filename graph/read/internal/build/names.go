package build

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/parse"
)

// Names gives labels provisional ids as they come, and at the end ranks them.
//
// A small whole number is its own id and costs one bit. Any other label has
// the id textual+i, for the i-th such label.
type Names struct {
	smallLimit uint64
	small      []uint64 // a bit for each number seen
	ids        map[string]uint32
	texts      []string
	textBytes  int64
	aliases    map[uint32]uint32 // the id that stands for the i-th text, if that is another spelling

	// Set by rank.
	before    []uint32 // numbers seen below each word of small
	textRanks []uint32
}

const textual = 1 << 31

// NewNames keeps the bitmap in proportion to the file.
func NewNames(fileSize int) *Names {
	return &Names{smallLimit: min(textual, 4*uint64(fileSize)+1<<16), ids: map[string]uint32{}, aliases: map[uint32]uint32{}}
}

func (n *Names) has(label string) bool {
	if value, ok := parse.Whole(label); ok && value < n.smallLimit {
		return value/64 < uint64(len(n.small)) && n.small[value/64]>>(value%64)&1 == 1
	}
	id, seen := n.ids[label]
	return seen && !n.isAlias(int(id-textual))
}

func (n *Names) isAlias(text int) bool {
	_, is := n.aliases[uint32(text)]
	return is
}

// ID returns a label's id, which it is given when first seen.
func (n *Names) ID(label []byte) uint32 {
	if value, ok := parse.Whole(label); ok && value < n.smallLimit {
		return n.smallID(value)
	}
	id, seen := n.ids[string(label)]
	if !seen {
		text := string(label)
		id = textual + uint32(len(n.texts))
		n.ids[text], n.texts, n.textBytes = id, append(n.texts, text), n.textBytes+int64(len(text))
	}
	return id
}

func (n *Names) Number(value uint64) uint32 {
	if value < n.smallLimit {
		return n.smallID(value)
	}
	return n.ID(strconv.AppendUint(nil, value, 10))
}

func (n *Names) smallID(value uint64) uint32 {
	if value/64 >= uint64(len(n.small)) {
		n.small = append(n.small, make([]uint64, value/64+1-uint64(len(n.small)))...)
	}
	n.small[value/64] |= 1 << (value % 64)
	return uint32(value)
}

// Count returns the number of labels so far.
func (n *Names) Count() int {
	count := len(n.texts) - len(n.aliases)
	for _, word := range n.small {
		count += bits.OnesCount64(word)
	}
	return count
}

// NumberRange returns the least and greatest label, if all are whole numbers.
func (n *Names) NumberRange() (least, greatest uint64, ok bool) {
	least = 1 << 63
	for i, word := range n.small {
		if word != 0 {
			least = min(least, uint64(64*i+bits.TrailingZeros64(word)))
			greatest = uint64(64*i + bits.Len64(word) - 1)
		}
	}
	for i, text := range n.texts {
		value, whole := parse.Whole(text)
		if n.isAlias(i) {
			continue
		} else if !whole {
			return 0, 0, false
		}
		least, greatest = min(least, value), max(greatest, value)
	}
	return least, greatest, true
}

// rank fixes the order, and returns the labels in it.
func (n *Names) rank() []string {
	labels := make([]string, 0, n.Count())
	n.before = make([]uint32, len(n.small))
	var digits strings.Builder // many labels share each allocation
	var buffer [10]byte
	for i, word := range n.small {
		n.before[i] = uint32(len(labels))
		for ; word != 0; word &= word - 1 {
			if digits.Cap()-digits.Len() < len(buffer) {
				digits = strings.Builder{}
				digits.Grow(4096)
			}
			start := digits.Len()
			digits.Write(strconv.AppendInt(buffer[:0], int64(64*i+bits.TrailingZeros64(word)), 10))
			labels = append(labels, digits.String()[start:])
		}
	}

	type entry struct {
		digits int // of a whole number; all else sorts after those
		text   string
		index  uint32
	}
	entries := make([]entry, len(n.texts))
	for i, text := range n.texts {
		entries[i] = entry{input.MaxLabel + 1, text, uint32(i)}
		if text != "" && text[0] != '0' && strings.Trim(text, "0123456789") == "" {
			entries[i].digits = len(text)
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.digits != b.digits {
			return cmp.Compare(a.digits, b.digits)
		}
		return strings.Compare(a.text, b.text)
	})
	n.textRanks = make([]uint32, len(entries))
	for _, e := range entries {
		if !n.isAlias(int(e.index)) {
			n.textRanks[e.index] = uint32(len(labels))
			labels = append(labels, e.text)
		}
	}
	for text, id := range n.aliases {
		n.textRanks[text] = n.final(id)
	}
	return labels
}

// final returns the rank of an id.
func (n *Names) final(id uint32) uint32 {
	if id >= textual {
		return n.textRanks[id-textual]
	}
	return n.before[id/64] + uint32(bits.OnesCount64(n.small[id/64]&(1<<(id%64)-1)))
}
