package processors_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/processors"
)

// A processor of one's own adds a file, and a built-in one removes another.
func Example() {
	stamp := processors.Func(func(_ context.Context, lib *aar.Library, _ *diag.Sink) error {
		lib.Add(aar.NewFile("assets/version.txt", []byte(lib.Package+" 1.4.0\n")))
		return nil
	})
	report, err := aarmerge.Merge(context.Background(), aarmerge.Config{
		Inputs: []config.Input{{Path: "testdata/sdk"}},
		Output: config.Output{Path: filepath.Join(os.TempDir(), "sdk.aar")},
		Processors: []config.Processor{
			{Name: "stamp", Step: stamp},
			{Name: "no notes", Step: processors.Exclude("assets/*.md")},
		},
		DryRun: true,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range report.Processors {
		fmt.Println(p.Name, "added", p.Added, "and removed", p.Removed)
	}
	// Output:
	// stamp added [assets/version.txt] and removed []
	// no notes added [] and removed [assets/notes.md]
}
