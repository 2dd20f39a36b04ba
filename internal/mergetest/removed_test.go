package mergetest

import (
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

// parsed returns a JAR with classes, each given by its name and the rest of its description.
func parsed(t *testing.T, classes map[string]string) (*aar.Library, map[string]*code.Class) {
	t.Helper()
	lib := &aar.Library{Format: aar.JAR}
	for name, rest := range classes {
		content := archive.Bytes(fixture.Class("class " + name + rest))
		lib.Add(&aar.Entry{Name: name + ".class", Jar: aar.ClassesJar, Input: lib, Content: content})
	}
	if err := code.Parse(t.Context(), []*aar.Library{lib}, &diag.Sink{}); err != nil {
		t.Fatal(err)
	}
	byName := map[string]*code.Class{}
	for _, c := range code.Program(lib) {
		byName[c.Name()] = c
	}
	return lib, byName
}

// The JVM throws all of these in the test's own frame.
func TestAFaultOfTheResultIsNotPutDownToTheTest(t *testing.T) {
	const sdk = " | extends a/Base | new a/Thrown"
	tests, _ := parsed(t, map[string]string{"t/Test": " | new a/Sdk | new a/Base | new a/Unused"})
	b := &build{Merged: &pipeline.Merged{Mapping: []byte("a.Sdk -> a.Sdk:\n")}, tests: []*library{{code: tests}}}
	_, b.shipped = parsed(t, map[string]string{"a/Sdk": sdk})
	_, b.renamed = parsed(t, map[string]string{"a/Sdk": sdk, "a/Base": "", "a/Thrown": "", "a/Unused": ""})

	const verifyError = "java.lang.VerifyError: Bad type on operand stack\nException Details:\n  Location:\n    "
	for header, want := range map[string]bool{
		noClassDefFound + ": a/Unused":            true,
		noClassDefFound + ": a/Base":              false,
		noClassDefFound + ": a/Thrown":            false,
		verifyError + "t/Test.run()V @1: areturn": true,
		verifyError + "a/Sdk.run()V @1: areturn":  false,
	} {
		outcome := jvm.Outcome{Status: jvm.Failed, Trace: header + "\n\tat t.Test.run(Test.java:1)\n"}
		if got := b.needsWhatIsRemoved(outcome); got != want {
			t.Errorf("not runnable is %v for %s", got, header)
		}
	}
}
