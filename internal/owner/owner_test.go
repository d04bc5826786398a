package owner

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// take has a lock file of its own, as a process on another host has under localflock.
func take(t *testing.T, dir string) (*Claim, error) {
	return Take(t.Context(), filepath.Join(t.TempDir(), "lock"), dir, nil)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// leftBy returns a directory with tokens.
func leftBy(t *testing.T, names ...string) string {
	dir := t.TempDir()
	for _, name := range names {
		must(0, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
	}
	return dir
}

var stranger = process{Busy{"node7", 42}, "0123", "5"}

func TestOneOfManyBecomesTheOwner(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, dir := range []string{filepath.Join(t.TempDir(), "new"), leftBy(t), leftBy(t, free), leftBy(t, stranger.name(time.Now())), leftBy(t, stranger.name(time.Now()), free)} {
			var all sync.WaitGroup
			var owners atomic.Int32
			for i := range 8 {
				all.Go(func() {
					time.Sleep(time.Duration(i)) // on a clock that stands still, one process's names would be equal
					c, err := take(t, dir)
					if _, busy := errors.AsType[Busy](err); err == nil {
						owners.Add(1)
						time.Sleep(3 * silence)
						must(0, c.Confirm())
						c.Release()
					} else if !busy {
						t.Error(err)
					}
				})
			}
			all.Wait()
			if names := must(tokens(dir)); owners.Load() != 1 || len(names) != 1 || names[0] != free {
				t.Errorf("%d owners, and then the tokens %q", owners.Load(), names)
			}
		}
	})
}

func TestASilentOwnerIsDisplacedAndLearnsOfIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for age, wait := range map[time.Duration]time.Duration{0: silence, time.Hour: leastWatch, -time.Hour: silence} {
			began := time.Now()
			name := stranger.name(began.Add(-age))
			dir := leftBy(t, name)
			sleeper := &Claim{dir: dir, name: name, renewed: began}
			untouched := must(Watch(t.Context(), dir, nil))
			if waited := time.Since(began); waited < wait || waited > wait+beat || !untouched() {
				t.Errorf("a reader waited %v for a token of age %v", waited, age)
			}
			c := must(take(t, dir))
			time.Sleep(poll)
			if err := sleeper.Confirm(); !c.Displaced || !errors.Is(err, ErrLost) || c.Confirm() != nil {
				t.Errorf("displaced: %v; the sleeper gets %v", c.Displaced, err)
			}
			if _, err := Watch(t.Context(), dir, nil); !errors.Is(err, self().Busy) {
				t.Errorf("a reader beside the owner gets %v", err)
			}
			c.Release()
		}
	})
}
