//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	commandLine = regexp.MustCompile(`(?m)^\s*switchyard [^|>&#\n]*`)
)

// newcomer returns a function that runs a program in a folder that has the examples.
func newcomer(t *testing.T) func(args ...string) string {
	dir := t.TempDir()
	check(t, os.Symlink(filepath.Join(root, "examples"), filepath.Join(dir, "examples")))
	return func(args ...string) string {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir = dir
		return launch(t, cmd).exits(0)
	}
}

// parses checks the commands that need a cluster or the reader's own files.
func parses(run func(...string) string, text string) {
	for _, line := range commandLine.FindAllString(text, -1) {
		run("sh", "-c", line+" --help")
	}
}

// A page's blocks run in order. A console block must give the output that it shows.
func TestTheDocsCommandsRun(t *testing.T) {
	if exec.Command("Rscript", "-e", "stopifnot(c('vegan', 'igraph', 'processx', 'jsonlite') %in% .packages(TRUE))").Run() != nil ||
		exec.Command("/usr/bin/python3", "-c", "import networkx, pandas").Run() != nil {
		t.Skip("R with vegan, igraph, processx and jsonlite, or Python with NetworkX and pandas, is not installed")
	}
	library := t.TempDir()
	launch(t, exec.Command("R", "CMD", "INSTALL", "--no-docs", "--no-byte-compile", "--no-test-load", "-l", library, filepath.Join(root, "clients", "r"))).exits(0)
	t.Setenv("R_LIBS", library)
	t.Setenv("PYTHONPATH", filepath.Join(root, "clients", "python", "src"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	check(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		if filepath.Base(page) == "python.md" {
			continue // the package's own tests run it
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			check(t, err)
			run := newcomer(t)
			for _, block := range codeBlock.FindAllStringSubmatch(string(text), -1) {
				switch language, code := block[1], block[2]; language {
				case "sh":
					run("sh", "-ec", code)
				case "python":
					run("/usr/bin/python3", "-c", code)
				case "r":
					run("Rscript", "-e", code)
				case "bash":
					parses(run, code)
				case "console":
					for _, step := range strings.Split("\n"+code, "\n$ ")[1:] {
						command, shown, _ := strings.Cut(step, "\n")
						if got := run("sh", "-c", command+" 2>&1"); untimed(got) != untimed(shown) {
							t.Errorf("%s gives\n%s", command, got)
						}
					}
				}
			}
		})
	}
}

var duration = regexp.MustCompile(`in [\d.]+ s|(?m)^.* left\n`)

func untimed(output string) string { return strings.TrimSpace(duration.ReplaceAllString(output, "")) }

func TestEveryCommandHasAnExample(t *testing.T) {
	t.Parallel()
	var visit func(path []string)
	visit = func(path []string) {
		help, run := succeed(t, append(path, "--help")...), newcomer(t)
		_, examples, found := strings.Cut(help, "\nExamples:\n")
		if examples, _, _ = strings.Cut(examples, "\n\n"); !found {
			t.Errorf("%v has no example", path)
		}
		for line := range strings.Lines(examples) {
			if strings.Contains(line, "cluster") || strings.Contains(line, "switchyard store") {
				parses(run, line)
			} else {
				run("sh", "-c", line)
			}
		}
		_, commands, _ := strings.Cut(help, "\nAvailable Commands:\n")
		commands, _, _ = strings.Cut(commands, "\n\n")
		for line := range strings.Lines(commands) {
			if name := strings.Fields(line)[0]; name != "help" && name != "completion" {
				visit(append(path[:len(path):len(path)], name))
			}
		}
	}
	visit(nil)
}
