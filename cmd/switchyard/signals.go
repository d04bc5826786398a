package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// An interrupt is a request to save the work and stop.
type interrupt struct{ signal os.Signal }

func (interrupt) Error() string { return "interrupted" }

func (i interrupt) exitCode() int {
	if i.signal == os.Interrupt {
		return 130
	}
	return 143
}

// watchSignals returns a context that ends at the first signal to stop. Only a
// second Ctrl-C cuts the saving short, because Slurm sends SIGTERM twice.
func watchSignals() context.Context {
	ctx, stop := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, append(stopSignals, os.Interrupt, syscall.SIGTERM)...)
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // makes a closed pipe an error to handle
	go func() {
		interrupts := 0
		for s := range signals {
			if s == os.Interrupt {
				interrupts++
			}
			if interrupts > 1 {
				os.Exit(interrupt{s}.exitCode())
			}
			stop(interrupt{s})
		}
	}()
	return ctx
}
