package api_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// The Kotlin runtime is among the inputs, so that its many inline functions come from api.jar too.
func TestClientsOfPublishedLibraries(t *testing.T) {
	stdlib := oracle.File(t, "kotlin-stdlib.jar")
	m := merge(t, aarmerge.Config{API: config.API{Hide: []string{"okhttp3.internal.**", "com.google.gson.internal.**", "kotlinx.coroutines.scheduling.**"}}},
		oracle.Files(t, "kotlin-stdlib.jar", "kotlinx-coroutines-core.jar", "okhttp.jar", "okio.jar", "gson.jar", "guava.jar", "failureaccess.jar")...)
	withoutRuntime := compiler{".kt", func(t *testing.T, classpath []string, args ...string) []string {
		args = kotlinc.arguments(t, classpath, args...)
		args[slices.Index(args, oracle.Classpath(stdlib, classpath[0]))] = classpath[0]
		return args
	}}
	prints(t, "ClientKt", "[3, 5] ready 8 a63 1 /a {a=1, bb=2}\n", withoutRuntime.compileAlike(t, "published", m), m.classes)
	prints(t, "JavaClient", javaClientPrints, javac.compileAlike(t, "published", m), m.classes)
}

const javaClientPrints = `{1=1, 22=22} {"Accept":"any"} /a` + "\n"

// The client reaches each of these members through the libraries' own code.
func TestPublishedLibrariesRunWithRenamedMembers(t *testing.T) {
	rename := api.Editor(func(s *api.Classes) (err error) {
		for _, name := range []string{
			"com.google.gson.TypeAdapter#read", "com.google.gson.TypeAdapterFactory#create", "com.google.gson.reflect.TypeToken#rawType",
			"com.google.common.base.Function#apply", "com.google.common.base.Preconditions#checkNotNull",
			"okhttp3.HttpUrl$Companion#canonicalize$okhttp", "kotlin.text.StringsKt__StringsJVMKt#startsWith",
		} {
			err = errors.Join(err, member(t, s, name).Rename("renamed"+name[strings.Index(name, "#")+1:]))
		}
		return err
	})
	m := merge(t, aarmerge.Config{Processors: []config.Processor{{Step: rename}}},
		oracle.Files(t, "kotlin-stdlib.jar", "okhttp.jar", "okio.jar", "gson.jar", "guava.jar", "failureaccess.jar")...)
	prints(t, "JavaClient", javaClientPrints, javac.compile(t, "published", m.api), m.classes)
}

// ASM and kotlin-metadata-jvm find in the stubs the API that they find in the classes, and the JVM verifies them.
func TestStubsOfTheCorpus(t *testing.T) {
	tools := oracle.Files(t, "kotlin-metadata-jvm.jar", "kotlin-stdlib.jar", "kotlin-compiler.jar") // the last for its ASM
	tools = append(tools, javac.compile(t, "CheckStubs.java", tools...))
	check := func(t *testing.T, apiJar, classes string) {
		out := oracle.Java(t, tools, "CheckStubs", apiJar, classes, oracle.File(t, "android.jar"))
		if faults := strings.Count(out, "FAULT"); faults > 0 {
			t.Fatalf("%d faults:\n%.8000s", faults, out)
		}
		var stubs, compared, inline, loaded int
		if _, err := fmt.Sscanf(out, "stubs %d compared %d inline %d loaded %d", &stubs, &compared, &inline, &loaded); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		if compared < stubs/2 || loaded < stubs/2 || inline == 0 {
			t.Errorf("too little was checked: %s", out)
		}
		t.Log(out)
	}
	cfg := aarmerge.Config{Packaging: config.Packaging{Exclude: []string{"**/*.so"}}}
	inputs := append(oracle.Corpus(t), oracle.File(t, "kotlin-stdlib.jar"))

	t.Run("whole", func(t *testing.T) {
		m := merge(t, cfg, inputs...)
		check(t, m.api, m.classes)
		t.Logf("%d classes; api.jar has %d bytes, classes.jar %d", m.report.Output.Classes, size(t, m.api), size(t, m.classes))
	})
	t.Run("with much hidden", func(t *testing.T) {
		cfg.API = config.API{
			Hide:          []string{"**.internal.**", "**#set*", "**#to*", "**#getN*"},
			HideAnnotated: []string{"androidx.annotation.RestrictTo", "kotlin.Deprecated"},
		}
		m := merge(t, cfg, inputs...)
		check(t, m.api, m.api)
	})
}

func size(t *testing.T, path string) int64 {
	t.Helper()
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	return info.Size()
}
