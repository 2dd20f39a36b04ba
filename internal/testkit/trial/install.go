package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// tools is what does not depend on aarmerge. It lies in the test cache.
type tools struct {
	repository, framework, androidJar, junit string
	// r8 is R8 9.5, and olderR8 is 8.13.
	r8, olderR8 string
	// env is the whole environment of aarmerge. With no home, neither Maven's cache nor an Android SDK adds to the pins.
	env []string
	// robolectric is its class path with Android's classes, and robolectricAndroid the folder of the Android that it runs.
	robolectric        []string
	robolectricAndroid string
	// programs has the folder of each library's compiled program.
	programs map[string]string
}

func install(ctx context.Context, libraries []library) (*tools, error) {
	var problems []error
	must := func(path string, err error) string {
		problems = append(problems, err)
		return path
	}
	framework := must(fetchPin("android.jar"))
	t := &tools{
		framework: framework, repository: must(installRepository()), androidJar: must(installAndroidJar(framework)),
		r8: must(fetchPin("r8.jar")), olderR8: must(fetchPin("r8-8.jar")), junit: must(oracle.PinsOf("junit")[0].Fetch()),
	}
	if slices.ContainsFunc(libraries, func(l library) bool { return l.Robolectric }) {
		classpath, err := oracle.FetchAll(slices.Concat(oracle.PinsOf("robolectric"), oracle.PinsOf("test")))
		t.robolectric = append(classpath, must(framework, err))
		t.robolectricAndroid = filepath.Dir(must(oracle.PinsOf("robolectric-android")[0].Fetch()))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	return t, t.compilePrograms(ctx, libraries)
}

func fetchPin(name string) (string, error) {
	pin, err := oracle.Lookup(name)
	if err != nil {
		return "", err
	}
	return pin.Fetch()
}

func runJava(ctx context.Context, args ...string) error {
	quick := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"}
	if out, err := exec.CommandContext(ctx, "java", append(quick, args...)...).CombinedOutput(); err != nil {
		return fmt.Errorf("java: %w\n%s", err, out)
	}
	return nil
}
