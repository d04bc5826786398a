package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hashicorp/go-hclog"
	bolt "go.etcd.io/bbolt"

	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
	"github.com/switchyard-graphs/switchyard/internal/owner"
)

func tokenDir(path string) string { return filepath.Join(filepath.Dir(path), ".owner", "store") }

func asLocked(err error) error {
	if busy, ok := errors.AsType[owner.Busy](err); ok {
		return fmt.Errorf("%w: %w", ErrLocked, busy)
	}
	return err
}

// takeFolder makes this process the one that may write to the store at path.
func takeFolder(path string, log hclog.Logger) (*owner.Claim, error) {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return nil, err
	}
	claim, err := owner.Take(context.Background(), tokenDir(path)+".lock", tokenDir(path), func(text string) { log.Warn(text) })
	return claim, asLocked(err)
}

// openBesideOwner opens a store that has no live owner, without becoming that.
// What is read is sound for as long as untouched is true.
func openBesideOwner(path string, log hclog.Logger) (db *bolt.DB, untouched func() bool, err error) {
	if untouched, err = owner.Watch(context.Background(), tokenDir(path), func(text string) { log.Warn(text) }); err != nil {
		return nil, nil, asLocked(err)
	}
	if db, err = openToRead(path); err != nil && !untouched() {
		err = ErrLocked
	}
	return db, untouched, err
}

// fence puts a copy in the store's place. An owner that was suspended in the middle
// of a commit, and wakes, then finishes it in a file that no longer matters.
func fence(path string, log hclog.Logger) {
	if err := copyFile(path, path); err != nil {
		log.Warn("the store could not be copied, so make sure that its last owner is dead, and not just suspended", "error", err)
	}
	atomicfile.FlushFolder(filepath.Dir(path))
}

// moveToCopy lets a read-only store be written.
func (s *Store) moveToCopy() (err error) {
	if s.scratch == "" {
		if s.scratch, err = os.MkdirTemp("", "switchyard-"); err != nil {
			return fmt.Errorf("what the store lacks is computed in a temporary copy (see TMPDIR): %w", err)
		}
	}
	path := filepath.Join(s.scratch, FileName)
	if err := copyFile(path, s.path); err != nil {
		return fmt.Errorf("what the store lacks is computed in a temporary copy (see TMPDIR): %w", err)
	}
	if err := s.stillOurs(); err != nil {
		return err
	}
	s.options.Temporary = true
	db, err := s.openToWrite(path)
	if err != nil {
		return err
	}
	_ = os.RemoveAll(s.scratch) // where an open file can be deleted, not even kill -9 then leaves it behind
	s.fileMu.Lock()
	defer s.fileMu.Unlock()
	db, s.db, s.path, s.untouched = s.db, db, path, nil
	return closeBolt(db)
}
