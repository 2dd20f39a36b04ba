package kotlinmeta

import (
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

// kit returns the library in conformance/api/testdata/kotlin/lib, as kotlinc compiles it.
// "go test ./conformance/api -run TestKotlin -update" builds it.
func kit(t testing.TB) fixture.Files { return fixture.Read(t, "../../../testdata/kit.jar") }

func load(t testing.TB, data string) (*classfile.Class, *Metadata) {
	t.Helper()
	c, err := classfile.Parse([]byte(data))
	if err != nil {
		t.Fatal(err)
	}
	m, err := Read(c)
	if err != nil {
		t.Fatal(err)
	}
	return c, m
}

func (m *Metadata) named(name string) *Declaration {
	if i := slices.IndexFunc(m.Declarations, func(d *Declaration) bool { return d.Name == name }); i >= 0 {
		return m.Declarations[i]
	}
	return nil
}

func TestDeclarationsNameMethodsOfTheirClass(t *testing.T) {
	checked := 0
	for name, data := range kit(t) {
		if !strings.HasSuffix(name, ".class") {
			continue
		}
		c, m := load(t, data)
		methods := map[Signature]bool{{}: true}
		for _, method := range c.Methods {
			methods[Signature{c.Pool.Utf8(method.Name), c.Pool.Utf8(method.Descriptor)}] = true
		}
		for _, d := range m.Declarations {
			checked++
			if c.Access&classfile.AccAnnotation == 0 && (!methods[d.Method] || !methods[d.Setter]) {
				t.Errorf("%s lacks %v or %v", name, d.Method, d.Setter)
			}
		}
	}
	if checked == 0 {
		t.Error("no declaration was read")
	}
}

func TestEditsSurviveWriting(t *testing.T) {
	c, m := load(t, kit(t)["kit/Store.class"])
	m.named("debugDump").Hide()
	m.named("size").RemoveSetter()
	m.named("put").Rename(m.named("put").Method, "insert")
	m.named("raw").SetVisibility(m.named("raw").Method, Public)
	m.SetVisibility(Internal)
	m.Forget("kit/Store", func(class string) bool { return class == "kit/Store$Companion" })
	if err := m.Write(c); err != nil {
		t.Fatal(err)
	}
	m, err := Read(c)
	if err != nil {
		t.Fatal(err)
	}
	for claim, holds := range map[string]bool{
		"debugDump is gone":        m.named("debugDump") == nil && !slices.Contains(m.table.d2(), "debugDump"),
		"size is a val":            m.named("size").Setter == Signature{} && m.named("size").Method.Name == "getSize",
		"put is insert":            m.named("put") == nil && m.named("insert").Method.Name == "insert",
		"raw is public":            m.named("raw").Visibility() == Public,
		"the class is internal":    m.Visibility() == Internal,
		"the companion is gone":    m.Companion == "",
		"inline functions stay so": m.named("find").Inline() && m.named("doubled").Inline() && !m.named("fetch").Inline(),
		"value classes are named":  slices.Contains(m.named("debugId").Classes(), "kit/Id"),
	} {
		if !holds {
			t.Errorf("not true: %s", claim)
		}
	}
}

const kitModule = "META-INF/main.kotlin_module"

func TestPruneModule(t *testing.T) {
	data, err := PruneModule([]byte(kit(t)[kitModule]), func(class string) bool { return class == "kit/Texts" || class == "kit/internal/WiringKt" })
	if err != nil {
		t.Fatal(err)
	}
	m, err := parseModule(data)
	if err != nil {
		t.Fatal(err)
	}
	want := []part{{pkg: "kit", class: "kit/KotlinOnlyKt"}, {pkg: "kit", class: "kit/StoreKt"}}
	if diff := cmp.Diff(want, m.parts, cmp.AllowUnexported(part{})); diff != "" {
		t.Error(diff)
	}
}

// annotated returns a class whose kotlin.Metadata holds the bytes d1 and the lines of d2.
func annotated(kind Kind, d1 []byte, d2 string) *classfile.Class {
	c := &classfile.Class{}
	c.This = c.Pool.InternClass("kit/Store")
	chars := []uint16{0}
	for _, b := range d1 {
		chars = append(chars, uint16(b))
	}
	array := func(texts ...string) classfile.Value {
		v := classfile.Value{Tag: '['}
		for _, text := range texts {
			v.Array = append(v.Array, classfile.Value{Tag: 's', Index: c.Pool.InternUtf8(text)})
		}
		return v
	}
	k := classfile.Value{Tag: 'I', Index: c.Pool.Add(classfile.Constant{Tag: classfile.TagInteger, Text: string([]byte{0, 0, 0, byte(kind)})})}
	c.SetAttribute(&c.Attributes, classfile.VisibleAnnotations, classfile.AnnotationBytes([]classfile.Annotation{{
		Type: c.Pool.InternUtf8(Descriptor),
		Elements: []classfile.Element{
			{Name: c.Pool.InternUtf8("k"), Value: k},
			{Name: c.Pool.InternUtf8("d1"), Value: array(classfile.FromChars(chars))},
			{Name: c.Pool.InternUtf8("d2"), Value: array(strings.Split(d2, "\n")...)},
		},
	}}))
	return c
}

func shade(class string) string { return strings.Replace(class, "kit/", "shaded/kit/", 1) }

// Metadata that can be read can still be read after any edit, and after renaming.
func FuzzMetadata(f *testing.F) {
	files := kit(f)
	for _, name := range files.Names() {
		if strings.HasSuffix(name, ".class") {
			c, m := load(f, files[name])
			_, a, _ := find(c)
			f.Add(uint8(m.Kind), joinD1(stringsOf(c.Pool, a.Element(c.Pool, "d1"))), strings.Join(stringsOf(c.Pool, a.Element(c.Pool, "d2")), "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, kind uint8, d1 []byte, d2 string) {
		c := annotated(Kind(kind), d1, d2)
		m, err := Read(c)
		if m != nil {
			editAll(m)
			if err := m.Write(c); err != nil {
				t.Fatal(err)
			}
		}
		_, _ = Retext(c, shade, func(_ classfile.Site, text string) string { return text })
		if _, again := Read(c); err == nil && again != nil && len(c.Pool) < 1<<15 {
			t.Fatalf("after the edits: %v", again)
		}
	})
}

func editAll(m *Metadata) {
	m.MarkAnnotated()
	m.Forget("kit/Store", func(class string) bool { return len(class)%2 == 0 })
	for i, d := range m.Declarations {
		d.Classes()
		switch {
		case i%3 == 0:
			d.Hide()
		case d.Setter.Name != "":
			d.RemoveSetter()
		case d.Method.Name != "":
			d.Rename(d.Method, "renamed")
			d.SetVisibility(d.Method, Protected)
		}
	}
}

// A module file that can be read keeps its number of parts when it is renamed, and loses them when it is pruned.
func FuzzModule(f *testing.F) {
	f.Add([]byte(kit(f)[kitModule]))
	f.Add([]byte{0, 0, 0, 0})
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := parseModule(data)
		if err != nil {
			return
		}
		renamed, _ := RenameModule(data, shade)
		pruned, _ := PruneModule(data, func(string) bool { return true })
		for _, c := range []struct {
			data  []byte
			parts int
		}{{renamed, len(m.parts)}, {pruned, 0}} {
			if again, err := parseModule(c.data); c.data != nil && (err != nil || len(again.parts) != c.parts) {
				t.Fatalf("got %v, %v; want %d parts", again, err, c.parts)
			}
		}
	})
}
