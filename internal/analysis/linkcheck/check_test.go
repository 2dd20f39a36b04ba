package linkcheck

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/input/outside"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
)

// library holds the described classes, each of which starts with "class NAME" or "interface NAME".
func library(t *testing.T, descriptions ...string) *aar.Library {
	t.Helper()
	lib := &aar.Library{Name: "lib.jar"}
	for _, description := range descriptions {
		e := aar.NewCode(strings.Fields(description)[1]+".class", fixture.Class(description))
		e.Input, e.Source = lib, e.Name
		if _, err := code.Load(e); err != nil {
			t.Fatal(err)
		}
		lib.Code, lib.Inventory = append(lib.Code, e), append(lib.Inventory, e)
	}
	return lib
}

type classpath map[string]*aar.Entry

func (cp classpath) Defines(class string) bool { return cp[class] != nil }

func (cp classpath) HasPackage(pkg string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(cp)), func(class string) bool { return strings.HasPrefix(class, pkg+"/") })
}

func (cp classpath) Class(name string) *classfile.Class { return code.Of(cp[name]).Class }

func classpathOf(lib *aar.Library) Classpath {
	cp := classpath{}
	for _, e := range lib.Code {
		cp[strings.TrimSuffix(e.Name, ".class")] = e
	}
	return cp
}

func check(t *testing.T, lib *aar.Library, cp Classpath) (string, []diag.Diagnostic) {
	t.Helper()
	libs := []*aar.Library{lib}
	c := Check{
		Program: libs, Inputs: libs, Classpath: cp, Dangling: diag.Error, Sink: &diag.Sink{},
		Native: func(context.Context) (jni.Index, error) { return nil, nil },
	}
	_, broken, err := c.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var targets []string
	for _, l := range broken {
		targets = append(targets, strings.TrimSpace(l.Class+" "+l.Member))
	}
	return strings.Join(targets, ", "), c.Sink.List()
}

func TestMembersResolveAsInTheJVM(t *testing.T) {
	outside := library(t,
		"class o/Base | implements o/I | implements java/io/Serializable | method <init> ()V | field count I | method size ()I",
		"class o/Sub | extends o/Base",
		"interface o/I | implements o/J | static method of ()V", "interface o/J | method deep ()V | static field LIMIT I",
		"class o/List | extends java/util/ArrayList", "class o/Orphan | extends o/Lost",
		"class o/Loop | extends o/Loop", "class java/lang/invoke/MethodHandle | native method invoke ([Ljava/lang/Object;)Ljava/lang/Object;",
	)
	code.Of(outside.Code[len(outside.Code)-1]).Methods[0].Access |= classfile.AccVarargs
	for instruction, want := range map[string]string{
		"invokevirtual o/Sub size ()I":                             "",
		"invokevirtual o/Sub size ()J":                             "o.Sub size()J",
		"getfield o/Sub count I":                                   "",
		"getfield o/Sub count J":                                   "o.Sub count:J",
		"invokevirtual o/Sub deep ()V":                             "",
		"getstatic o/Sub LIMIT I":                                  "",
		"invokestatic o/I of ()V":                                  "",
		"invokestatic o/Sub of ()V":                                "o.Sub of()V",
		"invokespecial o/Sub <init> ()V":                           "o.Sub <init>()V",
		"invokevirtual o/I hashCode ()I":                           "",
		"invokevirtual o/List anything ()V":                        "",
		"invokevirtual o/Orphan anything ()V":                      "o.Lost",
		"invokevirtual o/Loop anything ()V":                        "o.Loop anything()V",
		"invokevirtual [Lo/Sub; clone ()Ljava/lang/Object;":        "",
		"invokevirtual [Lo/None; clone ()Ljava/lang/Object;":       "o.None",
		"invokevirtual java/lang/invoke/MethodHandle invoke (IJ)V": "",
		"invokevirtual java/lang/invoke/MethodHandle other (IJ)V":  "java.lang.invoke.MethodHandle other(IJ)V",
		"invokestatic javax/crypto/Cipher any ()V":                 "",
		"getstatic any/R$string title I":                           "",
		"field f [Lo/None;":                                        "o.None",
		"ldc o.None":                                               "",
	} {
		if got, _ := check(t, library(t, "class p/A | "+instruction), classpathOf(outside)); got != want {
			t.Errorf("%s: broken = %q, want %q", instruction, got, want)
		}
	}
}

func TestAClasspathWithTheCoreLibraryIsHeldToIt(t *testing.T) {
	lib := library(t, "class p/A | new java/awt/Point | invokestatic java/lang/invoke/LambdaMetafactory metafactory ()V")
	if got, _ := check(t, lib, classpathOf(library(t, "class java/lang/Object"))); got != "java.awt.Point" {
		t.Errorf("broken = %q", got)
	}
}

func TestAMemberThatAProcessorRemovedDanglesThroughSubclasses(t *testing.T) {
	lib := library(t,
		"class p/Sub | extends p/Base", "class p/Base | extends p/Root", "class p/Root | method overridden ()V",
		"class p/A | invokevirtual p/Sub gone ()V | getfield p/Sub field I | invokevirtual p/Sub overridden ()V | invokevirtual p/Sub never ()V",
	)
	code.Of(lib.Code[1]).RemovedMembers = []classfile.Ref{
		{Owner: "p/Base", Name: "gone", Descriptor: "()V"}, {Owner: "p/Base", Name: "field", Descriptor: "I"},
		{Owner: "p/Base", Name: "overridden", Descriptor: "()V"},
	}
	got, list := check(t, lib, nil)
	if got != "p.Sub field:I, p.Sub gone()V" || len(list) != 1 || list[0].Code != diag.DanglingReference {
		t.Errorf("broken = %q, diagnostics = %v", got, list)
	}
}

func TestAMemberInheritedFromARemovedClassNamesItsUser(t *testing.T) {
	lib := library(t, "class p/Base | method gone ()V", "class p/Sub | extends p/Base | method own ()V",
		"class p/A | invokevirtual p/Sub gone ()V | invokevirtual p/Sub own ()V | invokevirtual p/Sub hashCode ()I")
	lib.Code[0].Remove("zap p.Base")
	got, list := check(t, lib, nil)
	if got != "p.Sub gone()V, p.Base" || len(list) != 1 || !strings.HasSuffix(list[0].Fix, `["p.Base"]`) ||
		list[0].Details[0] != "p.A.run calls p.Sub.gone()V, inherited from p.Base" {
		t.Errorf("broken = %q, diagnostics = %+v", got, list)
	}
}

func TestAMissingAnnotationIsNoError(t *testing.T) {
	lib := library(t, "class p/A", "class p/Marker", "class p/Value")
	c := code.Of(lib.Code[0])
	value := append(classfile.AppendU2(nil, 1, c.Pool.InternUtf8("Lp/Marker;"), 1, c.Pool.InternUtf8("value")), 'c')
	c.SetAttribute(&c.Attributes, "RuntimeVisibleAnnotations", classfile.AppendU2(value, c.Pool.InternUtf8("Lp/Value;")))

	lib.Code[2].Remove("zap")
	if got, _ := check(t, lib, nil); got != "p.Value" {
		t.Errorf("with the annotation present, broken = %q", got)
	}
	lib.Code[1].Remove("zap")
	if got, list := check(t, lib, nil); got != "" || len(list) != 1 || list[0].Severity != diag.Note {
		t.Errorf("with it removed, broken = %q, diagnostics = %v", got, list)
	}
	lib.Code, lib.Inventory = lib.Code[:1], lib.Inventory[:1]
	if _, list := check(t, lib, classpathOf(library(t))); len(list) != 0 {
		t.Errorf("with it never there, diagnostics = %v", list)
	}
}

func TestManyBrokenLinksMakeOneDiagnostic(t *testing.T) {
	var descriptions []string
	for i := range 100 {
		descriptions = append(descriptions, fmt.Sprintf("class p/A%d | new x/y/z%d/Gone", i, i))
	}
	_, list := check(t, library(t, descriptions...), classpathOf(library(t)))
	if len(list) != 1 || len(list[0].Details) != shown+1 || !strings.HasSuffix(list[0].Fix, `allow_missing = ["x.y.**"]`) {
		t.Errorf("diagnostics = %+v", list)
	}
}

func TestClasspathReadsJmodsAARsAndFolders(t *testing.T) {
	dir := t.TempDir()
	fixture.WriteFile(t, dir, "base.jmod", "JM\x01\x00"+string(fixture.Zip(fixture.Files{"classes/m/M.class": "class m/M"})))
	fixture.Write(t, dir, "libs/deep/a.aar", fixture.Files{aar.ManifestName: fixture.Manifest("a", ""), "classes.jar!/a/A.class": ""})
	fixture.WriteFile(t, dir, "classes/f/F.class", string(fixture.Class("class f/F | field x I")))
	var sink diag.Sink
	cfg := &config.Config{Dir: dir, Check: config.Check{Classpath: []string{"*.jmod", "libs", "classes"}}}
	cp, err := outside.Open(t.Context(), outside.Sources{Config: cfg}, &sink)
	if err != nil || len(sink.List()) > 0 {
		t.Fatal(err, sink.List())
	}
	defer cp.Close()
	if got, _ := check(t, library(t, "class p/P | new m/M | new a/A | getfield f/F x I | getfield m/M y I"), cp); got != "m.M y:I" {
		t.Errorf("broken = %q", got)
	}
}

func TestTheFixDoesNotAllowTheProgramsOwnPackages(t *testing.T) {
	lib := library(t, "class p/q/A | new p/q/B | new p/q/r/C | new p/q/r/D | new p/q/r/E | new p/q/s/F | new p/q/t/G | new p/q/u/H")
	_, list := check(t, lib, classpathOf(library(t)))
	if want := `["p.q.B", "p.q.r.*", "p.q.s.F", "p.q.t.G", "p.q.u.H"]`; len(list) != 1 || !strings.HasSuffix(list[0].Fix, want) {
		t.Errorf("diagnostics = %+v", list)
	}
}
