package shrink

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/classfile"
	"github.com/aarmerge/aarmerge/internal/code"
)

// tidyTables takes the gone classes out of c's lists of nested and permitted classes.
// Reflection fails on a stale entry, and D8 refuses a nest with a member missing.
func tidyTables(c *code.Class, gone map[string]bool) {
	edited := false
	for _, table := range [...]struct {
		name    string
		rowSize int
	}{{"InnerClasses", 8}, {"NestMembers", 2}, {"PermittedSubclasses", 2}} {
		r := classfile.Reader{Data: c.Attribute(c.Attributes, table.name)}
		count := r.Count(table.rowSize)
		var rows []byte
		for range count {
			if row := r.Bytes(table.rowSize); !gone[c.Pool.ClassName(binary.BigEndian.Uint16(row))] {
				rows = append(rows, row...)
			}
		}
		left := len(rows) / table.rowSize
		if left == count {
			continue
		} else if left > 0 {
			rows = append(classfile.AppendU2(nil, uint16(left)), rows...)
		}
		c.SetAttribute(&c.Attributes, table.name, rows)
		edited = true
	}
	if !edited {
		return
	}
	c.Edited()
	// The names go too, or tools that read only the constant pool would take them for references.
	if compact := c.Clone(); onlyStandardAttributes(compact) && compact.Compact() == nil {
		*c.Class = *compact
	}
}

// onlyStandardAttributes reports whether every index in c's attributes is one that Compact can find.
func onlyStandardAttributes(c *classfile.Class) bool {
	attrs := slices.Clone(c.Attributes)
	for _, m := range slices.Concat(c.Fields, c.Methods) {
		body, _ := classfile.ParseCode(c.Attribute(m.Attributes, "Code"))
		attrs = append(append(attrs, m.Attributes...), body.Attributes...)
	}
	return !slices.ContainsFunc(attrs, func(a classfile.Attribute) bool {
		switch name := c.Pool.Utf8(a.Name); name {
		case "AnnotationDefault", "BootstrapMethods", "Code", "ConstantValue", "Deprecated", "EnclosingMethod", "Exceptions",
			"InnerClasses", "LineNumberTable", "LocalVariableTable", "LocalVariableTypeTable", "MethodParameters", "NestHost",
			"NestMembers", "PermittedSubclasses", "Record", "Signature", "SourceDebugExtension", "SourceFile", "StackMapTable", "Synthetic":
			return false
		default:
			return !strings.HasPrefix(name, "Runtime") || !strings.HasSuffix(name, "Annotations")
		}
	})
}
