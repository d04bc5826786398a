package main

import (
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/client"
	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/report"
	"github.com/switchyard-graphs/switchyard/stats"
)

func (a *app) compareCommand() *cobra.Command {
	var e ensembleFlags
	c := client.Comparison{Timeout: 10 * time.Minute}
	wantsHelp := func() bool { return slices.Contains(c.Statistics, "help") }
	cmd := &cobra.Command{
		Use:   "compare GRAPH",
		Short: "Test a graph's statistics against random graphs with its degrees",
		Long: `Measure GRAPH and an ensemble with its degrees, and show how surprising each value is.

The samples are those that sample makes from the same seed, but only their numbers are kept.
With -o the folder gets summary.csv, values.csv and report.html, and the same command resumes it.`,
		Example: `  switchyard compare examples/karate.txt
  switchyard compare examples/karate.txt --stat rich-club,motifs4 -o results
  switchyard compare --stat help`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if o := e.input.options; wantsHelp() && e.output.JSON && (o.Weights || o.Signs) {
				return client.PrintJSON(os.Stdout, stats.AllDefinitions())
			} else if wantsHelp() && e.output.JSON {
				return client.PrintJSON(os.Stdout, stats.Definitions())
			} else if wantsHelp() {
				return report.WriteDefinitions(os.Stdout)
			}
			site, err := e.prepare(a, cmd, args)
			if err != nil {
				return err
			}
			c.Groups = e.model.groups
			return site.Compare(cmd.Context(), &e.request, c, e.output.JSON)
		},
	}
	e.addChain(cmd, 1000)
	flags := cmd.Flags()
	flags.StringSliceVar(&c.Statistics, "stat", nil, "`statistics`, separated by commas; help lists them (default: a cheap set for the graph's kind)")
	flags.BoolVar(&c.Transpose, "transpose", false, "take c-score and s2 over pairs of columns, not rows")
	flags.StringVar(&c.Exec, "exec", "", "shell `command` that reads graphs and answers with numbers, a line of JSON for each")
	flags.StringVar(&c.Measure, "measure", "", "with --access, the `name` of such a command that the workers offer")
	durationFlag(flags, &c.Timeout, "exec-timeout", "`time` that the command may take for one graph (default 10m)")
	flags.BoolVar(&c.ExactP, "exact-p", false, "make the p-values valid however slowly the chain mixes (Besag and Clifford); 40 supersteps by default")
	flags.BoolVar(&c.KeepGraphs, "keep-graphs", false, "store the samples too, for export")
	cmd.MarkFlagsMutuallyExclusive("exec", "measure")
	e.add(cmd)
	needsGraph := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if wantsHelp() {
			return nil
		}
		return needsGraph(cmd, args)
	}
	return cmd
}
