package weights

import (
	"math"
	"sync"
)

// log is math.Log for a positive x, with the same bits on every processor.
func log(x float64) float64 {
	f, e := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, e = f+f, e-1
	}
	return float64(float64(e)*math.Ln2) + twiceAtanh((f-1)/(f+1))
}

// logRatio returns log(a/b) for whole numbers, to full precision even if they are close.
func logRatio(a, b float64) float64 {
	if s := (a - b) / (a + b); math.Abs(s) < 0.17 {
		return twiceAtanh(s)
	}
	return log(a / b)
}

// twiceAtanh returns log((1+s)/(1-s)) for |s| up to 0.172, by its series.
func twiceAtanh(s float64) float64 {
	z := s * s
	z2 := z * z
	even := 2 + float64(z2*(2./5+float64(z2*(2./9+float64(z2*(2./13+float64(z2*(2./17))))))))
	odd := 2./3 + float64(z2*(2./7+float64(z2*(2./11+float64(z2*(2./15+float64(z2*(2./19))))))))
	return float64(s * (even + float64(z*odd)))
}

// stirling returns Stirling's approximation to log Γ(x).
func stirling(x float64) float64 {
	const halfLog2Pi = 0.918938533204672741780329736406
	return float64((x-0.5)*log(x)) - x + halfLog2Pi
}

// stirlingError returns log Γ(x) - stirling(x) for a whole x of at least 1.
func stirlingError(x float64) float64 {
	if x < smallGamma {
		return smallStirlingErrors[int(x)]
	}
	y := 1 / x
	z := y * y
	return float64(y * (1./12 - float64(z*(1./360-float64(z*(1./1260-float64(z*(1./1680))))))))
}

const smallGamma = 20

var smallStirlingErrors = func() (table [smallGamma]float64) {
	gamma := 1.0
	for x := 1.0; x < smallGamma; x++ {
		table[int(x)] = log(gamma) - stirling(x)
		gamma *= x
	}
	return table
}()

const tabledFactorials = 1 << 15

var logFactorials = sync.OnceValue(func() *[tabledFactorials]float64 {
	table := new([tabledFactorials]float64)
	for n := range table {
		table[n] = stirling(float64(n+1)) + stirlingError(float64(n+1))
	}
	return table
})
