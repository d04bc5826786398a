// Package uniform is the chi-squared test of uniformity that the tests share.
package uniform

import (
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"
)

// level is small because many seeded tests use it, and a real bias falls far below it.
const level = 1e-4

// Check returns an error unless there are so many outcomes, all about equally frequent.
func Check[K comparable](counts map[K]int, outcomes int) error {
	if len(counts) != outcomes {
		return fmt.Errorf("%d outcomes came up, want %d", len(counts), outcomes)
	}
	var total, squares float64
	for _, count := range counts {
		total += float64(count)
		squares += float64(count) * float64(count)
	}
	chi2 := squares*float64(outcomes)/total - total
	if p := (distuv.ChiSquared{K: float64(outcomes - 1)}).Survival(max(chi2, 0)); p < level {
		return fmt.Errorf("chi-squared is %.1f for %d outcomes: p = %.2g", chi2, outcomes, p)
	}
	return nil
}
