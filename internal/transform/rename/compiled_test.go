package rename_test

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/transform/rename"
)

// edited returns the class of a description after edit has changed it.
func edited(t *testing.T, description string, edit func(*classfile.Class)) string {
	t.Helper()
	c, err := classfile.Parse(fixture.Class(description))
	check(t, err)
	edit(c)
	data, err := c.Bytes()
	check(t, err)
	return string(data)
}

func TestQualifiedEnumCaseFollowsItsClassEvenIfLiteralsStay(t *testing.T) {
	// This is what javac 21 writes for "case E.X": a dynamic constant that calls ClassDesc.of("old.E").
	class := edited(t, "class old/Switch|ldc old.Switch", func(c *classfile.Class) {
		const invokeStatic = 6
		handle := func(owner, name string) uint16 {
			method := c.Pool.InternRef(classfile.TagMethodref, classfile.Ref{Owner: owner, Name: name, Descriptor: "()V"})
			return c.Pool.Add(classfile.Constant{Tag: classfile.TagMethodHandle, A: invokeStatic, B: method})
		}
		name := c.Pool.Add(classfile.Constant{Tag: classfile.TagString, A: c.Pool.InternUtf8("old.E")})
		invoke, of := handle("java/lang/invoke/ConstantBootstraps", "invoke"), handle("java/lang/constant/ClassDesc", "of")
		c.SetAttribute(&c.Attributes, "BootstrapMethods", classfile.AppendU2(nil, 1, invoke, 2, of, name))
		c.Major = 65
	})
	files, _ := apply(t, fixture.Files{"old/Switch.class": class, "old/E.class": ""}, "rule old.** fresh.@1", rename.Options{Strings: rename.NoStrings})
	if got := files["fresh/Switch.class"]; !strings.Contains(got, "fresh.E") || !strings.Contains(got, "old.Switch") {
		t.Errorf("the class is %q", got)
	}
}

func TestSerialNameOfAnAnnotationKeepsItsText(t *testing.T) {
	class := edited(t, "class old/Circle|ldc old.Circle|ldc old.Square", func(c *classfile.Class) {
		value := classfile.Value{Tag: 's', Index: c.Pool.InternUtf8("old.Circle")}
		c.SetAttribute(&c.Attributes, classfile.VisibleAnnotations, classfile.AnnotationBytes([]classfile.Annotation{{
			Type:     c.Pool.InternUtf8("Lkotlinx/serialization/SerialName;"),
			Elements: []classfile.Element{{Name: c.Pool.InternUtf8("value"), Value: value}},
		}}))
	})
	files, _ := apply(t, fixture.Files{"old/Circle.class": class, "old/Square.class": ""}, "rule old.** fresh.@1", rename.Options{})
	if got := files["fresh/Circle.class"]; strings.Contains(got, "fresh.Circle") || !strings.Contains(got, "fresh.Square") {
		t.Errorf("the class is %q", got)
	}
}

func TestRulesFollowTheHashOfAValueClass(t *testing.T) {
	jar := fixture.Read(t, "../../../testdata/kotlin.jar")
	ruler := jar["old/units/Ruler.class"]
	method := ruler[strings.Index(ruler, "measure-"):][:len(renamedMeasure)]
	jar["META-INF/proguard/r.pro"] = "-keep class old.units.Ruler { *** " + method + "(...); }\n"
	files, _ := apply(t, jar, "rule old.** brand.fresh.@1", rename.Options{})
	if got := files["META-INF/proguard/r.pro"]; !strings.Contains(got, renamedMeasure) {
		t.Errorf("the rule is %s", got)
	}
}
