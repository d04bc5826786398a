// Package owner gives a folder one owner at a time, also where file locks fail or do not reach other hosts.
//
// A directory holds one empty file, the token, whose name says who has it. The owner renames
// it every second. Whoever takes it renames it from the name that they saw, which fails if
// anyone has renamed it since. So no clock or cache can give it to two processes, and it
// needs no room on the disk.
package owner

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

const (
	beat = time.Second
	// grace is enough for a killed process to let go.
	grace = time.Second
	poll  = 25 * time.Millisecond
)

// ErrLost means that the token has been taken from a process that was silent for too long.
var ErrLost = errors.New("another process has taken the folder over, or it has been moved")

// A Claim is the ownership of a folder. The nil Claim is one that needs no guard.
type Claim struct {
	// Displaced is set if the last owner is silent but not known to be dead, and so may yet wake.
	Displaced bool

	lock *flock.Flock
	dir  string
	done chan struct{}

	mu      sync.Mutex // guards the fields below
	name    string     // empty without a token
	renewed time.Time
	lost    error
}

// Take locks a file, where that works, and takes the token in dir. If the owner is alive, the error is a Busy.
// It calls waiting before it spends long on finding that out.
func Take(ctx context.Context, lockFile, dir string, waiting func(string)) (*Claim, error) {
	c := &Claim{lock: flock.New(lockFile, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR)), dir: dir, done: make(chan struct{})}
	err := os.MkdirAll(filepath.Dir(dir), 0o777)
	brief, cancel := context.WithTimeout(ctx, grace)
	defer cancel()
	locked, _ := c.lock.TryLockContext(brief, poll) // without locks, the token is enough
	switch {
	case !locked && brief.Err() != nil:
		err = cmp.Or(context.Cause(ctx), holderOf(dir))
	case err == nil:
		err = c.take(ctx, locked, waiting)
	}
	// A folder of the first release has no token, and must open on a full disk to be emptied.
	if _, missing := os.Stat(dir); missing != nil && (errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)) {
		return c, nil
	} else if err != nil {
		c.Release()
		return nil, err
	}
	go c.keep()
	return c, nil
}

func (c *Claim) take(ctx context.Context, locked bool, waiting func(string)) error {
	for ctx.Err() == nil {
		names, err := tokens(c.dir)
		if err == nil && len(names) == 0 {
			err = create(c.dir)
		}
		// Folders that were merged have several.
		for i := 0; i < len(names) && err == nil; i++ {
			var certain bool
			if certain, err = outlast(ctx, c.dir, names[i], locked, waiting); err == nil {
				err = c.rename(names[i])
				c.Displaced = c.Displaced || err == nil && !certain
			}
		}
		if !errors.Is(err, fs.ErrNotExist) && (err != nil || len(names) > 0) {
			return err
		}
		if _, err := os.Stat(filepath.Dir(c.dir)); err != nil {
			return err
		}
		c.giveBack()
	}
	return context.Cause(ctx)
}

// create makes the directory appear with its token in it, unless another process does so first.
func create(dir string) error {
	temporary := dir + "." + self().name(time.Now())
	defer os.RemoveAll(temporary) //nolint:errcheck // what is left does no harm
	if err := os.Mkdir(temporary, 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(temporary, free), nil, 0o666); err != nil {
		return err
	}
	_ = syscall.Rmdir(dir) // only if a copy has left the token out
	err := os.Rename(temporary, dir)
	if names, _ := tokens(dir); len(names) > 0 {
		return nil
	}
	return err
}

// rename makes a token this process's, as of now.
func (c *Claim) rename(from string) error {
	now := time.Now()
	name := self().name(now)
	if err := os.Rename(filepath.Join(c.dir, from), filepath.Join(c.dir, name)); err != nil && !c.has(name) { // NFS may do it and yet fail
		return err
	}
	if c.name != "" && c.name != from && c.name != name {
		_ = os.Remove(filepath.Join(c.dir, c.name)) // if it stays, it is taken with the other next time
	}
	c.name, c.renewed = name, now
	return nil
}

func (c *Claim) has(name string) bool {
	_, err := os.Stat(filepath.Join(c.dir, name))
	return !errors.Is(err, fs.ErrNotExist)
}

func (c *Claim) keep() {
	tick := time.NewTicker(beat)
	defer tick.Stop()
	for {
		select {
		case <-c.done:
			return
		case <-tick.C:
			_ = c.renew(0) // Confirm reports it
		}
	}
}

// Confirm returns an error if the folder is no longer this process's. Call it before each write.
func (c *Claim) Confirm() error {
	if c == nil {
		return nil
	}
	return c.renew(3 * beat / 2)
}

func (c *Claim) renew(after time.Duration) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	// The monotonic clock stands still while a machine sleeps.
	if c.name == "" || c.lost != nil || max(time.Since(c.renewed), time.Since(c.renewed.Round(0))) < after {
		return c.lost
	}
	if err := c.rename(c.name); errors.Is(err, fs.ErrNotExist) || err != nil && !c.has(c.name) {
		c.lost = ErrLost
	}
	return c.lost
}

// Release gives the folder up. If that fails, the next owner finds this one dead.
func (c *Claim) Release() {
	if c == nil {
		return
	}
	close(c.done)
	c.giveBack()
	_ = c.lock.Close()
}

func (c *Claim) giveBack() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.name != "" {
		_ = os.Rename(filepath.Join(c.dir, c.name), filepath.Join(c.dir, free))
	}
	c.name = ""
}

// Watch is for a reader, and writes nothing. It returns a Busy if the owner is alive,
// and otherwise a function that reports whether nobody has taken the token since.
func Watch(ctx context.Context, dir string, waiting func(string)) (untouched func() bool, err error) {
	changed := func() time.Time {
		if info, err := os.Stat(dir); err == nil {
			return info.ModTime()
		}
		return time.Time{}
	}
	for {
		then := changed()
		names, err := tokens(dir)
		for i := 0; i < len(names) && err == nil; i++ {
			_, err = outlast(ctx, dir, names[i], false, waiting)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		} else if err == nil {
			return func() bool { return changed().Equal(then) }, nil
		}
	}
}
