// Package shade tries published SDKs, shaded with nothing but a package, beside their originals.
package shade

import (
	"path/filepath"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// shadePackage differs between the SDKs, so that one app can hold them all.
func shadePackage(sdk sdks.SDK) string { return "com.acme." + sdk.Name + ".shaded" }

// shade merges the given inputs and the SDK's files into a file of the given extension, and requires that nothing may clash.
func shade(t *testing.T, sdk sdks.SDK, extension string, inputs ...config.Input) string {
	t.Helper()
	cfg := aarmerge.Config{
		Output: config.Output{Path: filepath.Join(t.TempDir(), sdk.Name+"-shaded"+extension)},
		Inputs: inputs,
		Shade:  config.Shade{Package: shadePackage(sdk)},
		Dex:    config.Dex{Engine: "builtin"},
	}
	if sdk.Native {
		cfg.Shade.Native = "rename"
	}
	for _, path := range sdk.OwnFiles(t) {
		cfg.Inputs = append(cfg.Inputs, config.Input{Path: path, Role: aar.Dependency})
	}
	rep, err := aarmerge.Merge(t.Context(), cfg)
	if err != nil {
		t.Fatalf("%s: %v", sdk.Name, err)
	}
	for _, d := range rep.Diagnostics {
		switch {
		case d.Code == diag.MayClash:
			t.Errorf("%s: %v: %q", sdk.Name, d, d.Details)
		case d.Severity == diag.Warning:
			t.Logf("%s: %v: %q", sdk.Name, d, d.Details)
		}
	}
	return cfg.Output.Path
}
