//go:build unix

package userstat

import (
	"os/exec"
	"syscall"
)

// shell gives the command a process group of its own. Ctrl-C then reaches only
// Switchyard, and kill reaches all that the command started.
func shell(line string) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", line)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

func kill(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
