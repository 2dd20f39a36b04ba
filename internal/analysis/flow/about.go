package flow

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// The kinds that narrow a Class, a Key or a File. No end has one for its Kind: ask End.Is.
const (
	// Component is the class of an activity, a service or a receiver, which may be another app's.
	Component Kind = "component"
	// Action is that of an intent.
	Action Kind = "intent action"
	// Database and Preferences are the names of files that an app has once.
	Database    Kind = "database"
	Preferences Kind = "preferences file"
)

// OtherApp is no end, but the source of the Context of another app, whose classes can be loaded.
const OtherApp Kind = "other app"

// Is reports whether the end is of a kind, which may be one of those that narrow another.
func (e End) Is(kind Kind) bool {
	if e.Kind == kind {
		return true
	}
	r := e.analysis.rowOf(e.node, e.operand)
	return r != nil && r.about == kind
}

// LoadsClass reports whether the string names a class that this process loads.
func (e End) LoadsClass() bool { return e.Kind == Class && !e.Is(Component) }

// LooksIn returns the classes in which a Member is looked for, and whether it is a method.
func (e End) LooksIn() (classes []Value, isMethod bool) {
	if e.Owner == handleLookup {
		return e.Operand(1), slices.Contains([]string{"findVirtual", "findStatic", "findSpecial"}, e.Name)
	}
	return e.Operand(0), strings.HasSuffix(e.Name, "Method")
}

// MetaDataReads returns the calls that take a key of the meta-data of the application element.
// End.Values says what the key may be.
func (a *Analysis) MetaDataReads() []End {
	field := classfile.Ref{Owner: "android/content/pm/ApplicationInfo", Name: "metaData", Descriptor: "Landroid/os/Bundle;"}
	var keys []End
	for _, k := range a.referrers(field, func(ref classfile.Ref) bool { return ref == field }) {
		for _, read := range a.instructions(k.class, k.index, classfile.OpGetfield) {
			for _, e := range a.call(point{node: read}).Result() {
				if r := a.rowOf(e.node, 1); e.operand == 0 && r != nil && r.kind == Key {
					keys = append(keys, End{Kind: Key, Text: Hole, Call: e.Call, operand: 1})
				}
			}
		}
	}
	return keys
}

// IsAmong reports whether the end is at the instruction of one of the others.
func (e End) IsAmong(others []End) bool {
	return slices.ContainsFunc(others, func(other End) bool { return other.node == e.node && other.operand == e.operand })
}
