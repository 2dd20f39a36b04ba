package rclass

import (
	"encoding/binary"
	"hash/crc32"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// AddStandIns adds to lib the R classes that an app's build would generate in a dotted package from an R.txt,
// so that code can run without that build. Their ids belong to no resource table.
func AddStandIns(lib *aar.Library, pkg string, listed *aar.Entry) {
	if pkg == "" || listed == nil {
		return
	}
	var ignored diag.Sink // a field that cannot be read is missing in the test that needs it
	source, _ := text.Read(listed, &ignored)
	symbols := restable.ParseSymbols(source, listed.Place(), &ignored)
	pkg = code.Slashed(pkg)
	byType := map[string]*builder{}
	for _, name := range restable.Sorted(symbols.Names) {
		if byType[name.Type] == nil {
			byType[name.Type] = newBuilder(pkg + "/R$" + name.Type)
		}
		b := byType[name.Type]
		if name.Type != restable.Styleable {
			// A resource has the same id in every package.
			const appPackage = 0x7f << 24
			b.intField(name.Name, appPackage|crc32.ChecksumIEEE([]byte(name.Type+"/"+name.Name))>>8)
			continue
		}
		attributes := slices.Sorted(maps.Keys(symbols.Children[name.Name]))
		b.arrayField(name.Name, len(attributes))
		for i, attribute := range attributes {
			b.intField(restable.IndexField(name.Name, attribute).Name, uint32(i))
		}
	}
	types := slices.Sorted(maps.Keys(byType))
	outer := newBuilder(pkg + "/R")
	outer.nest(pkg, types...)
	outer.addTo(lib)
	for _, t := range types {
		byType[t].nest(pkg, t)
		byType[t].addTo(lib)
	}
}

const standInAccess = classfile.AccPublic | classfile.AccStatic

func (b *builder) intField(name string, value uint32) {
	if b.constants[classfile.Constant{Tag: classfile.TagUtf8, Text: classfile.FromUTF8(name)}] != 0 && b.hasField(name) {
		return // the styleables A and A_b may both have an index A_b_c
	}
	number := b.constant(classfile.Constant{Tag: classfile.TagInteger, Text: string(binary.BigEndian.AppendUint32(nil, value))})
	b.class.Fields = append(b.class.Fields, classfile.Member{
		Access: standInAccess, Name: b.text(name), Descriptor: b.text("I"),
		Attributes: []classfile.Attribute{{Name: b.text("ConstantValue"), Data: classfile.AppendU2(nil, number)}},
	})
}

func (b *builder) hasField(name string) bool {
	return slices.ContainsFunc(b.class.Fields, func(f classfile.Member) bool {
		return f.Name == b.text(name) && f.Descriptor == b.text("I")
	})
}

// arrayField adds a field that holds an array of zeros.
func (b *builder) arrayField(name string, length int) {
	const opSipush, opNewarray, typeInt = 0x11, 0xbc, 10
	b.class.Fields = append(b.class.Fields, classfile.Member{Access: standInAccess, Name: b.text(name), Descriptor: b.text("[I")})
	b.initializer = classfile.AppendU2(append(b.initializer, opSipush), uint16(length))
	b.initializer = append(b.initializer, opNewarray, typeInt)
	b.initializer = classfile.AppendU2(append(b.initializer, classfile.OpPutstatic), b.fieldref(b.class.Name(), name, "[I"))
}
