//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// A desk is a working directory in which a user types commands.
type desk struct {
	t   *testing.T
	dir string
}

func newDesk(t *testing.T) desk {
	t.Parallel()
	d := desk{t, t.TempDir()}
	d.write("ring.txt", "a b\nb c\nc d\nd e\ne f\nf a\n")
	return d
}

func (d desk) write(name, text string) {
	check(d.t, os.WriteFile(filepath.Join(d.dir, name), []byte(text), 0o666))
}

func (d desk) start(line string) *process {
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir = d.dir
	return launch(d.t, cmd)
}

// run runs a line that must end with a code and say some things on standard error.
func (d desk) run(code int, line string, says ...string) *process {
	d.t.Helper()
	p := d.start(line)
	p.exits(code)
	for _, text := range says {
		p.awaitLog(text)
	}
	return p
}

// calm runs a line that must succeed without a notice.
func (d desk) calm(line string) string {
	d.t.Helper()
	p := d.run(0, line)
	if p.logged("notice:") {
		d.t.Errorf("%s gives a notice", line)
	}
	return p.stdout.String()
}

// refused runs a line that must be refused, and leave a folder's results as they were.
func (d desk) refused(folder, line string, says ...string) {
	d.t.Helper()
	state := func() string {
		return d.run(0, "cd "+folder+" && switchyard jobs --dir . --json && ls && cat manifest.json $(ls | grep -E '^(values|summary|report|sample-)')").stdout.String()
	}
	before := state()
	if p := d.run(2, line, says...); p.stdout.String() != "" || state() != before {
		d.t.Errorf("%s was refused, but gave output or changed the folder", line)
	}
}

func answering(value string) string {
	return `while read -r graph; do echo "{\"x\": ` + value + `}"; done` + "\n"
}

func TestAnEditedScriptIsRefused(t *testing.T) {
	d := newDesk(t)
	const line = `switchyard compare ring.txt -o run --stat small-world --exec 'sh "my script.sh" --with=settings' -n `
	d.write("settings", "1")
	d.write("my script.sh", "exit 3\n")
	d.run(1, line+"3")
	d.write("my script.sh", answering("1")) // nothing is stored yet, so it may be mended
	first := d.calm(line + "3")

	d.write("my script.sh", answering("1")+"# edited\n")
	d.refused("run", line+"3", "a change to my script.sh", "another folder with -o")
	d.write("my script.sh", answering("1"))
	d.write("settings", "2")
	d.refused("run", line+"9", "a change to settings")
	d.write("settings", "1")
	if d.calm(line+"3") != first {
		t.Error("the restored script gives other numbers")
	}

	elsewhere := "cd run && " + strings.Replace(line, "ring.txt -o run", "../ring.txt -o .", 1) + "3"
	d.run(0, elsewhere, "could not be checked")
	d.write("settings", "2")
	d.run(2, elsewhere, "a change to")
	d.calm("mkdir copy && cp *.sh copy && cd copy && printf 1 > settings && " + strings.Replace(line, "ring.txt -o run", "../ring.txt -o ../run", 1) + "9")
}

func TestFilesThatACommandWritesAreNoChange(t *testing.T) {
	d := newDesk(t)
	const line = `switchyard compare ring.txt -o run --exec 'sh m.sh log cache 2>>errors' -n `
	// Only samples reach the cache, so a question about the observed graph does not show whose it is.
	d.write("m.sh", `while read -r graph; do
		echo asked >>"$1"; echo asked >&2
		case $graph in *null*) ;; *) echo "$graph" >>"$2"; sleep ${PAUSE:-0} ;; esac
		echo '{"x": 1}'
	done`)
	d.run(0, "touch log cache errors")
	p := d.start("PAUSE=0.05 exec " + line + "20")
	eventually(t, "the manifest to name the log and the cache", func() bool {
		return strings.Count(contents(t, filepath.Join(d.dir, "run", "manifest.json")), `"written"`) == 2
	})
	p.kill()
	d.run(0, line+"20")
	check(t, os.Chtimes(filepath.Join(d.dir, "m.sh"), time.Time{}, time.Now().Add(time.Hour)))
	d.calm(line + "30")
}

func TestAScriptEditedDuringARunIsNoLog(t *testing.T) {
	d := newDesk(t)
	const line = `switchyard compare ring.txt -o run -n 3 --exec 'sh m.sh'`
	d.write("m.sh", "echo >>m.sh\n"+answering("1"))
	d.run(0, line, "m.sh changed during the run")
	d.refused("run", line, "a change to m.sh")
}

func TestARandomCommandResumes(t *testing.T) {
	d := newDesk(t)
	const line = `switchyard compare ring.txt -o run --threads 1 --exec 'sh m.sh' -n `
	// It gives one answer several times in a row, as a search for communities may.
	d.write("m.sh", "echo >>calls; x=$((($(wc -l <calls) + 2) / 4))\n"+answering("$x"))
	d.calm(line + "3")
	d.run(0, line+"6", "varies from one call to the next", `"x" was 0 and is now 1`)
}

func TestStoredNumbersOfAMeasureAreSaidToBeOld(t *testing.T) {
	d, c := newDesk(t), newCluster(t)
	c.worker("--measure=m=" + answering("1"))
	line := "switchyard compare ring.txt --seed 1 -n 3 --measure m " + c.access()
	d.run(0, line)
	d.run(0, line, "offer it under a new name")
}

func TestAWorkerWithAnotherCommandAddsNothing(t *testing.T) {
	d, c := newDesk(t), newCluster(t)
	line := "switchyard compare ring.txt --seed 1 --measure m " + c.access() + " -n "
	first := c.worker("--measure=m=" + answering("1"))
	d.run(0, line+"3")
	first.kill()
	edited := c.worker("--measure=m=" + answering("2"))
	d.run(1, line+"4", `"x" was 1 and is now 2`)
	edited.kill()
	c.worker("--measure=m=" + answering("1"))
	d.run(0, line+"4", "already has 3 samples")
}
