//go:build unix

package e2e

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// standIns play Slurm's commands around the real program. test/slurm/run uses the real ones.
var standIns = map[string]string{
	"srun": `echo "srun $*" >&2
		while [ "$1" != switchyard ]; do shift; done
		sh -c 'echo $$ >step; exec "$@"' sh "$@"
		code=$?
		[ $code = 137 ] && exit 1 # as for a task killed for memory
		exit $code`,
	"squeue": `case $* in
		*switchyard-coordinator*) printf "$COORDINATORS" ;;
		*PreemptTime) echo "${PREEMPTED:-N/A}" ;;
		*%l) echo "${LIMIT:-4:00:00}" ;;
		*) echo "${STATE:-RUNNING None}" ;;
		esac`,
	"scontrol": `echo "scontrol $*" >&2; [ -z "$FORBIDDEN" ]`,
}

// A batch is task 2 of array 7, whose last task has the id 7 as well.
type batch struct {
	*process
	dir string
}

func sbatch(t *testing.T, slurm string, env []string, script string, args ...string) batch {
	cmd := exec.Command("bash", append([]string{filepath.Join(root, "configs", "slurm", script+".sbatch")}, args...)...)
	cmd.Dir, cmd.SysProcAttr = t.TempDir(), &syscall.SysProcAttr{Setpgid: true}
	cmd.Env = append(os.Environ(), "PATH="+slurm+":"+os.Getenv("PATH"), "SWITCHYARD_LISTEN=127.0.0.1:0", "SWITCHYARD_LOG_LEVEL=info",
		"SLURM_JOB_ID=7", "SLURM_ARRAY_JOB_ID=7", "SLURM_ARRAY_TASK_ID=2", "SLURM_CPUS_PER_TASK=1")
	cmd.Env = append(cmd.Env, env...)
	b := batch{launch(t, cmd), cmd.Dir}
	t.Cleanup(func() {
		if b.running() {
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		}
	})
	return b
}

func (b batch) count(text string) int { return strings.Count(b.stderr.String(), text) }

// signalStep signals the program and not the script, as Slurm does with a warning.
func (b batch) signalStep(s syscall.Signal) {
	text, err := os.ReadFile(filepath.Join(b.dir, "step"))
	check(b.t, err)
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	check(b.t, err)
	check(b.t, syscall.Kill(pid, s))
}

func (b batch) ends(code, steps, requeues int) {
	b.t.Helper()
	b.exits(code)
	if s, r := b.count("srun --nodes=1 --ntasks=1 --cpus-per-task=1 "), b.count("scontrol requeue 7_2\n"); s != steps || r != requeues {
		b.t.Errorf("%d steps and %d requeues, want %d and %d", s, r, steps, requeues)
	}
}

func installStandIns(t *testing.T) string {
	dir := t.TempDir()
	syscall.ForkLock.RLock() // a child forked meanwhile would keep the files busy
	defer syscall.ForkLock.RUnlock()
	for name, script := range standIns {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	}
	return dir
}

func TestTheSlurmScriptsRun(t *testing.T) {
	t.Parallel()
	slurm, args := installStandIns(t), []string{"sample", karate(), "--seed=1", "-n=3"}
	want := succeed(t, args...)
	for _, env := range [][]string{{"LIMIT=15:00"}, {"SLURM_JOB_ID="}} { // under Slurm, and by hand
		dir := t.TempDir()
		worker := sbatch(t, slurm, env, "workers", filepath.Join(dir, "worker.json"))
		sbatch(t, slurm, env, "coordinator", dir).awaitLog("the coordinator is ready")
		if succeed(t, append(args, "--access", filepath.Join(dir, "access.json"))...) != want {
			t.Errorf("with %v the cluster's samples differ from local ones", env)
		}
		if worker.logged("--idle-timeout 1m") != (env[0] == "LIMIT=15:00") {
			t.Errorf("with %v the worker has the wrong idle timeout", env)
		}
	}
	j, dir := newJob(t, karate(), 3, 20), t.TempDir()
	sbatch(t, slurm, nil, "run", j.with("-o", dir)...).ends(0, 1, 0)
	j.verify(t, dir)
	sbatch(t, slurm, nil, "run", j.args...).ends(2, 0, 0)
}

func TestTheSlurmScriptsKnowWhenToRequeue(t *testing.T) {
	t.Parallel()
	slurm, c := installStandIns(t), newCluster(t)
	working := func(*testing.T) []string { return []string{"workers", filepath.Join(c.dir, "worker.json")} }
	fixed := func(args ...string) func(*testing.T) []string { return func(*testing.T) []string { return args } }
	early, wrong := fixed("workers", "absent.json"), fixed("workers", filepath.Join(c.dir, "access.json"))
	endless, empty := fixed("run", "sample", karate(), "--supersteps=1000000000", "-o", "out"), fixed("coordinator", "store")
	busy := func(t *testing.T) []string {
		c := newCluster(t)
		c.detach("sample", karate())
		c.coordinator.signal(syscall.SIGTERM)
		c.coordinator.exits(143)
		return []string{"coordinator", c.dir}
	}
	ready := map[string]string{"workers": "the worker is starting", "coordinator": "the coordinator is ready", "run": "job submitted"}
	const idle, queued, cancelled, late = "SWITCHYARD_IDLE_TIMEOUT=1ms", `COORDINATORS=PENDING Priority\n`, "STATE=COMPLETING None", "STATE=COMPLETING TimeLimit"
	const term, usr1 = syscall.SIGTERM, syscall.SIGUSR1

	for name, test := range map[string]struct {
		command               func(*testing.T) []string
		env                   []string
		signal                syscall.Signal // sent to every step
		code, steps, requeues int
	}{
		"worker warned":           {command: working, signal: usr1, requeues: 1},
		"worker pre-empted":       {command: working, signal: term, requeues: 1},
		"worker past its limit":   {command: working, env: []string{late}, signal: term, requeues: 1},
		"worker near its end":     {command: working, env: []string{fmt.Sprint("SLURM_JOB_END_TIME=", time.Now().Unix()+1)}, requeues: 1},
		"worker cancelled":        {command: working, env: []string{cancelled}, signal: term, code: 143},
		"worker may not requeue":  {command: working, env: []string{"FORBIDDEN=1"}, signal: usr1, code: 75, requeues: 1},
		"worker out of memory":    {command: working, signal: syscall.SIGKILL, code: 1, steps: 5},
		"worker idle":             {command: working, env: []string{idle, fmt.Sprint("SLURM_JOB_END_TIME=", time.Now().Unix()+3600)}},
		"idle, server queued":     {command: working, env: []string{idle, queued}, requeues: 1},
		"idle, a second queued":   {command: working, env: []string{idle, queued + `RUNNING None\n`}},
		"idle, server held":       {command: working, env: []string{idle, `COORDINATORS=PENDING JobHeldUser\n`}},
		"no file, server queued":  {command: early, env: []string{idle, queued}, requeues: 1},
		"no file, no server":      {command: early, env: []string{idle}, code: 2},
		"wrong file":              {command: wrong, env: []string{queued}, code: 2},
		"coordinator warned":      {command: busy, signal: usr1, requeues: 1},
		"coordinator cancelled":   {command: busy, env: []string{cancelled}, signal: term, code: 143},
		"coordinator has no work": {command: empty, signal: usr1},
		"coordinator pre-empted":  {command: empty, env: []string{"PREEMPTED=2026-01-01T00:00:00"}, signal: term, requeues: 1},
		"coordinator in error":    {command: empty, env: []string{"SWITCHYARD_LEASE=soon"}, code: 2},
		"run warned":              {command: endless, signal: usr1, requeues: 1},
		"run past its limit":      {command: endless, env: []string{late}, signal: term, requeues: 1},
		"run cancelled":           {command: endless, env: []string{cancelled}, signal: term, code: 143},
		"run in error":            {command: fixed("run", "sample", "absent.txt", "-o", "out"), code: 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			command, steps := test.command(t), cmp.Or(test.steps, 1)
			b := sbatch(t, slurm, test.env, command[0], command[1:]...)
			for step := 0; test.signal != 0 && step < steps; step++ {
				eventually(t, "a step to start", func() bool { return b.count(ready[command[0]]) > step })
				if strings.HasPrefix(strings.Join(test.env, ""), "STATE=") {
					b.signal(term) // when Slurm ends a job, the script gets the signal too
				}
				b.signalStep(test.signal)
			}
			b.ends(test.code, steps, test.requeues)
		})
	}
}
