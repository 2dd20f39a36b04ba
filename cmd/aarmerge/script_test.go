package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"aarmerge": main})
}

// TestScripts runs testdata/script. Besides testscript's own commands there are:
//
//	pack ARCHIVE [DIR]    zips DIR (default: ARCHIVE without its extension). A folder named
//	                      *.jar or *.zip becomes a nested archive; a .class file is a fixture.Class description.
//	entries ARCHIVE       prints the entry names, those of nested archives as classes.jar!/NAME
//	show ARCHIVE ENTRY    prints an entry; a class as fixture.Describe does
//	tree DIR              prints the name and checksum of every file below DIR
//	status N ARGS...      runs aarmerge and requires the exit status N
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			// Only the command under test is on the path, so that an installed d8 changes nothing.
			env.Setenv("PATH", filepath.SplitList(env.Getenv("PATH"))[0])
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"pack": pack, "entries": entries, "show": show, "tree": tree, "status": status,
		},
	})
}

func pack(ts *testscript.TestScript, _ bool, args []string) {
	args = append(args, strings.TrimSuffix(args[0], filepath.Ext(args[0])))
	read, err := fixture.Tree(ts.MkAbs(args[1]))
	ts.Check(err)
	files := fixture.Files{}
	for name, content := range read {
		files[strings.NewReplacer(".jar/", ".jar!/", ".zip/", ".zip!/").Replace(name)] = content
	}
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(args[0])), 0o777))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), fixture.Zip(files), 0o666))
}

func unzip(ts *testscript.TestScript, name string) fixture.Files {
	files, err := fixture.Unzip([]byte(ts.ReadFile(name)))
	ts.Check(err)
	return files
}

func entries(ts *testscript.TestScript, _ bool, args []string) {
	_, err := fmt.Fprintln(ts.Stdout(), strings.Join(unzip(ts, args[0]).Names(), "\n"))
	ts.Check(err)
}

func show(ts *testscript.TestScript, _ bool, args []string) {
	content, ok := unzip(ts, args[0])[args[1]]
	if !ok {
		ts.Fatalf("%s has no entry %s", args[0], args[1])
	}
	var err error
	if strings.HasSuffix(args[1], ".class") {
		content, err = fixture.Describe([]byte(content))
		ts.Check(err)
	}
	_, err = fmt.Fprint(ts.Stdout(), content)
	ts.Check(err)
}

func tree(ts *testscript.TestScript, _ bool, args []string) {
	files, err := fixture.Tree(ts.MkAbs(args[0]))
	ts.Check(err)
	for _, name := range files.Names() {
		_, err = fmt.Fprintf(ts.Stdout(), "%s %x\n", name, sha256.Sum256([]byte(files[name])))
		ts.Check(err)
	}
}

func status(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec("aarmerge", args[1:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("got %s, want %s", got, args[0])
	}
}
