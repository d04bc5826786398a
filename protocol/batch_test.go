package protocol

import (
	"math"
	"slices"
	"testing"
)

func FuzzBatch(f *testing.F) {
	batch := Batch{First: 7, Results: []Result{{Accepted: 1, Overlap: 2, Values: []float64{math.NaN(), -1}}, {Edges: []byte{1, 2, 3}}}}
	if decoded, err := DecodeBatch(batch.Encode()); err != nil || !slices.EqualFunc(decoded.Results, batch.Results, Result.Equal) {
		f.Fatalf("decoded %+v, %v", decoded, err)
	}
	for cut := range len(batch.Encode()) + 1 {
		f.Add(batch.Encode()[:cut])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		first, err := DecodeBatch(data)
		if err != nil {
			return
		}
		second, err := DecodeBatch(first.Encode())
		if err != nil || second.Range() != first.Range() || !slices.EqualFunc(first.Results, second.Results, Result.Equal) {
			t.Errorf("the round trip changed the batch: %v", err)
		}
	})
}
