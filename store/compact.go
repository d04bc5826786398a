package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/hashicorp/go-hclog"
	bolt "go.etcd.io/bbolt"

	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
)

// Compact rewrites the store in dir without its free pages, and returns the
// file's size before and after. A crash leaves the old file as it was. If there is
// no room for the copy, it makes holes of those pages where the file system can.
func Compact(dir string) (before, after int64, err error) {
	path := filepath.Join(dir, FileName)
	if before, err = sizeOf(path); err == nil {
		after, err = compact(path, before)
	}
	if err != nil {
		return 0, 0, fmt.Errorf("store %s: %w", path, err)
	}
	return before, after, nil
}

func sizeOf(path string) (int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func compact(path string, before int64) (after int64, err error) {
	claim, err := takeFolder(path, hclog.NewNullLogger())
	if err != nil {
		return 0, err
	}
	defer claim.Release()
	source, err := openToRead(path)
	if err != nil {
		return 0, err
	}
	defer closeBolt(source) //nolint:errcheck // it was only read
	defer atomicfile.FlushFolder(filepath.Dir(path))
	rewrite := func(temporary string) error {
		target, err := openBolt(temporary, bolt.Options{NoSync: true, NoGrowSync: true})
		if err != nil {
			return err
		}
		err = errors.Join(bolt.Compact(target, source, groupBytes), closeBolt(target), claim.Confirm())
		if runtime.GOOS == "windows" { // which cannot replace a file that is open
			err = errors.Join(err, closeBolt(source))
		}
		return err
	}
	var returned int64
	if err = atomicfile.Replace(path, rewrite); isFull(err) && runtime.GOOS == "linux" {
		reserve := findReserve(path, false)
		defer reserve.fill(0)
		reserve.spend()
		returned, _ = returnFreePages(source, path) // if it cannot, the copy's error says enough
		err = atomicfile.Replace(path, rewrite)
	}
	switch {
	case isFull(err) && returned > 0:
		return before - returned, nil
	case err != nil:
		return 0, err
	}
	return sizeOf(path)
}
