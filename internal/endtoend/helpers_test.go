package endtoend_test

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

type files = fixture.Files

// project is a config and the folder that holds its inputs.
type project struct {
	aarmerge.Config
	t *testing.T
}

func newProject(t *testing.T) *project {
	t.Helper()
	return &project{t: t, Config: aarmerge.Config{
		Dir: t.TempDir(), Output: config.Output{Path: "out.aar"}, Dex: config.Dex{Engine: "builtin"},
	}}
}

// add adds an archive as an input. An AAR without a manifest gets one, with its file name as the package.
func (p *project) add(name string, content files) *project {
	if pkg, isAAR := strings.CutSuffix(filepath.Base(name), ".aar"); isAAR && content["AndroidManifest.xml"] == "" {
		content = maps.Clone(content)
		content["AndroidManifest.xml"] = fixture.Manifest(pkg, "")
	}
	return p.addBytes(name, fixture.Zip(content))
}

func (p *project) addBytes(name string, data []byte) *project {
	fixture.WriteFile(p.t, p.Dir, name, string(data))
	p.Inputs = append(p.Inputs, config.Input{Path: name})
	return p
}

func (p *project) outputPath() string { return p.Path(p.Output.Path) }

// merge requires success, and that the report accounts for every entry truthfully.
func (p *project) merge() (files, *aarmerge.Report) {
	p.t.Helper()
	rep, err := aarmerge.Merge(p.t.Context(), p.Config)
	if err != nil {
		p.t.Fatal(err)
	}
	out := fixture.Read(p.t, p.outputPath())
	for _, e := range rep.Entries {
		_, found := out[e.To]
		if container := strings.HasSuffix(e.To, ".jar") || strings.HasSuffix(e.To, ".zip"); e.Reason == pipeline.Unfinished || e.To != "" && !found && !container {
			p.t.Errorf("the report is wrong about %+v", e)
		}
	}
	return out, rep
}

// fail requires the merge to fail with exactly one error, of the given code.
func (p *project) fail(code diag.Code) diag.Diagnostic {
	p.t.Helper()
	rep, err := aarmerge.Merge(p.t.Context(), p.Config)
	var errs []diag.Diagnostic
	for _, d := range rep.Diagnostics {
		if d.Severity == diag.Error {
			errs = append(errs, d)
		}
	}
	if err == nil || len(errs) != 1 || errs[0].Code != code {
		p.t.Fatalf("want one %s error, got: %v", code, err)
	}
	return errs[0]
}

// only returns the one diagnostic of the given code.
func only(t *testing.T, rep *aarmerge.Report, code diag.Code) diag.Diagnostic {
	t.Helper()
	var found []diag.Diagnostic
	for _, d := range rep.Diagnostics {
		if d.Code == code {
			found = append(found, d)
		}
	}
	if len(found) != 1 {
		t.Fatalf("want one %s, got %v", code, rep.Diagnostics)
	}
	return found[0]
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func contains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in:\n%s", want, got)
		}
	}
}

// under returns the files whose names start with prefix, without it.
func under(all files, prefix string) files {
	part := files{}
	for name, content := range all {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			part[rest] = content
		}
	}
	return part
}
