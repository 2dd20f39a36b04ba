package apksize

import (
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
	"github.com/beevik/etree"
)

// The sizes of the parts of resources.arsc, which an APK stores uncompressed.
const (
	chunkHeader = 84 // of the entries of one type and configuration
	offsetSize  = 4  // a chunk has one for every resource of its type
	entrySize   = 16
	itemSize    = 12 // of a style, an array, a plural or an attribute
	perString   = 7  // its offset, its lengths and its end
	shortPath   = 10 // a release build renames files to the likes of res/aB.xml
)

// The bytes of compiled and deflated XML for one of each.
const (
	perXMLFile      = 130.0
	perXMLElement   = 12.0
	perXMLAttribute = 8.0
	perXMLTextByte  = 0.5
)

// table is the resources of the app.
type table struct {
	// winners has the definition that the app gets, and order their keys as they were first seen.
	winners map[restable.Key]winner
	order   []restable.Key
	names   map[restable.Name]bool
	strings map[string]bool
}

type winner struct {
	*restable.Def
	lib *aar.Library
	// version is that of its folder, if every device has it.
	version int
}

func (s *Sizes) addResources(ctx context.Context, libs []*aar.Library, target Target) error {
	sets, err := restable.Load(ctx, libs, &diag.Sink{}) // the checks report what is malformed
	if err != nil {
		return err
	}
	t := table{winners: map[restable.Key]winner{}, names: map[restable.Name]bool{}, strings: map[string]bool{}}
	for _, set := range sets {
		for _, d := range set.Defs() {
			if d.IsResource() && d.Type != restable.Styleable && !d.IsBareAttr() && target.has(d.File.Path.Locale()) {
				t.add(d, set.Library, target.MinSDK)
			}
		}
	}
	ofType := map[string]int64{}
	for name := range t.names {
		ofType[name.Type]++
	}
	type chunk struct{ resourceType, config string }
	inChunk := map[chunk]int64{}
	for _, key := range t.order {
		inChunk[chunk{key.Type, key.Config}]++
	}
	for _, key := range t.order {
		w := t.winners[key]
		size, err := t.sizeOf(w.Def)
		if err != nil {
			return err
		}
		size += (chunkHeader + offsetSize*ofType[key.Type]) / inChunk[chunk{key.Type, key.Config}]
		if w.File.Path.Locale() != "" {
			s.ByLibrary[w.lib].Translations += size
		} else {
			s.ByLibrary[w.lib].Resources += size + offsetSize
		}
	}
	return nil
}

// has reports whether the app gets the resources of a language tag. A filter with a region also takes its language.
func (t Target) has(tag string) bool {
	return tag == "" || len(t.Locales) == 0 || slices.ContainsFunc(t.Locales, func(qualifier string) bool {
		return strings.HasPrefix(restable.Path{Qualifiers: qualifier}.Locale()+"-", tag+"-")
	})
}

// add takes a definition in. Of those for versions that every device has, aapt2 keeps the latest.
func (t *table) add(d *restable.Def, lib *aar.Library, minSDK int) {
	key, version := d.Key, 0
	last := key.Config[strings.LastIndexByte(key.Config, '-')+1:]
	if level, err := strconv.Atoi(strings.TrimPrefix(last, "v")); err == nil && level <= minSDK {
		key.Config = strings.TrimSuffix(strings.TrimSuffix(key.Config, last), "-")
		version = level
	}
	earlier, seen := t.winners[key]
	if !seen {
		t.order = append(t.order, key)
	}
	if !seen || version > earlier.version {
		t.winners[key] = winner{d, lib, version}
	}
	t.names[key.Name] = true
}

// pooled returns what a string adds to a pool, which holds each once.
func (t *table) pooled(pool, s string) int64 {
	if t.strings[pool+s] {
		return 0
	}
	t.strings[pool+s] = true
	return perString + int64(len(s))
}

func (t *table) sizeOf(d *restable.Def) (int64, error) {
	size := entrySize + t.pooled("name ", d.Name.Name)
	for _, id := range d.IDs {
		if name := t.pooled("name ", id); name > 0 {
			size += name + entrySize + 2*offsetSize
		}
	}
	switch {
	case d.Element == nil && d.File.Doc != nil && d.Type != restable.Raw:
		return size + perString + shortPath + compiledSize(d.File.Doc), nil
	case d.Element == nil:
		isImage := slices.Contains([]string{".png", ".webp", ".jpg", ".gif"}, path.Ext(d.File.Entry.Name))
		file, err := packedSize(d.File.Entry, isImage)
		return size + perString + shortPath + file, err
	case d.Type == "string":
		return size + t.pooled("value ", textOf(d.Element)), nil
	}
	for _, item := range d.Element.ChildElements() {
		size += itemSize
		if d.Type == "plurals" || d.Type == "array" {
			size += t.pooled("value ", textOf(item))
		}
	}
	return size, nil
}

// textOf returns the string that an element defines, or "" for a reference.
func textOf(el *etree.Element) string {
	var text strings.Builder
	xmldoc.Walk(el, func(el *etree.Element) {
		for _, child := range el.Child {
			if data, isText := child.(*etree.CharData); isText {
				text.WriteString(data.Data)
			}
		}
	})
	if strings.HasPrefix(text.String(), "@") {
		return ""
	}
	return strings.Trim(text.String(), "\" \n")
}

func compiledSize(doc *xmldoc.Doc) int64 {
	size := perXMLFile
	seen := map[string]bool{}
	spell := func(text string) {
		if !seen[text] {
			seen[text] = true
			size += perXMLTextByte * float64(len(text))
		}
	}
	xmldoc.Walk(doc.Root(), func(el *etree.Element) {
		size += perXMLElement
		spell(el.Tag)
		for _, a := range el.Attr {
			if a.Space == "tools" || a.Key == "tools" {
				continue
			}
			size += perXMLAttribute
			spell(a.Key)
			if !strings.HasPrefix(a.Value, "@") && !strings.HasPrefix(a.Value, "?") { // a reference becomes a number
				spell(a.Value)
			}
		}
	})
	return int64(size)
}
