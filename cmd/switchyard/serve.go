package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/daemon"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/usage"
)

func (a *app) serveCommand() *cobra.Command {
	var s daemon.Server
	cmd := &cobra.Command{
		Use:   "serve --dir DIR",
		Short: "Run a cluster's coordinator",
		Long: `Run the coordinator, which keeps jobs and results in DIR and hands out tasks to workers.

It writes DIR/access.json for clients and DIR/worker.json for workers. Both hold secrets, and
stay valid when the coordinator restarts. It listens on loopback unless --listen says otherwise.`,
		Example:     "  switchyard serve --dir cluster --listen :4333",
		Args:        cobra.NoArgs,
		Annotations: logsByDefault,
		RunE: func(cmd *cobra.Command, _ []string) error {
			for flag, url := range map[string]string{"nats": s.NATS.URL, "nats-worker-url": s.NATS.WorkerURL} {
				if strings.Contains(url, "@") && !a.inherited[flag] {
					return usage.Errorf("other users can read a command line, so give a URL with a password in %s or the config file", variable(flag))
				}
			}
			return s.Run(cmd.Context(), a.log)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.Dir, "dir", "", "`folder` for the store and the access files")
	flags.StringVar(&s.Listen, "listen", "", "`HOST:PORT` of the embedded NATS server; without HOST, every interface (default: loopback, any port)")
	flags.StringVar(&s.Advertise, "advertise", "", "`HOST[:PORT]` to put in the access files (default: an address that other hosts can reach)")
	flags.StringVar(&s.HTTP, "http", "", "`HOST:PORT` for a status page and metrics, whose token is in DIR/http-token (default: off)")
	durationFlag(flags, &s.Coordinator.Lease, "lease", "`time` for which a silent worker keeps its tasks (default 30s)")
	durationFlag(flags, &s.Coordinator.TaskTime, "task-time", "`time` that a task of short samples should take (default: 1s for each 1,000 threads, and at least 1s)")
	flags.StringVar(&s.NATS.URL, "nats", "", "use a site's own NATS servers, at these `URLs`, separated by commas")
	flags.StringVar(&s.NATS.Credentials, "nats-creds", "", "NATS credentials `file`")
	flags.StringVar(&s.NATS.RootCA, "nats-ca", "", "`file` of the certificate authority to trust")
	flags.StringVar(&s.NATS.Cert, "nats-cert", "", "client certificate `file`")
	flags.StringVar(&s.NATS.Key, "nats-key", "", "client key `file`")
	flags.StringVar(&s.NATS.WorkerURL, "nats-worker-url", "", "`URLs` for workers, if they differ")
	flags.StringVar(&s.NATS.WorkerCredentials, "nats-worker-creds", "", "credentials `file` for workers, if it differs")
	cmd.MarkFlagsMutuallyExclusive("listen", "nats")
	require(cmd, "dir")
	return cmd
}
