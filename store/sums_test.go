package store

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/switchyard-graphs/switchyard/internal/sums"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// addBits commits a list whose one number has a bit for each sample, so a sample that is counted twice shows.
func addBits(s *Store, r protocol.Range) (counted bool, err error) {
	err = s.Update(func(tx *Tx) error {
		bits := new(big.Int).Lsh(big.NewInt(1<<r.Len()-1), uint(r.First))
		upload, err := tx.writeBlob(sums.Append(nil, bits), Record{})
		if err == nil {
			counted, err = tx.AddSums("a", r, upload)
		}
		return err
	})
	return counted, err
}

func TestSumsCountEachSampleOnceAndLeaveOneBlob(t *testing.T) {
	r, s := rand.New(rand.NewPCG(2, 2)), open(t, t.TempDir())
	defer func() { check(t, s.Close()) }()
	var want big.Int
	for range 400 {
		first := r.Int64N(200)
		samples := protocol.Range{First: first, End: first + 1 + r.Int64N(6)}
		var had int64
		for i := first; i < samples.End; i++ {
			had += int64(want.Bit(int(i)))
		}
		if counted, err := addBits(s, samples); err != nil || counted != (had == 0 || had == samples.Len()) {
			t.Fatalf("%v, of which %d were there: %v, %v", samples, had, counted, err)
		}
		for i := first; i < samples.End && had == 0; i++ {
			want.SetBit(&want, int(i), 1)
		}
		check(t, s.View(func(tx *Tx) error {
			totals, err := tx.Totals("a")
			list, _ := tx.readBlob(totals.Sums)
			var done big.Int
			for r := range tx.Done("a") {
				for i := r.First; i < r.End; i++ {
					done.SetBit(&done, int(i), 1)
				}
			}
			if blobs := slices.Collect(tx.keys(blobsBucket, nil, nil)); !slices.Equal(list, sums.Append(nil, &want)) || done.Cmp(&want) != 0 || len(blobs) != 1 {
				t.Errorf("after %v: other sums, other samples, or %d blobs", samples, len(blobs))
			}
			return err
		}))
	}
}

func TestDamagedSumsAreNotAddedTo(t *testing.T) {
	s := open(t, t.TempDir())
	defer func() { check(t, s.Close()) }()
	_, err := addBits(s, protocol.Range{End: 3})
	check(t, err)
	check(t, s.Update(func(tx *Tx) error {
		totals, _ := tx.Totals("a")
		return tx.put(chunksBucket, key(totals.Sums.ID, 0), []byte{5})
	}))
	if _, err := addBits(s, protocol.Range{First: 3, End: 4}); !errors.Is(err, ErrDamagedRecord) {
		t.Fatal(err)
	}
	check(t, s.Update(func(tx *Tx) error { return tx.Discard(Record{Job: "a", Kind: SumsRecord}) }))
	if counted, err := addBits(s, protocol.Range{End: 4}); !counted || err != nil {
		t.Error("the samples cannot be counted again:", err)
	}
}
