package aarmerge_test

import (
	"context"
	"fmt"
	"log"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
)

func ExampleMerge() {
	report, err := aarmerge.Merge(context.Background(), aarmerge.Config{
		Dir:     "examples/sdk/testdata",
		Inputs:  []config.Input{{Path: "sdk.aar"}, {Path: "charts.aar"}, {Path: "json.jar"}},
		Output:  config.Output{Path: "acme-sdk.aar"},
		Rewrite: config.Rewrite{Rules: []string{"rule org.example.** com.acme.sdk.shaded.@1"}},
		DryRun:  true,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Output.Package, "has", report.Output.Classes, "classes")
	for _, e := range report.Entries {
		if e.Name == "org/example/json/Json.class" {
			fmt.Println(e.Fate, "to", e.To)
		}
	}
	// Output:
	// com.acme.sdk has 6 classes
	// moved to classes.jar!/com/acme/sdk/shaded/json/Json.class
}
