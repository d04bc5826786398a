//go:build unix

package e2e

import (
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// released copies a folder that a release wrote, and unpacks its store.
// The files in testdata/v1 must never be made again: later releases have to open these.
func released(t *testing.T, name string) string {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	packed, err := os.Open(filepath.Join(dir, "store.db.gz"))
	check(t, err)
	defer func() { check(t, packed.Close()) }()
	unpacked, err := gzip.NewReader(packed)
	check(t, err)
	data, err := io.ReadAll(unpacked)
	check(t, err)
	check(t, os.WriteFile(filepath.Join(dir, "store.db"), data, 0o666))
	return dir
}

func pinned(t *testing.T, what, text, want string) {
	t.Helper()
	if got := fmt.Sprintf("%x", sha256.Sum256([]byte(text))); got != want {
		t.Errorf("%s has the hash %s, want %s", what, got, want)
	}
}

func contents(t *testing.T, pattern string) (text string) {
	paths, err := filepath.Glob(pattern)
	check(t, err)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		check(t, err)
		text += string(data)
	}
	return text
}

func TestAVersion1StoreExportsAndResumes(t *testing.T) {
	const finished, halfDone = "68edaccfcbe172dd", "b6a375b4527ea711"
	c, results := &cluster{t: t, dir: released(t, "v1/cluster")}, t.TempDir()
	if got := succeed(t, "store", "check", c.dir); got != "3 jobs, 56 samples and 1 checkpoint are sound\n" {
		t.Errorf("store check says %q", got)
	}
	// Without a worker, results can come only from the store.
	c.serve()
	pinned(t, "the finished job", succeed(t, "export", finished, c.access()), "4d20a7bc7493ec2076f3349f30a7195c903aa616f4e0b0b63efba1a4d25662de")
	succeed(t, "compare", karate(), "-n=50", "--seed=2", "--stat=triangles,motifs4", c.access(), "-o", results)
	pinned(t, "the comparison", contents(t, results+"/values.csv"), "a3efff0639403519a77b4939cedd42b2cb8b632e8cf736e0b544c710769929de")

	c.worker().awaitLog("going on from a checkpoint")
	pinned(t, "the resumed job", succeed(t, "export", halfDone, c.access()), "86a001b8436e731245e0393f19d5ef1bd74faeaf5df7f65993d0fa633a732114")
}

func TestAVersion1FolderIsExtended(t *testing.T) {
	dir := released(t, "v1/run")
	p := start(t, "sample", karate(), "--directed", "-n=5", "-o", dir)
	p.exits(0)
	p.awaitLog("already has 3 samples")
	pinned(t, "the ensemble", contents(t, dir+"/sample-*"), "03fd9d0c3bdbd6479c041982bf845efc2fc43c39dd0a988d6c52a1f810020997")
}
