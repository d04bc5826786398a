// Package atomicfile makes files that appear whole or not at all, even if the
// process is killed or the power fails.
//
// The caller must be the only writer of a path. The temporary name is then
// fixed, so the next attempt reuses whatever a crash left.
package atomicfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

func temporaryName(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".partial")
}

// Write replaces the file at path with what write produces.
func Write(path string, mode fs.FileMode, write func(io.Writer) error) error {
	return Replace(path, func(temporary string) error {
		f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	})
}

// WriteJSON replaces the file at path with value as indented JSON.
func WriteJSON(path string, mode fs.FileMode, value any) error {
	return Write(path, mode, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// Update is for a small file that must be right even on a full disk. It leaves one that has the
// data already. If there is no room for a new one, it overwrites the old, which is not atomic.
func Update(path string, mode fs.FileMode, data []byte) error {
	old, missing := os.ReadFile(path)
	if missing == nil && bytes.Equal(old, data) && os.Chmod(path, mode) == nil {
		return nil
	}
	err := Write(path, mode, func(w io.Writer) error { _, err := w.Write(data); return err })
	if missing != nil || !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EDQUOT) {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if _, err = f.Write(data); err == nil {
		err = f.Truncate(int64(len(data)))
	}
	return errors.Join(err, f.Sync(), f.Close())
}

// Replace is Write for a function that makes the file itself, under the given name.
func Replace(path string, build func(temporary string) error) error {
	temporary := temporaryName(path)
	_ = os.Remove(temporary) // if it stays, build will say why
	err := build(temporary)
	if err == nil {
		err = flush(temporary)
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == temporary {
			return &fs.PathError{Op: "writing", Path: path, Err: pathErr.Err}
		}
	}
	return err
}

// FlushFolder makes the names in a folder survive a power cut, where the system can.
func FlushFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync() // Windows and some network file systems cannot
		_ = f.Close()
	}
}

func flush(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
