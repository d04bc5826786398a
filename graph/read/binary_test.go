package read

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/switchyard-graphs/switchyard/graph"
)

// binaryFile spells out the documented layout. The columns follow the names.
func binaryFile(header [7]int64, names string, parts ...any) []byte {
	data := []byte("\x89SYB\r\n\x1a\n")
	for _, part := range append([]any{header, int64(len(names)), []byte(names)}, parts...) {
		data, _ = binary.Append(data, binary.LittleEndian, part)
	}
	return data
}

// twoSides has the rows b and 1, and the columns 1.0, 1 and NA. Its groups are y and x.
func twoSides(sources, targets []int32) []byte {
	return binaryFile([7]int64{1, 2, 5, 2, 1, 0, 2}, "b\x001\x001.0\x001\x00NA\x00y\x00x\x00", []int32{0, 1, 1, 0, 0},
		int64(len(sources)), sources, targets, []float64{0.1, -2}[:len(sources)])
}

func TestBinaryIsReadLiterally(t *testing.T) {
	file := twoSides([]int32{0, 3}, []int32{2, 1})
	g, report, err := From(bytes.NewReader(file), "f", Options{Weights: true})
	if err != nil {
		t.Fatal(err)
	}
	// The nodes are in order of label: 1 and b, then 1, 1.0 and NA.
	if !slices.Equal(g.Edges(), []graph.Edge{graph.NewEdge(0, 2), graph.NewEdge(1, 3)}) || !slices.Equal(g.Weights(), []float64{-2, 0.1}) || g.Nodes() != 5 || len(report.Notices) > 0 {
		t.Errorf("got %v, %v and %q", g.Edges(), g.Weights(), report.Notices)
	}
	if groups, err := Groups(bytes.NewReader(file), "f", g); err != nil || !slices.Equal(groups.Of, []uint32{0, 1, 1, 0, 1}) {
		t.Errorf("groups %v: %v", groups, err)
	}
	columns := twoSides([]int32{4}, []int32{3})
	if pairs, _, err := ListedPairs(bytes.NewReader(columns), "f", g, true); err != nil || !slices.Equal(pairs, []graph.Edge{graph.NewEdge(2, 4)}) {
		t.Errorf("pairs %v: %v", pairs, err)
	}
	if _, _, err := ListedPairs(bytes.NewReader(columns), "f", g, false); err == nil || !strings.Contains(err.Error(), "pass --transpose") {
		t.Errorf("pairs of columns: %v", err)
	}
}

func TestBadBinaryIsRefused(t *testing.T) {
	sound := twoSides([]int32{0}, []int32{2})
	for want, file := range map[string][]byte{
		"version 2":             binaryFile([7]int64{2}, ""),
		"used twice":            binaryFile([7]int64{1, 0, 2}, "a\x00a\x00", int64(0)),
		"ended by a zero byte":  binaryFile([7]int64{1, 0, 1 << 62}, "a\x00", int64(0)),
		"cut short":             binaryFile([7]int64{1, 0, 1}, "a\x00", int64(1<<62)),
		"byte 121: the targets": twoSides([]int32{0}, []int32{-1}),
		"two nodes of one side": twoSides([]int32{0}, []int32{1}),
		"only one can be read":  slices.Concat(sound, sound),
	} {
		if _, _, err := From(bytes.NewReader(file), "f", Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	for i := 8; i < len(sound); i++ {
		if _, _, err := From(bytes.NewReader(sound[:i]), "f", Options{}); err == nil {
			t.Errorf("the first %d bytes were read as a graph", i)
		}
		for _, value := range []byte{0, 1, 3, 0x7f, 0xff} {
			changed := slices.Clone(sound)
			changed[i] = value
			if g, report, err := From(bytes.NewReader(changed), "f", Options{}); err == nil && report.Nodes != g.Nodes() {
				t.Errorf("byte %d as %d: %+v", i, value, report)
			}
		}
	}
}
