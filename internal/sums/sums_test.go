package sums

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAddAgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	number := func() *big.Int { // often all ones, which carries furthest
		x := new(big.Int).Lsh(big.NewInt(1+r.Int64N(1+r.Int64N(2)<<20)), r.UintN(3)*r.UintN(100))
		return x.Sub(x, big.NewInt(1))
	}
	var a, b, want []byte
	for range 5000 {
		x, y := number(), number()
		var back big.Int
		if rest, err := Next(Append(nil, x), &back); err != nil || len(rest) > 0 || back.Cmp(x) != 0 {
			t.Fatalf("%v reads back as %v: %v", x, &back, err)
		}
		a, b, want = Append(a, x), Append(b, y), Append(want, new(big.Int).Add(x, y))
	}
	if got, err := Add(a, b); err != nil || !bytes.Equal(got, want) {
		t.Errorf("another sum: %v", err)
	}
	for _, lists := range [][2][]byte{{{1}, {1, 1}}, {{0x81}, {1}}, {{1, 1}, {1}}} {
		if _, err := Add(lists[0], lists[1]); err == nil {
			t.Errorf("%v were added", lists)
		}
	}
}
