// Package audit_test renames and shrinks published SDKs, runs programs on some results, and counts the audit's warnings.
package audit_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
	"github.com/google/go-cmp/cmp"
)

// merging returns a config that merges files into one of the given name, with no other setting.
func merging(t *testing.T, output string, files []string, rules ...string) aarmerge.Config {
	t.Helper()
	cfg := aarmerge.Config{
		Output: config.Output{Path: filepath.Join(t.TempDir(), output)}, Dex: config.Dex{Engine: "builtin"},
		Rewrite: config.Rewrite{Rules: rules},
	}
	for _, file := range files {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: file})
	}
	return cfg
}

// audited merges, and returns the audit's warnings as "code subject", and its notes as "note code subject".
func audited(t *testing.T, cfg aarmerge.Config) (warnings []string) {
	t.Helper()
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range rep.Diagnostics {
		if slices.Contains([]diag.Code{diag.OldName, diag.PackageLiteral, diag.FoundByPackage}, d.Code) {
			line := string(d.Code) + " " + d.Subjects[0]
			if d.Severity == diag.Note {
				line = "note " + line
			}
			warnings = append(warnings, line)
			t.Logf("%s\n%s", d, strings.Join(d.Details, "\n"))
		}
	}
	return warnings
}

// risks are the audit's findings for each SDK that has any. Each warning among them is a real one.
var risks = map[string][]string{
	"log4j": {"note package-literal org.apache.logging.log4j.core.config.plugins.util.PluginManager"},
	"hilt": {
		"found-by-package dagger.hilt.processor.internal.definecomponent.codegen._dagger_hilt_android_components_ActivityComponent",
		"found-by-package dagger.hilt.processor.internal.definecomponent.codegen._dagger_hilt_components_SingletonComponent",
	},
}

func TestAuditWarnsOnlyOfRealRisksInSDKs(t *testing.T) {
	oracle.Require(t)
	for _, sdk := range sdks.All {
		t.Run(sdk.Name, func(t *testing.T) {
			t.Parallel()
			cfg := merging(t, "out.aar", sdk.OwnFiles(t), sdk.Rules()...)
			if sdk.Native {
				cfg.Shade = config.Shade{Package: "com.acme.shaded", Native: "rename"}
				if sdk.Name == "sqlcipher" {
					cfg.Shade.Native = "stay" // the app loads its library, by the old name
				}
				for i := range cfg.Inputs {
					cfg.Inputs[i].Role = "library"
				}
			}
			warnings := audited(t, cfg)
			if diff := cmp.Diff(risks[sdk.Name], warnings); diff != "" || len(warnings) > 2 {
				t.Errorf("%d warnings:\n%s", len(warnings), diff)
			}
		})
	}
}

func TestAuditWarnsOnlyOfRealRisksInTheCorpus(t *testing.T) {
	cfg := merging(t, "out.aar", oracle.Corpus(t))
	cfg.Shade.Package = "com.acme.shaded"
	cfg.Dex.Multidex = true
	cfg.Packaging.PickFirst = []string{"jni/*/libc++_shared.so"}
	for i := range cfg.Inputs {
		cfg.Inputs[i].Role = "library"
	}
	warnings := audited(t, cfg)
	if diff := cmp.Diff(risks["corpus"], warnings); diff != "" {
		t.Errorf("%d warnings:\n%s", len(warnings), diff)
	}
}
