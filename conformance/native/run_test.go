package native_test

import (
	"path"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestARenamedARM64LibraryRuns(t *testing.T) {
	const oldClass = "com/tencent/mmkv/MMKV"
	unidbg := oracle.Set(t, "unidbg")
	classpath := append(unidbg, javac(t, unidbg, "testdata/Emulate.java"))
	own := fixture.Write(t, t.TempDir(), "own.jar", fixture.Files{"com/acme/sdk/Sdk.class": ""})
	renamed := fixture.Read(t, shade(t, "sdk.aar", own, oracle.File(t, "mmkv-1.3.9.aar")))
	_, library := onlyLibrary(t, renamed, "arm64-v8a")
	newClass := oldClass
	for entry := range renamed {
		if path.Base(entry) == "MMKV.class" {
			newClass = strings.TrimSuffix(strings.TrimPrefix(entry, "classes.jar!/"), ".class")
		}
	}

	out := oracle.Java(t, classpath, "Emulate", library, newClass, t.TempDir())
	if newClass == oldClass || !strings.Contains(out, "read forty-two") {
		t.Errorf("as %s, the library printed:\n%s", newClass, out)
	}
	for line := range strings.Lines(out) {
		class, asked := strings.CutPrefix(strings.TrimSpace(line), "class ")
		isPlatform := strings.HasPrefix(class, "java/") || strings.HasPrefix(class, "android/")
		if asked && !isPlatform && renamed["classes.jar!/"+class+".class"] == "" {
			t.Errorf("the library asks for %s, which the output lacks", class)
		}
	}

	// The emulator makes any class that is asked for. This shows that it binds the methods by the class's name.
	out, err := oracle.Try(t, "java", oracle.JavaArgs(classpath, "Emulate", library, oldClass, t.TempDir())...)
	if err == nil || !strings.Contains(out, "jniInitialize") {
		t.Errorf("under its old name, the library printed:\n%s", out)
	}
}

func TestARenamedRustLibraryRuns(t *testing.T) {
	automerge := oracle.File(t, "automerge-0.0.7.jar")
	own := javac(t, []string{automerge}, "testdata/Edit.java")
	sdk := shade(t, "sdk.jar", own, automerge)
	// This is a test of the edited library. In case the loader asks for the old file, a copy stands ready.
	copies := t.TempDir()
	for name, content := range fixture.Read(t, sdk) {
		if strings.Contains(name+content, "org/automerge/") {
			t.Errorf("%s has an old name", name)
		}
		if path.Ext(name) == ".so" {
			fixture.WriteFile(t, copies, path.Join(path.Dir(name), "libautomerge_jni.so"), content)
		}
	}
	if out := oracle.Java(t, []string{sdk, copies}, "com.acme.sdk.Edit"); strings.TrimSpace(out) != "Int" {
		t.Errorf("it printed:\n%s", out)
	}
}
