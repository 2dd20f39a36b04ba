package main

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

var (
	//go:embed Compile.java
	compileSource string
	//go:embed OnAndroidTest.java
	androidTestSource string
)

// emptyClass is the main class for a library whose program cannot run on a plain JVM, or that has none.
const emptyClass = "Empty"

// sources returns the SDK's code by the names of its files.
func (l library) sources() map[string]string {
	sources := map[string]string{}
	if l.program() != "" {
		sources["Main.java"] = l.program()
	}
	if !l.runsOnJVM() {
		sources[emptyClass+".java"] = l.emptySDK()
	}
	return sources
}

func (l library) emptySDK() string {
	members := `private Empty() {} public static void main(String[] args) { System.out.println("built"); }`
	if l.Loads != "" {
		members += "public static void start() { System.loadLibrary(" + strconv.Quote(l.Loads) + "); }"
	}
	return "package com.acme.sdk; public final class Empty { " + members + " }"
}

// compilePrograms compiles the programs that the cache lacks. Each one's folder gets the folders sdk and tests.
func (t *tools) compilePrograms(ctx context.Context, libraries []library) error {
	work, err := os.MkdirTemp(oracle.CacheDir(), "partial-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	t.programs = map[string]string{}
	var names, argumentFiles []string
	for _, l := range libraries {
		sum := sha256.Sum256([]byte(fmt.Sprint(l.Maven, l.sources(), androidTestSource)))
		t.programs[l.name] = filepath.Join(oracle.CacheDir(), "trial-programs", fmt.Sprintf("%s-%x", l.name, sum[:6]))
		if _, err := os.Stat(t.programs[l.name]); err == nil {
			continue
		}
		file, err := t.prepareProgram(ctx, l, filepath.Join(work, l.name))
		if err != nil {
			return fmt.Errorf("%s: %w", l.name, err)
		}
		names, argumentFiles = append(names, l.name), append(argumentFiles, file)
	}
	if names == nil {
		return nil
	}
	launcher := filepath.Join(work, "Compile.java")
	if err := os.WriteFile(launcher, []byte(compileSource), 0o666); err != nil {
		return err
	}
	// Those that did compile are stored, so that mending one program does not cost them all again.
	problems := []error{runJava(ctx, append([]string{launcher}, argumentFiles...)...)}
	for _, name := range names {
		problems = append(problems, storeProgram(filepath.Join(work, name, "out"), t.programs[name]))
	}
	return errors.Join(problems...)
}

// prepareProgram writes a program's sources and its class path to dir, and returns the file of javac's arguments.
func (t *tools) prepareProgram(ctx context.Context, l library, dir string) (string, error) {
	sources := l.sources()
	var libraries []string
	if l.program() != "" {
		var err error
		libraries, err = t.filesOf(ctx, l)
		if err != nil {
			return "", err
		}
	}
	if l.Robolectric {
		sources["OnAndroidTest.java"] = androidTestSource
		libraries = slices.Concat(libraries, t.robolectric)
	}
	for i, path := range libraries {
		if filepath.Ext(path) == ".aar" {
			libraries[i] = filepath.Join(dir, strconv.Itoa(i)+".jar")
			if err := writeClasses(ctx, path, libraries[i]); err != nil {
				return "", err
			}
		}
	}
	// The lints that are off are about the libraries: their missing annotation types, and the paths in their manifests.
	args := []string{"-Xlint:all,-classfile,-path", "-Werror", "-proc:none", "--release", "11",
		"-cp", oracle.Classpath(append(libraries, t.androidJar)...), "-d", filepath.Join(dir, "out", "sdk")}
	for name, source := range sources {
		args = append(args, filepath.Join(dir, name))
		if err := atomicfile.WriteBytes(filepath.Join(dir, name), []byte(source)); err != nil {
			return "", err
		}
	}
	for i, arg := range args {
		args[i] = strconv.Quote(arg)
	}
	file := filepath.Join(dir, "arguments")
	return file, atomicfile.WriteBytes(file, []byte(strings.Join(args, "\n")))
}

// writeClasses writes the code of an AAR as a JAR.
func writeClasses(ctx context.Context, from, to string) error {
	lib, err := aar.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = lib.Close() }()
	jar := &aar.Library{Format: aar.JAR, Code: slices.DeleteFunc(lib.Code, func(e *aar.Entry) bool { return !code.IsClass(e) })}
	return atomicfile.Write(to, func(w io.Writer) error { return jar.Write(ctx, w) })
}

// storeProgram moves what javac wrote into the cache, with the test apart from the SDK.
func storeProgram(compiled, to string) error {
	if _, err := os.Stat(filepath.Join(compiled, "sdk", "com")); err != nil {
		return nil // javac has said why
	}
	const test = "OnAndroidTest.class"
	if err := errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.Mkdir(filepath.Join(compiled, "tests"), 0o777)); err != nil {
		return err
	}
	if err := os.Rename(filepath.Join(compiled, "sdk", test), filepath.Join(compiled, "tests", test)); err != nil && !os.IsNotExist(err) {
		return err
	}
	if err := os.Rename(compiled, to); err != nil && !os.IsExist(err) { // another run may have stored it meanwhile
		return err
	}
	return nil
}
