package worker

import (
	"testing"
	"time"
)

func TestOnlyUseThatIsHighAndRisingIsPressure(t *testing.T) {
	for name, c := range map[string]struct {
		from, to     float64
		rising, flat int // readings
		pressed      bool
	}{
		"low":                {0.1, 0.6, 100, 0, false},
		"high and rising":    {0.1, 0.85, 100, 0, true},
		"high and steady":    {0.1, 0.9, 100, 400, false},
		"falling":            {0.95, 0.85, 400, 0, false},
		"a slow leak":        {0.9, 0.99, 100_000, 0, true},
		"racing":             {0.1, 0.5, 4, 0, true},
		"a race that halted": {0.1, 0.5, 4, 100, false},
	} {
		var use trend
		now, pressed := time.Unix(1e9, 0), false
		for i := range c.rising + c.flat + 1 {
			now = now.Add(10 * time.Millisecond)
			pressed = use.pressed(c.from+(c.to-c.from)*min(1, float64(i)/float64(c.rising)), now)
		}
		if pressed != c.pressed {
			t.Errorf("%s: pressed is %v", name, pressed)
		}
	}
}
