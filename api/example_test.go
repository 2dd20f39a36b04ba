package api_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// A processor renames a method in the code, and api.jar follows. API.Edit then deprecates it in api.jar alone.
func Example() {
	dir := folderWithSDK()
	defer func() { _ = os.RemoveAll(dir) }()

	rename := api.Editor(func(classes *api.Classes) error {
		sdk, err := classes.Class("com.example.Sdk")
		if err != nil {
			return err
		}
		start, err := sdk.Member("start", "()V")
		if err != nil {
			return err
		}
		return start.Rename("launch")
	})
	deprecate := api.Editor(func(stubs *api.Classes) error {
		for _, class := range stubs.All() {
			for _, member := range class.Members() {
				if err := member.Annotate(api.Annotation{Type: "java.lang.Deprecated", Runtime: true}); err != nil {
					return err
				}
				fmt.Println(member.Visibility(), member, member.Annotations()[0].Type)
			}
		}
		return nil
	})

	_, err := aarmerge.Merge(context.Background(), aarmerge.Config{
		Dir:        dir,
		Inputs:     []config.Input{{Path: "sdk.jar"}},
		Output:     config.Output{Path: "sdk.aar", Package: "com.example"},
		Processors: []config.Processor{{Step: rename}},
		API:        config.API{Enabled: true, Edit: deprecate},
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output: public com.example.Sdk#launch java.lang.Deprecated
}

// folderWithSDK makes a folder that holds sdk.jar, with one class.
func folderWithSDK() string {
	dir, err := os.MkdirTemp("", "example")
	if err == nil {
		jar := fixture.Zip(fixture.Files{"com/example/Sdk.class": "method start ()V | private method helper ()V"})
		err = os.WriteFile(filepath.Join(dir, "sdk.jar"), jar, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
	return dir
}
