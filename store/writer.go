package store

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	bolt "go.etcd.io/bbolt"
)

// groupBytes bounds the data in one transaction, all of which bbolt copies.
const groupBytes = 8 << 20

type write struct {
	size   int
	change func(*Tx) error
	done   func(error)
}

// Write queues a change of about size bytes, and calls done once it is on disk
// or has failed. Whatever has queued up is committed together, in order.
//
// A change that returns an error is undone, and the others of its group then
// run again. Both functions run on the writer's goroutine, so neither may wait
// for another write.
func (s *Store) Write(size int, change func(*Tx) error, done func(error)) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.closed {
		done(errors.New("the store is closed"))
		return
	}
	s.writes <- write{size, change, done}
}

// Update is Write that waits for the outcome.
func (s *Store) Update(change func(*Tx) error) error {
	outcome := make(chan error, 1)
	s.Write(0, change, func(err error) { outcome <- err })
	return <-outcome
}

func (s *Store) writeLoop() {
	defer close(s.stopped)
	for first := range s.writes {
		group, size := []write{first}, first.size
		for size < groupBytes && len(s.writes) > 0 {
			next := <-s.writes
			group, size = append(group, next), size+next.size
		}
		s.commit(group)
	}
}

// A WriteError is a failure of the disk or the file, rather than of one change.
type WriteError struct {
	Path string
	Err  error
}

func (e *WriteError) Error() string {
	cause := e.Err
	if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathErr.Err
	}
	if strings.Contains(cause.Error(), "mmap") {
		return fmt.Sprintf("cannot map %s into memory; is ulimit -v below twice its size? (%v)", e.Path, cause)
	}
	return fmt.Sprintf("cannot write to %s: %v", e.Path, cause)
}

// Full reports whether the write failed for want of room, and so may be tried again.
// After any other failure bbolt may have lost its mapping, or its idea of what is
// on the disk, and only opening the file anew is safe.
func (e *WriteError) Full() bool {
	// bbolt passes on some errors only as text.
	return slices.ContainsFunc([]error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}, func(full error) bool {
		return strings.Contains(e.Err.Error(), full.Error())
	})
}

func (e *WriteError) Unwrap() error { return e.Err }

func (s *Store) commit(group []write) {
	for len(group) > 0 {
		culprit := -1
		err := s.update(func(tx *Tx) error {
			for i, w := range group {
				if err := w.change(tx); err != nil {
					culprit = i
					return err
				}
			}
			return nil
		})
		if culprit >= 0 {
			group[culprit].done(err)
			group = slices.Delete(group, culprit, culprit+1)
			continue
		}
		if err != nil {
			err = &WriteError{s.path, err}
		}
		for _, w := range group {
			w.done(err)
		}
		return
	}
}

func (s *Store) update(change func(*Tx) error) (err error) {
	defer guard(&err, debug.SetPanicOnFault(true))
	return s.db.Update(func(tx *bolt.Tx) error { return change(&Tx{tx}) })
}
