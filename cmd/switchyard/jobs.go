package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/client"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// storeFlags say where existing jobs are.
type storeFlags struct {
	access, dir string
	asJSON      bool
	resources   resourceFlags
}

func (s *storeFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.access, "access", "", "the coordinator's access.json `file`")
	cmd.Flags().StringVar(&s.dir, "dir", "", "in place of --access, the `folder` of a run or of a coordinator")
	jsonFlag(cmd.Flags(), &s.asJSON)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if s.access == "" && s.dir == "" {
			return usage.Errorf("%s needs to know where the jobs are: pass --access FILE or --dir DIR", cmd.Name())
		}
		return nil
	}
	cmd.MarkFlagsMutuallyExclusive("access", "dir")
}

func (s *storeFlags) site(a *app) client.Site { return a.site(s.access, s.resources.config()) }

func (a *app) jobsCommand() *cobra.Command {
	var where storeFlags
	cmd := &cobra.Command{
		Use:     "jobs",
		Short:   "List a coordinator's jobs",
		Example: "  switchyard jobs --access cluster/access.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			jobs, err := where.site(a).Jobs(cmd.Context(), where.dir)
			switch {
			case err != nil:
				return err
			case where.asJSON:
				return client.PrintJSON(os.Stdout, jobs)
			}
			return report.WriteJobs(os.Stdout, jobs)
		},
	}
	where.add(cmd)
	return cmd
}

// jobCommand makes a command that is one request about one job.
func (a *app) jobCommand(name, short string, request wire.Endpoint[string, protocol.Status], show func(protocol.Status) error) *cobra.Command {
	var where storeFlags
	cmd := &cobra.Command{
		Use:     name + " JOB",
		Short:   short,
		Long:    short + ".\nJOB is the job's id, or enough of its start to tell it from the others.",
		Example: "  switchyard " + name + " 3d08 --access cluster/access.json",
		Args:    operand("JOB"),
		RunE: func(cmd *cobra.Command, args []string) error {
			status, err := where.site(a).Manage(cmd.Context(), where.dir, args[0], request)
			switch {
			case err != nil:
				return err
			case where.asJSON:
				return client.PrintJSON(os.Stdout, status)
			}
			return show(status)
		},
	}
	where.add(cmd)
	return cmd
}

func (a *app) statusCommand() *cobra.Command {
	return a.jobCommand("status", "Show a job's progress, or why it waits", protocol.GetStatus,
		func(s protocol.Status) error { return report.WriteStatus(os.Stdout, s) })
}

func (a *app) cancelCommand() *cobra.Command {
	return a.jobCommand("cancel", "Stop a job and keep what it has; its command resumes it", protocol.Cancel, func(s protocol.Status) error {
		a.console.Say("job %s is %s, with %d of %d samples", s.ID, s.State, s.Completed, s.Samples)
		return nil
	})
}

func (a *app) removeCommand() *cobra.Command {
	return a.jobCommand("remove", "Delete a job and its results from the store", protocol.Remove, func(s protocol.Status) error {
		a.console.Say("removed job %s", s.ID)
		return nil
	})
}
