//go:build unix

package e2e

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/switchyard-graphs/switchyard/"
	plumbing := []string{"github.com/nats-io", "go.etcd.io/bbolt", module + "protocol", module + "store"}
	sides := []string{module + "coordinator", module + "worker"}
	forbidden := map[string][]string{ // at any depth
		"graph":       slices.Concat(plumbing, []string{module + "chain", module + "stats"}),
		"chain":       slices.Concat(plumbing, []string{module + "stats"}),
		"stats":       plumbing,
		"protocol":    slices.Concat(sides, []string{module + "store"}),
		"store":       sides,
		"coordinator": {module + "worker"},
		"worker":      {module + "coordinator", module + "store"},
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}}|{{join .Imports " "}}|{{join .Deps " "}}`, "../../...").Output()
	check(t, err)
	for line := range strings.Lines(string(listing)) {
		fields := strings.Split(strings.TrimPrefix(line, module), "|")
		top, _, _ := strings.Cut(fields[0], "/")
		for _, prefix := range forbidden[top] {
			if strings.Contains(" "+fields[2], " "+prefix) {
				t.Errorf("%s depends on %s", fields[0], prefix)
			}
		}
		if top != "store" && strings.Contains(fields[1], "go.etcd.io/bbolt") {
			t.Errorf("%s imports bbolt", fields[0])
		}
	}
	if !strings.Contains(string(listing), module+"worker|") {
		t.Error("the packages were not listed")
	}
}
