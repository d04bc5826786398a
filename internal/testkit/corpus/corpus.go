// Package corpus gives tests the real networks, which belong to others and so
// are not part of the project.
package corpus

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of a file in the folder SWITCHYARD_CORPUS, and skips the test if that is unset.
func Path(t testing.TB, name string) string {
	dir := os.Getenv("SWITCHYARD_CORPUS")
	if dir == "" {
		t.Skip("SWITCHYARD_CORPUS is not set, so the tests on real networks are skipped")
	}
	return filepath.Join(dir, name)
}
