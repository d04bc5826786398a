package main

import (
	"github.com/spf13/cobra"

	"github.com/switchyard-graphs/switchyard/internal/daemon"
)

func (a *app) workerCommand() *cobra.Command {
	var w daemon.Worker
	var resources resourceFlags
	cmd := &cobra.Command{
		Use:   "worker --access FILE",
		Short: "Run a coordinator's tasks on this machine",
		Long: `Run tasks for the coordinator that FILE names. A worker keeps nothing on disk, and may start first.

On SIGTERM or SIGUSR1, or shortly before its time limit or SLURM_JOB_END_TIME, it checkpoints
its chains, hands its tasks back and exits.`,
		Example:     "  switchyard worker --access cluster/worker.json --idle-timeout 10m",
		Args:        cobra.NoArgs,
		Annotations: logsByDefault,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w.Config = resources.config()
			return w.Run(cmd.Context(), a.log)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&w.Access, "access", "", "the coordinator's worker.json `file`")
	resources.add(flags)
	checkpointFlag(flags, &resources.CheckpointEvery)
	durationFlag(flags, &w.TimeLimit, "time-limit", "`time` within which to be gone (default: Slurm's limit, if any)")
	durationFlag(flags, &resources.IdleTimeout, "idle-timeout", "exit after this `time` without a task (default: never)")
	require(cmd, "access")
	return cmd
}
