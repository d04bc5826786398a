package machine

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheGaugeFindsTheNearestLimit(t *testing.T) {
	const meminfo = "MemTotal:   1000 kB\nMemFree:  10 kB\nMemAvailable:    900 kB\n"
	for name, c := range map[string]struct {
		files      map[string]string
		allocation int64
		fullness   float64
		kills      int64
	}{
		"not Linux":   {},
		"the machine": {map[string]string{"proc/meminfo": meminfo, "proc/vmstat": "pgfault 1\noom_kill 7\n"}, 0, 0.1, 7},
		"Slurm without cgroups": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/status": "VmHWM:\t 9 kB\nVmRSS:\t       3 kB\n",
		}, 4096, 0.75, 0},
		"version 2, limited above": {map[string]string{
			"proc/meminfo":                         meminfo,
			"proc/self/cgroup":                     "0::/job/step\n",
			"proc/self/mountinfo":                  "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:9 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
			"sys/fs/cgroup/job/step/memory.max":    "max\n",
			"sys/fs/cgroup/job/step/memory.events": "oom 5\noom_kill 2\n",
			"sys/fs/cgroup/job/memory.max":         "1000\n",
			"sys/fs/cgroup/job/memory.current":     "990\n",
			"sys/fs/cgroup/job/memory.stat":        "anon 500\ninactive_file 300\nactive_file 100\nslab_reclaimable 40\n",
		}, 0, 0.55, 2},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup": "4:memory:/docker/x\n0::/\n",
			"proc/self/mountinfo": "2 1 0:8 /docker/x /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n" +
				"3 1 0:9 /docker/x /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "990\n",
			"sys/fs/cgroup/memory/memory.stat":           "inactive_file 1\ntotal_inactive_file 50\ntotal_active_file 40\n",
			"sys/fs/cgroup/memory/memory.oom_control":    "oom_kill_disable 0\noom_kill 3\n",
		}, 0, 0.9, 3},
	} {
		files := fstest.MapFS{}
		for path, text := range c.files {
			files[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if g := newGauge(files, 1, c.allocation); math.Abs(g.Fullness()-c.fullness) > 1e-9 || g.Kills() != c.kills {
			t.Errorf("%s: %v full, with %d kills", name, g.Fullness(), g.Kills())
		}
	}
}
