package d8

import (
	"errors"
	"slices"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
)

var oneClass = map[string]*aar.Entry{"a/C.class": aar.NewCode("a/C.class", nil)}

func TestAnErrorIsShownOnceWithoutItsStackTrace(t *testing.T) {
	const said = "Error in " + inputJar + `:a/C.class:
com.android.tools.r8.internal.yy: Space characters
	at com.android.tools.r8.graph.w7.b(R8_9.5.29_448f:9)
	Suppressed: java.lang.RuntimeException: Space characters
		... 3 more
	Caused by: com.android.tools.r8.internal.yy: Space characters
`
	got := failure(said+said+"Compilation failed\n", errors.New("exit status 1"), oneClass)
	if !slices.Equal(got.Lines, []string{"Error in a/C.class:", "Space characters"}) || len(got.Entries) != 1 || got.Unfit {
		t.Errorf("got %+v", *got)
	}
}

func TestACrashMeansTooOldOnlyIfTheClassMayBeSound(t *testing.T) {
	const old, current = "\n\tat a.b(R8_3.3.28_2aaf:9)", "\n\tat a.b(R8_9.5.29_448f:9)"
	for log, unfit := range map[string]bool{
		"Error in a/C.class:\njava.lang.NullPointerException" + old:                       true,
		"Error in a/C.class:\njava.lang.NullPointerException" + current:                   false,
		"Error in a/C.class at La/C;f()V:\njava.lang.NullPointerException" + old:          false,
		"Error in a/C.class:\njava.lang.ArrayIndexOutOfBoundsException: Index 4661" + old: false,
		"Error in a/C.class:\nUnsupported class file major version 99" + current:          true,
		"Error: java.lang.NullPointerException" + current:                                 true,
	} {
		if got := failure(log, errors.New("exit status 1"), oneClass); got.Unfit != unfit {
			t.Errorf("Unfit is %t for:\n%s", got.Unfit, log)
		}
	}
}

func TestWarningsAreGroupedByWhatTheySay(t *testing.T) {
	missing, warnings := readWarnings(`Warning in a/C.class at La/C;->g()V:
Handles need API 26: La/C;->g()V
Warning in a/C.class at La/C;->f()V:
Handles need API 26: La/C;->f()V
Warning: Class file resource provider does not support async parsing: a.b
Info in a/C.class:
An attribute is ignored.
Warning in a/C.class at La/C;->f()V:
Invalid stack map table at instruction index 4
Warning in a/C.class:
`+"Type `o.I` was not found, it is required", oneClass)
	if !slices.Equal(missing, []string{"o.I"}) || len(warnings) != 2 {
		t.Fatalf("got %v and %v", missing, warnings)
	}
	first := warnings[0]
	if first.Text != "Handles need API 26" || !slices.Equal(first.Methods, []string{"La/C;->f()V", "La/C;->g()V"}) || len(first.Entries) != 1 {
		t.Errorf("got %+v", first)
	}
	if first.Harmless || !warnings[1].Harmless {
		t.Error("only the stack map is harmless")
	}
}

func TestKotlinThatIsTooNewIsSeenThoughR8OnlyInformsOfIt(t *testing.T) {
	const start = "Info: Class a.C has malformed kotlin.Metadata: java.lang.IllegalArgumentException: "
	const tooNew = start + "Provided Metadata instance has version 2.4.0, while maximum supported version is 2.1.0.\n"
	if got := warningsOfR8(tooNew+tooNew, oneClass); len(got) != 1 || !got[0].IsOfKotlinVersion() {
		t.Errorf("got %v, want one warning of Kotlin's version", got)
	}
	if got := warningsOfR8(start+"Metadata is missing\n", oneClass); len(got) != 0 {
		t.Errorf("got %v, want no warning", got)
	}
}
