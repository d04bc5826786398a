package owner

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// free is the name of a token that nobody has. It sorts after the others.
const free = "~free"

// An owner whose process cannot be seen is taken for dead once its token is as old as
// silence. As clocks may differ, it must also be seen to miss a few beats.
const silence, leastWatch = 15 * time.Second, 3 * beat

// A Busy error names the live owner, as far as that is known.
type Busy struct {
	Host string
	PID  int
}

func (b Busy) Error() string {
	if b.PID == 0 {
		return "a process that holds its lock"
	}
	return fmt.Sprintf("process %d on host %s", b.PID, b.Host)
}

// A process is what a token's name says.
type process struct {
	Busy
	machine string // the same for processes that can see each other
	started string // tells it from a later one with its id; empty without /proc
}

var (
	tokenName = regexp.MustCompile(`^([0-9a-f]+)_(\d+)_(\d*)_(\d+)_([\w.-]*)$`)
	unusual   = regexp.MustCompile(`[^\w-]+`)
)

func (p process) name(at time.Time) string {
	return fmt.Sprintf("%s_%d_%s_%d_%s", p.machine, p.PID, p.started, at.UnixNano(), p.Host)
}

func parse(name string) (p process, renewed time.Time) {
	m := tokenName.FindStringSubmatch(name)
	if m == nil {
		return p, renewed
	}
	pid, _ := strconv.Atoi(m[2])
	nanoseconds, _ := strconv.ParseInt(m[4], 10, 64)
	return process{Busy{m[5], pid}, m[1], m[3]}, time.Unix(0, nanoseconds)
}

var self = sync.OnceValue(func() process {
	host, _ := os.Hostname()
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	pid, _ := os.Readlink("/proc/self")
	p, machine := process{Busy: Busy{PID: os.Getpid()}}, host
	if len(boot) > 0 && namespace != "" && pid == strconv.Itoa(p.PID) {
		machine = string(boot) + namespace
		p.started, _, _ = inspect(p.PID)
	}
	host, _, _ = strings.Cut(host, ".")
	p.machine, p.Host = fmt.Sprintf("%.8x", sha256.Sum256([]byte(machine))), fmt.Sprintf("%.60s", unusual.ReplaceAllString(host, "-"))
	return p
})

// inspect reads a process's entry in /proc. One that has ended, with all its threads, has no start.
func inspect(pid int) (started string, stopped, seen bool) {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(text[strings.LastIndexByte(string(text), ')')+1:]))
	const state, threads, start = 0, 17, 19
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", false, !exists(pid) // /proc may hide other users
	case len(fields) <= start:
		return "", false, false
	case fields[state] == "Z" && fields[threads] == "1":
		return "", false, true
	}
	return fields[start], strings.EqualFold(fields[state], "T"), true
}

func exists(pid int) bool {
	p, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer p.Release() //nolint:errcheck // it was only looked at
	return !errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// fate tells what this machine knows of a process. Without /proc, its lock is the witness.
func (p process) fate(locked bool) (dead, stopped bool) {
	switch {
	case p.machine != self().machine:
		return false, false
	case p.started == "":
		return locked, false
	}
	started, stopped, seen := inspect(p.PID)
	return seen && started != p.started, stopped
}

// tokens lists a directory's tokens, the free one last.
func tokens(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.Name() == free || tokenName.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return names, err
}

func holderOf(dir string) error {
	names, _ := tokens(dir)
	p, _ := parse(append(names, "")[0])
	return p.Busy
}

// outlast returns once a token may be taken, and whether its last owner is surely gone.
// The error is a Busy if it has a live one, and fs.ErrNotExist if the tokens should be listed again.
func outlast(ctx context.Context, dir, name string, locked bool, waiting func(string)) (certain bool, err error) {
	p, renewed := parse(name)
	for began := time.Now(); name != free; {
		dead, stopped := p.fate(locked)
		names, err := tokens(dir)
		switch watched := time.Since(began); {
		case err != nil:
			return false, err
		case !slices.Contains(names, name) && (dead || len(names) == 0 || names[0] == free):
			return false, fs.ErrNotExist
		case !slices.Contains(names, name):
			p, _ = parse(names[0])
			return false, p.Busy
		case dead:
			return true, nil
		case stopped && watched > grace:
			return false, p.Busy
		case watched > silence, watched > leastWatch && time.Since(renewed) > silence:
			return false, nil
		case watched > 2*beat && waiting != nil:
			waiting(fmt.Sprintf("waiting up to %v to see whether the folder's last owner, %v, is alive", silence, p.Busy))
			waiting = nil
		}
		select {
		case <-time.After(poll):
		case <-ctx.Done():
			return false, context.Cause(ctx)
		}
	}
	return true, nil
}
