package api_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/oracle"
)

// The Kotlin runtime is among the inputs, so that its many inline functions come from api.jar too.
func TestClientsOfPublishedLibraries(t *testing.T) {
	stdlib := oracle.File(t, "kotlin-stdlib.jar")
	m := merge(t, aarmerge.Config{API: config.API{Hide: []string{"okhttp3.internal.**", "com.google.gson.internal.**"}}},
		oracle.Files(t, "kotlin-stdlib.jar", "kotlinx-coroutines-core.jar", "okhttp.jar", "okio.jar", "gson.jar", "guava.jar", "failureaccess.jar")...)
	withoutRuntime := compiler{".kt", func(t *testing.T, classpath []string, args ...string) []string {
		args = kotlinc.arguments(t, classpath, args...)
		args[slices.Index(args, oracle.Classpath(stdlib, classpath[0]))] = classpath[0]
		return args
	}}
	prints(t, "ClientKt", "[3, 5] ready 8 a63 1 /a {a=1, bb=2}\n", withoutRuntime.compileAlike(t, "published", m), m.classes)
	prints(t, "JavaClient", `{1=1, 22=22} {"Accept":"any"} /a`+"\n", javac.compileAlike(t, "published", m), m.classes)
}

// ASM and kotlin-metadata-jvm find in the stubs the API that they find in the classes, and the JVM verifies them.
func TestStubsOfTheCorpus(t *testing.T) {
	m := merge(t, aarmerge.Config{Packaging: config.Packaging{Exclude: []string{"**/*.so"}}}, append(oracle.Corpus(t), oracle.File(t, "kotlin-stdlib.jar"))...)
	tools := oracle.Files(t, "kotlin-metadata-jvm.jar", "kotlin-stdlib.jar", "kotlin-compiler.jar") // the last for its ASM
	out := oracle.Java(t, append(tools, javac.compile(t, "CheckStubs.java", tools...)), "CheckStubs", m.api, m.classes, oracle.File(t, "android.jar"))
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
	t.Logf("%s%d classes; api.jar has %d bytes, classes.jar %d", out, m.report.Output.Classes, size(t, m.api), size(t, m.classes))
}

func size(t *testing.T, path string) int64 {
	t.Helper()
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	return info.Size()
}
