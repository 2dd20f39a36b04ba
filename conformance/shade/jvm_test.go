package shade

import (
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/testkit/sdks"
)

// The program is shaded with the SDK, so one class path has it twice: as it was compiled, and rewritten.
// The trial has both copies on one class path too, but runs only the shaded one.
func TestBothCopiesOfAnSDKPrintTheSameInOneProcess(t *testing.T) {
	oracle.Require(t)
	runner := t.TempDir()
	oracle.Run(t, "javac", "-J-XX:TieredStopAtLevel=1", "-Xlint:all", "-Werror", "-d", runner, "testdata/Both.java")
	for _, sdk := range sdks.All {
		if sdk.Source() == "" {
			continue
		}
		t.Run(sdk.Name, func(t *testing.T) {
			program := sdk.Program(t)
			shaded := shade(t, sdk, ".jar", config.Input{Path: program, Role: aar.Dependency})
			original := slices.Concat([]string{runner, program}, sdk.OwnFiles(t), sdk.OutsideFiles(t))
			alone := oracle.Java(t, original, "Both", sdks.MainClass)
			shadedMain := shadePackage(sdk) + "." + sdks.MainClass
			both := oracle.Java(t, append(original, shaded), "Both", shadedMain, sdks.MainClass)
			if alone == "" || both != alone+alone {
				t.Errorf("the original alone prints:\n%s\nthe shaded copy and then the original print:\n%s", alone, both)
			}
		})
	}
}
