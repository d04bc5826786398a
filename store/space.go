package store

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	bolt "go.etcd.io/bbolt"
)

var fullErrors = []syscall.Errno{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}

func isFull(err error) bool {
	// bbolt passes on some errors only as text.
	return err != nil && slices.ContainsFunc(fullErrors, func(full syscall.Errno) bool { return strings.Contains(err.Error(), full.Error()) })
}

// A reserve is a file that holds room for small writes, since even a deletion needs new pages. The zero value is none.
type reserve struct {
	path string
	size int64
}

// findReserve returns the reserve of the store at path, if it has one or should.
func findReserve(path string, wanted bool) reserve {
	path = filepath.Join(filepath.Dir(path), ".reserve")
	if info, err := os.Stat(path); err == nil {
		return reserve{path, info.Size()}
	} else if wanted {
		return reserve{path: path}
	}
	return reserve{}
}

// fill takes as much as it can of what a store of some size needs, which is mostly to list its pages as free.
func (r *reserve) fill(storeSize int64) {
	least := max(1<<20, storeSize/128)
	if r.path == "" || r.size >= least {
		return
	}
	file, err := os.OpenFile(r.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err == nil {
		n, _ := io.CopyN(file, rand.Reader, least+least/4-r.size) // zeros might take no room
		r.size += n
		_ = file.Close() // a reserve that falls short is better than none
	}
}

// spend gives the room back to the disk, and reports whether there was any.
func (r *reserve) spend() bool {
	if r.size == 0 || os.Truncate(r.path, 0) != nil {
		return false
	}
	r.size = 0
	return true
}

// returnFreePages gives the disk the room of a store's free pages, without a copy, and returns
// their bytes. Nothing else may have a transaction open. Not every file system can do it.
func returnFreePages(db *bolt.DB, path string) (bytes int64, err error) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return 0, err
	}
	size := int64(db.Info().PageSize)
	if err = flushMeta(path, int(size)); err != nil { // or the disk might still need those pages
		return 0, errors.Join(err, file.Close())
	}
	err = view(db, func(tx *Tx) error {
		pages, err := freePages(file, size, tx.bolt.Size(), uint64(tx.bolt.ID()))
		for run := 0; len(pages) > 0 && err == nil; pages = pages[run:] {
			for run = 1; run < len(pages) && pages[run] == pages[0]+int64(run); run++ {
			}
			if err = punchHole(file, pages[0]*size, int64(run)*size); err == nil {
				bytes += int64(run) * size
			}
		}
		return err
	})
	return bytes, errors.Join(err, file.Close())
}
