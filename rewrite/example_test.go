package rewrite_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/rewrite"
)

func Example() {
	rules, err := rewrite.Parse("rules.txt", "rule old.** com.acme.shaded.@1\nzap com.example.ads.**")
	if err != nil {
		log.Fatal(err)
	}
	lib, err := aar.Open("../testdata/kotlin.jar")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = lib.Close() }()

	warnings, err := rules.Apply(context.Background(), lib)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(warnings)
	for _, e := range lib.Code { // lib.Write would save the result
		if strings.HasSuffix(e.Name, "/Meters.class") {
			fmt.Println(e.Source, "->", e.Name)
		}
	}
	// Output:
	// [warning[unused-rule]: "zap com.example.ads.**" matches nothing (rules.txt:2)]
	// old/units/Meters.class -> com/acme/shaded/units/Meters.class
}
