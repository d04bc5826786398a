// Package machine finds out how much of the machine this process may use.
package machine

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Cores returns the number of cores, within the process's affinity, its cgroup and its Slurm allocation.
func Cores() int {
	cores := runtime.GOMAXPROCS(0) // follows affinity and cgroups
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if n := variable(name); n > 0 {
			cores = min(cores, int(n))
		}
	}
	return cores
}

// Memory returns the bytes that work may be planned for. That is nine tenths
// of the least of the machine's memory, its cgroups' limits and Slurm's allocation.
func Memory() int64 { return hardLimit() / 10 * 9 }

// noLimit is less than what cgroups say when they have none.
const noLimit = 1 << 62

func hardLimit() int64 {
	const unknown = 4 << 30
	var limits []int64
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if limit, err := provider(); err == nil && limit > 0 && limit < noLimit {
			limits = append(limits, int64(limit))
		}
	}
	if bytes := allocation(); bytes > 0 {
		limits = append(limits, bytes)
	}
	if len(limits) == 0 {
		return unknown
	}
	return slices.Min(limits)
}

// allocation returns the bytes that Slurm allows, or 0.
func allocation() (bytes int64) {
	for _, megabytes := range []int64{variable("SLURM_MEM_PER_NODE"), variable("SLURM_MEM_PER_CPU") * int64(Cores())} {
		if megabytes > 0 && (bytes == 0 || megabytes<<20 < bytes) {
			bytes = megabytes << 20
		}
	}
	return bytes
}

// Deadline returns when Slurm will end this job, or the zero time.
func Deadline() time.Time {
	if end := variable("SLURM_JOB_END_TIME"); end > 0 {
		return time.Unix(end, 0)
	}
	return time.Time{}
}

// variable returns a number from the environment, or 0.
func variable(name string) int64 {
	n, _ := strconv.ParseInt(os.Getenv(name), 10, 64)
	return n
}
