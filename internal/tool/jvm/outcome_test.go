package jvm

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestExceptionsOfAStackTrace(t *testing.T) {
	trace := "a.Outer: first line\r\nsecond line\r\n" +
		"\tat app//a.B.run(B.java:1)\r\n" +
		"\tSuppressed: a.Ignored\n\t\tat a.B.close(B.java:2)\n\tCaused by: a.IgnoredToo\n\t\t... 1 more\n" +
		"Caused by: java.lang.ExceptionInInitializerError: Exception java.lang.NoClassDefFoundError: a/C [in thread \"main\"]\n" +
		"\tat java.base/java.lang.Class.forName(Class.java:3)\n\t... 1 more\n"
	want := []Exception{
		{Header: "a.Outer: first line\nsecond line", Frames: []string{"a.B.run(B.java:1)"}},
		{Header: "java.lang.NoClassDefFoundError: a/C", Frames: []string{"java.lang.Class.forName(Class.java:3)"}},
	}
	if diff := cmp.Diff(want, Outcome{Trace: trace}.Exceptions()); diff != "" {
		t.Error(diff)
	}
}
