package flow_test

import (
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// withConstant returns a class whose one field has the text as its constant value.
func withConstant(name, text string) *code.Class {
	c := &classfile.Class{}
	c.This = c.Pool.InternClass(name)
	field := classfile.Member{Name: c.Pool.InternUtf8("TEXT"), Descriptor: c.Pool.InternUtf8("Ljava/lang/String;")}
	value := c.Pool.Intern(classfile.Constant{Tag: classfile.TagString, A: c.Pool.InternUtf8(text)})
	c.SetAttribute(&field.Attributes, "ConstantValue", classfile.AppendU2(nil, value))
	c.Fields = append(c.Fields, field)
	return code.Attach(aar.NewCode(name+".class", nil), c)
}

func TestStagesShareAnAnalysisUntilAnyClassIsEdited(t *testing.T) {
	classes := []*code.Class{withConstant("a/A", "other"), withConstant("a/B", "old")}
	trace := func(a *flow.Analysis, text string) []flow.Trace {
		traces, err := a.Trace(t.Context(), func(_ *code.Class, literal string) bool { return literal == text })
		if err != nil || len(traces) != 1 {
			t.Fatalf("%q has %d places: %v", text, len(traces), err)
		}
		return traces
	}
	if flow.New(classes[:1]) == flow.New(classes) {
		t.Error("other classes gave the same analysis")
	}
	before := flow.New(classes)
	if flow.New(classes) != before {
		t.Error("the same classes gave another analysis")
	}
	if err := (flow.Edits{trace(before, "old")[0].Place: "new"}).Apply(); err != nil {
		t.Fatal(err)
	}
	after := flow.New(classes)
	if after == before {
		t.Error("the analysis outlasted an edit")
	}
	trace(after, "new")
}
