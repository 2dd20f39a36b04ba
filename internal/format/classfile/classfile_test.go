package classfile_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/google/go-cmp/cmp"
)

// samples returns classes from javac that between them hold nearly every standard attribute.
func samples(t testing.TB) (classes [][]byte) {
	t.Helper()
	files := fixture.Read(t, "../../../testdata/sample.jar")
	for _, name := range files.Names() {
		if strings.HasSuffix(name, ".class") {
			classes = append(classes, []byte(files[name]))
		}
	}
	return classes
}

func parse(t testing.TB, data []byte) *classfile.Class {
	t.Helper()
	c, err := classfile.Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func write(t testing.TB, c *classfile.Class) []byte {
	t.Helper()
	data, err := c.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// texts lists the text at each site, in the order of the walk.
func texts(c *classfile.Class) (list []string, err error) {
	err = c.Walk(func(s classfile.Site) uint16 {
		list = append(list, c.Pool.Utf8(s.Index))
		return s.Index
	})
	return list, err
}

func TestEveryTruncationIsAnError(t *testing.T) {
	data := samples(t)[0]
	for n := range data {
		if _, err := classfile.Parse(data[:n]); err == nil {
			t.Fatalf("the first %d of %d bytes parsed", n, len(data))
		}
	}
	if _, err := classfile.Parse(append(data, 0)); err == nil {
		t.Error("a class with a stray byte parsed")
	}
}

func TestBadIndexesAreErrors(t *testing.T) {
	for name, damage := range map[string]func(*classfile.Class){
		"class name":            func(c *classfile.Class) { c.This = 999 },
		"superclass":            func(c *classfile.Class) { c.Super = c.Methods[0].Name },
		"descriptor":            func(c *classfile.Class) { c.Methods[0].Descriptor = c.This },
		"constant":              func(c *classfile.Class) { c.Pool[c.This].A = 0 },
		"member attribute name": func(c *classfile.Class) { c.Methods[0].Attributes[0].Name = 999 },
		"class attribute name":  func(c *classfile.Class) { c.Attributes = []classfile.Attribute{{Name: c.This}} },
	} {
		c := parse(t, fixture.Class("class a/B | new a/C"))
		damage(c)
		if _, err := classfile.Parse(write(t, c)); err == nil {
			t.Errorf("a class with a bad %s parsed", name)
		}
	}
}

func TestWalkReachesEveryText(t *testing.T) {
	for _, data := range samples(t) {
		c := parse(t, data)
		list, err := texts(c)
		if err != nil {
			t.Fatal(err)
		}
		for _, k := range c.Pool {
			if k.Tag == classfile.TagUtf8 && !slices.Contains(list, k.Text) {
				t.Errorf("%s: no site has %q", c.Name(), k.Text)
			}
		}
	}
}

func TestRetextPartsANameFromALiteral(t *testing.T) {
	c := parse(t, fixture.Class("class a/B | ldc a/C | new a/C"))
	changed, err := c.Retext(func(site classfile.Site, text string) string {
		if site.Use == classfile.UseClass && text == "a/C" {
			return "x/C"
		}
		return text
	})
	got, _ := fixture.Describe(write(t, c))
	if err != nil || !changed || !strings.Contains(got, "string a/C\nuses x/C\n") {
		t.Errorf("changed = %v, error = %v, class:\n%s", changed, err, got)
	}
}

func TestRetextRefusesAnIndexJustPastThePool(t *testing.T) {
	c := parse(t, fixture.Class("class a/B | ldc a/B"))
	c.Pool.InternUtf8("Signature")
	c.SetAttribute(&c.Attributes, "Signature", classfile.AppendU2(nil, uint16(len(c.Pool))))
	if _, err := c.Retext(byUse); err == nil {
		t.Error("the index of a constant that Retext itself added was accepted")
	}
}

// byUse gives the uses of one constant different texts.
func byUse(site classfile.Site, text string) string {
	if site.Use == classfile.UsePlain {
		return text
	}
	return string('0'+rune(site.Use)) + text
}

func TestBytesRefusesWhatOutgrowsTheFormat(t *testing.T) {
	c := parse(t, fixture.Class("class a/B"))
	c.Pool.InternUtf8(strings.Repeat("x", 1<<16))
	if _, err := c.Bytes(); err == nil {
		t.Error("a constant of 65,536 bytes was written")
	}
	c.Pool = append(c.Pool, make(classfile.Pool, 1<<16)...)
	if _, err := c.Bytes(); !errors.Is(err, classfile.ErrPoolFull) {
		t.Errorf("a full pool gave %v", err)
	}
}

func TestCompactDropsOnlyUnusedConstants(t *testing.T) {
	for _, data := range samples(t) {
		want, c := parse(t, data), parse(t, data)
		c.Pool.InternRef(classfile.TagMethodref, classfile.Ref{Owner: "un/Used", Name: "unused", Descriptor: "()Lun/Used;"})
		if err := errors.Join(want.Compact(), c.Compact()); err != nil {
			t.Fatal(err)
		}
		if got := write(t, c); !bytes.Equal(got, write(t, want)) || bytes.Contains(got, []byte("un/Used")) {
			t.Errorf("%s kept a trace of an unused reference", c.Name())
		}
	}
}

func TestModifiedUTF8(t *testing.T) {
	const text, encoded = "a\x00é😀", "a\xc0\x80é\xed\xa0\xbd\xed\xb8\x80"
	if got := classfile.FromUTF8(text); got != encoded {
		t.Errorf("FromUTF8 = %q", got)
	}
	if got := classfile.ToUTF8(encoded); got != text {
		t.Errorf("ToUTF8 = %q", got)
	}
}

func TestInstructionsOfVaryingLength(t *testing.T) {
	bytecode := slices.Concat(
		[]byte{classfile.OpLdc, 7},
		[]byte{classfile.OpTableswitch, 0}, make([]byte, 4), []byte{0, 0, 0, 1, 0, 0, 0, 2}, make([]byte, 8),
		[]byte{classfile.OpWide, 0x84, 0, 1, 0, 1},
		[]byte{classfile.OpLookupswitch, 0}, make([]byte, 4), []byte{0, 0, 0, 1}, make([]byte, 8),
		[]byte{classfile.OpInvokeinterface, 1, 2, 1, 0},
	)
	var got [][2]int
	err := classfile.Instructions(bytecode, func(in classfile.Instruction) { got = append(got, [2]int{in.Offset, int(in.Constant)}) })
	if diff := cmp.Diff([][2]int{{0, 7}, {2, 0}, {24, 0}, {30, 0}, {48, 258}}, got); diff != "" || err != nil {
		t.Errorf("error %v; offsets and constants (-want +got):\n%s", err, diff)
	}
	if classfile.Instructions(bytecode[:20], func(classfile.Instruction) {}) == nil {
		t.Error("half a switch was accepted")
	}
}

// FuzzClass checks that whatever parses is written back to the byte, and that edits do not touch the input.
func FuzzClass(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		input := slices.Clone(data)
		c, err := classfile.Parse(input)
		if err != nil {
			return
		}
		if c.Size() != len(data) || !bytes.Equal(write(t, c), data) {
			t.Fatal("the class was written back differently")
		}
		_, _ = c.Annotations(c.Attributes)
		_ = c.Clone().Compact()
		if _, err := c.Retext(byUse); err == nil {
			if edited, err := c.Bytes(); err == nil {
				parse(t, edited)
			}
		}
		if !bytes.Equal(input, data) {
			t.Fatal("an edit changed the input")
		}
	})
}
