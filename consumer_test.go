package aarmerge_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// A test inside this module could lean on internal packages without anyone noticing.
func TestPublicPackagesWorkFromAnotherModule(t *testing.T) {
	const module = "github.com/aarmerge/aarmerge"
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, name := range []string{"go.mod", "go.sum", "testdata/consumer/consumer_test.go"} {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		content := string(data)
		if name == "go.mod" { // with our own requirements, nothing has to be downloaded
			content = strings.Replace(content, module, "example.com/consumer", 1)
			content += fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
		}
		fixture.WriteFile(t, dir, filepath.Base(name), content)
	}
	cmd := exec.Command("go", "test", "-count=1", ".")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off", "SAMPLES="+filepath.Join(root, "examples", "sdk", "testdata"))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
