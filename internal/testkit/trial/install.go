package main

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
)

// tools is what does not depend on aarmerge. It lies in the test cache.
type tools struct {
	repository, androidJar, r8, junit string
	// javaOptions are for every JVM.
	javaOptions string
	// robolectric is its class path with Android's classes, and robolectricAndroid the folder of the Android that it runs.
	robolectric        []string
	robolectricAndroid string
	// programs has the folder of each library's compiled program.
	programs map[string]string
}

func install(ctx context.Context, r8Version string, libraries []library) (*tools, error) {
	r8Pin, ok := map[string]string{"8.13": "r8-8.jar", "9.5": "r8.jar"}[r8Version]
	if !ok {
		return nil, fmt.Errorf("-r8 takes 8.13 or 9.5, not %s", r8Version)
	}
	var problems []error
	must := func(path string, err error) string {
		problems = append(problems, err)
		return path
	}
	framework := must(fetchPin("android.jar"))
	t := &tools{
		repository: must(installRepository()), androidJar: must(installAndroidJar(framework)),
		r8: must(fetchPin(r8Pin)), junit: must(oracle.PinsOf("junit")[0].Fetch()),
	}
	if slices.ContainsFunc(libraries, func(l library) bool { return l.Robolectric }) {
		classpath, err := oracle.FetchAll(slices.Concat(oracle.PinsOf("robolectric"), oracle.PinsOf("test")))
		t.robolectric = append(classpath, must(framework, err))
		t.robolectricAndroid = filepath.Dir(must(oracle.PinsOf("robolectric-android")[0].Fetch()))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	archive, err := installClassArchive(ctx, t)
	if err != nil {
		return nil, err
	}
	// A JVM with another class path than R8's ignores the archive, and must not say so.
	t.javaOptions = "-XX:+UseSerialGC -XX:-UsePerfData -Xlog:disable -XX:SharedArchiveFile=" + archive
	return t, t.compilePrograms(ctx, libraries)
}

func fetchPin(name string) (string, error) {
	pin, err := oracle.Lookup(name)
	if err != nil {
		return "", err
	}
	return pin.Fetch()
}

// installAndroidJar returns the packages of the framework that an SDK's android.jar has too. The others hold copies of libraries.
func installAndroidJar(framework string) (string, error) {
	public := []string{"android/", "dalvik/", "javax/microedition/", "org/apache/http/", "org/json/", "org/xmlpull/"}
	dir, err := oracle.Install("trial-android", append(public, framework), func(dir string) error {
		from, err := zip.OpenReader(framework)
		if err != nil {
			return err
		}
		defer func() { _ = from.Close() }()
		file, err := os.Create(filepath.Join(dir, "android.jar"))
		if err != nil {
			return err
		}
		to := zip.NewWriter(file)
		for _, f := range from.File {
			isPublic := slices.ContainsFunc(public, func(pkg string) bool { return strings.HasPrefix(f.Name, pkg) })
			if isPublic && strings.HasSuffix(f.Name, ".class") {
				err = errors.Join(err, to.Copy(f))
			}
		}
		return errors.Join(err, to.Close(), file.Close())
	})
	return filepath.Join(dir, "android.jar"), err
}

// installClassArchive has the JVM store R8's classes as it has loaded them, so that each run starts sooner.
func installClassArchive(ctx context.Context, t *tools) (string, error) {
	const name = "r8.jsa"
	version, err := exec.CommandContext(ctx, "java", "-version").CombinedOutput()
	if err != nil {
		return "", err
	}
	dir, err := oracle.Install("trial-r8", []string{t.r8, string(version)}, func(dir string) error {
		rules, output := filepath.Join(dir, "rules.pro"), filepath.Join(dir, "out.jar")
		if err := os.WriteFile(rules, []byte("-ignorewarnings\n-keep class org.junit.runner.JUnitCore { *; }\n"), 0o666); err != nil {
			return err
		}
		return runJava(ctx, "-XX:ArchiveClassesAtExit="+filepath.Join(dir, name), "-cp", t.r8, "com.android.tools.r8.R8",
			"--release", "--classfile", "--no-desugaring", "--pg-conf", rules, "--lib", d8.JavaHome(), "--output", output, t.junit)
	})
	return filepath.Join(dir, name), err
}

func runJava(ctx context.Context, args ...string) error {
	quick := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"}
	if out, err := exec.CommandContext(ctx, "java", append(quick, args...)...).CombinedOutput(); err != nil {
		return fmt.Errorf("java: %w\n%s", err, out)
	}
	return nil
}
