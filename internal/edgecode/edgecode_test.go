package edgecode

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
)

func TestGapsOfEveryLengthAreStandardVarints(t *testing.T) {
	const nodes = 1 << 31
	for bit := range 60 {
		for _, gap := range []uint64{1<<(bit+1) - 1, 1 << bit} {
			edges, want := []uint64{}, []byte{3}
			for x := gap; len(edges) < 3; x += gap {
				edges, want = append(edges, x>>31<<32|x%nodes), binary.AppendUvarint(want, gap)
			}
			data := Append(nil, edges, nodes)
			if got, err := Decode[uint64](nil, data, nodes); err != nil || !bytes.Equal(data, want) || !slices.Equal(got, edges) {
				t.Errorf("gap %d: wrote %x for %x, and read %v, %v", gap, data, want, got, err)
			}
			if _, err := Decode[uint64](nil, data[:len(data)-1], nodes); err == nil {
				t.Errorf("gap %d: a list that is cut short was read", gap)
			}
		}
	}
}
