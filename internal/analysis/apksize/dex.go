package apksize

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/dexcount"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The bytes of deflated dex for one of each. docs/inspect.md says what they were fitted to.
const (
	perClass        = 20.0
	perMember       = 8.0
	perBytecodeByte = 0.55
	perTextByte     = 0.6
	perReference    = 10.0
	perRField       = 5.0
)

// features are what the size of a class's dex is estimated from.
type features struct{ members, bytecode, text, references int }

// shared is what a dex file holds once for all its classes.
type shared struct {
	texts      map[string]bool
	references map[classfile.Ref]bool
}

func (s *Sizes) addDex(libs []*aar.Library) {
	seen := shared{map[string]bool{}, map[classfile.Ref]bool{}}
	for _, lib := range libs {
		for _, c := range code.Program(lib) {
			if s.ByClass[c.Name()] > 0 {
				continue
			}
			f := seen.featuresOf(c.Class)
			size := int64(perClass + perMember*float64(f.members) + perBytecodeByte*float64(f.bytecode) +
				perTextByte*float64(f.text) + perReference*float64(f.references))
			s.ByClass[c.Name()] = size
			s.ByLibrary[lib].Dex += size
		}
		s.ByLibrary[lib].Dex += int64(perRField * float64(dexcount.RFields(lib)))
	}
}

func (seen shared) featuresOf(c *classfile.Class) features {
	f := features{members: len(c.Fields) + len(c.Methods)}
	for i := range c.Methods {
		f.bytecode += len(c.Body(&c.Methods[i]).Bytecode)
	}
	for i, constant := range c.Pool {
		if ref := c.Pool.Ref(uint16(i)); ref.Owner != "" && !seen.references[ref] {
			seen.references[ref] = true
			f.references++
		}
		if constant.Tag != classfile.TagUtf8 {
			continue
		}
		// Dex has a table for descriptors, and leaves out Kotlin's maps of source lines.
		text := c.Pool.Utf8(uint16(i))
		isDescriptor := strings.HasSuffix(text, ";") || strings.HasPrefix(text, "(")
		if !isDescriptor && !strings.HasPrefix(text, "SMAP\n") && !seen.texts[text] {
			seen.texts[text] = true
			f.text += len(text) - len(packageIn(text))
		}
	}
	return f
}

// packageIn returns the package of a text that is a class's name. Sorted names share it, so it deflates to nothing.
func packageIn(text string) string {
	if strings.ContainsAny(text, " .\x00") {
		return ""
	}
	return code.PackageOf(text)
}
