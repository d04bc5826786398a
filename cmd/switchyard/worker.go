package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/daemon"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/protocol"
)

func (a *app) workerCommand() *cobra.Command {
	var w daemon.Worker
	var resources resourceFlags
	var measures []string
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
			w.Config.Measures = map[string]string{}
			for _, measure := range measures {
				name, command, _ := strings.Cut(measure, "=")
				if !protocol.MeasureName.MatchString(name) || command == "" {
					return usage.Errorf("--measure must be NAME=COMMAND, with a name of letters, digits, dots, dashes and underscores")
				}
				w.Config.Measures[name] = command
			}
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
	flags.StringArrayVar(&measures, "measure", nil, "`NAME=COMMAND` that jobs may ask for with compare --measure NAME; may be repeated")
	require(cmd, "access")
	return cmd
}
