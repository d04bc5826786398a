//go:build unix

package main

import (
	"os"
	"syscall"
)

// stopSignals are those beside SIGINT and SIGTERM. Batch systems warn with SIGUSR1.
var stopSignals = []os.Signal{syscall.SIGUSR1}
