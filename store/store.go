package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/hashicorp/go-hclog"
	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/switchyard-graphs/switchyard/internal/atomicfile"
)

// Version is the version of the file format.
const Version = 1

// FileName is the store's name within its folder.
const FileName = "store.db"

// ErrLocked means that another process has the store open.
var ErrLocked = errors.New("another switchyard process is using it")

// ErrDamagedFile means that the file's structure cannot be trusted.
var ErrDamagedFile = errors.New("the file is damaged or is not a Switchyard store")

// A Store is an open store. Its methods are safe for concurrent use.
type Store struct {
	db    *bolt.DB
	path  string
	epoch uint32

	mu      sync.RWMutex // guards closed, and so sending on writes
	closed  bool
	writes  chan write
	stopped chan struct{}
}

// Options configure Open.
type Options struct {
	// Log receives warnings and bbolt's messages. Nil discards them.
	Log hclog.Logger
	// Temporary skips the flushing that only matters after a power cut.
	Temporary bool
}

// Open opens the store in dir, and creates it if there is none. A file that is
// damaged, or comes from a newer release, is an error and is left as it is.
func Open(dir string, options Options) (*Store, error) {
	if options.Log == nil {
		options.Log = hclog.NewNullLogger()
	}
	s := &Store{path: filepath.Join(dir, FileName), writes: make(chan write, 1024), stopped: make(chan struct{})}
	if err := s.open(options); err != nil {
		return nil, fmt.Errorf("store %s: %w", s.path, err)
	}
	go s.writeLoop()
	return s, nil
}

func (s *Store) open(options Options) error {
	if _, err := os.Stat(s.path); errors.Is(err, fs.ErrNotExist) {
		if err := create(s.path, options); err != nil {
			return err
		}
	}
	// Opening for writing may write, so look first.
	db, err := openToRead(s.path)
	if err != nil {
		return err
	}
	if err := db.Close(); err != nil {
		return err
	}
	s.db, err = openBolt(s.path, bolt.Options{
		NoSync: options.Temporary, NoGrowSync: options.Temporary, Logger: boltLogger{options.Log.Named("bbolt")},
	})
	if err != nil {
		return err
	}
	if err := s.update(func(tx *Tx) error { return s.takeOver(tx, options.Log) }); err != nil {
		return errors.Join(err, s.db.Close())
	}
	return nil
}

// takeOver starts a new epoch, and drops the uploads that a crash left behind.
func (s *Store) takeOver(tx *Tx, log hclog.Logger) error {
	host, _ := os.Hostname() // the name serves only for a warning
	if owner, _ := tx.get(metaBucket, ownerKey); len(owner) > 0 && string(owner) != host {
		log.Warn("this store was not closed on the host that last used it; make sure that no coordinator still runs there",
			"store", s.path, "host", string(owner))
	}
	// If the epoch is damaged it starts again. At worst a task is then run twice.
	var last uint32
	_, _ = tx.getJSON(metaBucket, epochKey, &last)
	s.epoch = last + 1
	return errors.Join(tx.putJSON(metaBucket, epochKey, s.epoch), tx.put(metaBucket, ownerKey, []byte(host)), tx.Sweep(0))
}

// create makes the file under another name, so that a crash leaves no half-made store.
func create(path string, options Options) error {
	defer atomicfile.FlushFolder(filepath.Dir(path))
	return atomicfile.Replace(path, func(temporary string) error {
		db, err := openBolt(temporary, bolt.Options{NoSync: true, NoGrowSync: options.Temporary})
		if err != nil {
			return err
		}
		err = db.Update(func(tx *bolt.Tx) error {
			for _, name := range buckets {
				if _, err := tx.CreateBucket([]byte(name)); err != nil {
					return err
				}
			}
			return (&Tx{tx}).put(metaBucket, versionKey, []byte(strconv.Itoa(Version)))
		})
		return errors.Join(err, db.Close())
	})
}

// openToRead opens a store whose version is ours and whose pages fit together.
func openToRead(path string) (*bolt.DB, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() == 0 {
		return nil, fmt.Errorf("%w: it is empty", ErrDamagedFile)
	}
	db, err := openBolt(path, bolt.Options{ReadOnly: true})
	if err != nil {
		return nil, err
	}
	if err := view(db, func(tx *Tx) error { return tx.checkStructure(file, info.Size()) }); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func openBolt(path string, options bolt.Options) (db *bolt.DB, err error) {
	defer guard(&err, debug.SetPanicOnFault(true))
	options.Timeout = time.Second // enough for a killed process to let go
	options.FreelistType = bolt.FreelistMapType
	options.NoStatistics = true
	db, err = bolt.Open(path, 0o666, &options)
	_, fromSystem := errors.AsType[syscall.Errno](err)
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, ErrLocked
	case err != nil && !fromSystem:
		return nil, fmt.Errorf("%w (%w)", ErrDamagedFile, err)
	}
	return db, err
}

// guard turns the panics and faults with which bbolt meets damage into an error.
func guard(err *error, panicOnFault bool) {
	debug.SetPanicOnFault(panicOnFault)
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w (%v)", ErrDamagedFile, cause)
	}
}

func view(db *bolt.DB, read func(*Tx) error) (err error) {
	defer guard(&err, debug.SetPanicOnFault(true))
	return db.View(func(tx *bolt.Tx) error { return read(&Tx{tx}) })
}

// View runs read on a snapshot. The file cannot grow meanwhile, so read must not wait for anything.
func (s *Store) View(read func(*Tx) error) error { return view(s.db, read) }

// Epoch returns a number that is larger each time the store is opened.
func (s *Store) Epoch() uint32 { return s.epoch }

// Close finishes the queued writes and closes the file.
func (s *Store) Close() error {
	s.mu.Lock()
	s.closed = true
	close(s.writes)
	s.mu.Unlock()
	<-s.stopped
	// On a full disk the owner stays recorded, which costs at most a warning.
	_ = s.update(func(tx *Tx) error { return tx.delete(metaBucket, ownerKey) })
	return s.db.Close()
}

// boltLogger sends bbolt's errors to hclog, as debug messages since the caller
// gets them too. Its other messages come several to a transaction.
type boltLogger struct{ log hclog.Logger }

func (boltLogger) Debug(...any)                  {}
func (boltLogger) Debugf(string, ...any)         {}
func (l boltLogger) Info(v ...any)               { l.log.Trace(fmt.Sprint(v...)) }
func (l boltLogger) Infof(f string, v ...any)    { l.Info(fmt.Sprintf(f, v...)) }
func (l boltLogger) Warning(v ...any)            { l.log.Warn(fmt.Sprint(v...)) }
func (l boltLogger) Warningf(f string, v ...any) { l.Warning(fmt.Sprintf(f, v...)) }
func (l boltLogger) Error(v ...any)              { l.log.Debug(fmt.Sprint(v...)) }
func (l boltLogger) Errorf(f string, v ...any)   { l.Error(fmt.Sprintf(f, v...)) }
func (boltLogger) Fatal(v ...any)                { panic(fmt.Sprint(v...)) }
func (boltLogger) Fatalf(f string, v ...any)     { panic(fmt.Sprintf(f, v...)) }
func (boltLogger) Panic(v ...any)                { panic(fmt.Sprint(v...)) }
func (boltLogger) Panicf(f string, v ...any)     { panic(fmt.Sprintf(f, v...)) }
