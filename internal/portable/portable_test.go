package portable

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
)

func TestTheBitsArePinnedToThoseOfAMD64(t *testing.T) {
	values := []float64{0, 1, 2, -1, math.Sqrt2 / 2, math.Sqrt2, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	r := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		values = append(values, math.Ldexp(r.Float64(), r.IntN(8)-3), math.Ldexp(r.Float64(), r.IntN(1800)-900))
	}
	var hash uint64
	note := func(name string, x, got, want float64) {
		if math.IsNaN(got) && math.IsNaN(want) {
			return
		}
		if hash = hash*1099511628211 ^ math.Float64bits(got); got != want && runtime.GOARCH == "amd64" {
			t.Fatalf("%s at %v is %v, want %v", name, x, got, want)
		}
	}
	for i, x := range values {
		y := values[(i+2)%len(values)]
		note("Log", x, Log(x), math.Log(x))
		note("Hypot", x, Hypot(x, y), math.Hypot(x, y))
	}
	if hash != 0x8bc8bd6dd6b84f08 {
		t.Errorf("the hash is %#x", hash)
	}
}
