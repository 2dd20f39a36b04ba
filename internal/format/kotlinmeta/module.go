package kotlinmeta

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// IsModule reports whether an entry of a JAR is a Kotlin module file.
func IsModule(name string) bool {
	return strings.HasPrefix(name, "META-INF/") && strings.HasSuffix(name, ".kotlin_module")
}

// RenameModule returns a .kotlin_module file with its classes renamed, or nil if that changes nothing.
func RenameModule(data []byte, rename func(string) string) ([]byte, error) {
	n := namer{rename: rename}
	m, err := parseModule(data)
	if err != nil {
		return nil, err
	}
	changed := m.renameQualifiedNames(n)
	for _, parts := range [...][]part{m.parts, m.commonParts} {
		for i, p := range parts {
			to := part{class: rename(p.class)}
			_, simple := splitName(p.class)
			to.pkg = n.packageOf(p.pkg, simple)
			if p.facade != "" {
				to.facade = rename(p.facade)
			}
			parts[i], changed = to, changed || to != p
		}
	}
	if !changed {
		return nil, nil
	}
	return m.bytes(), nil
}

// PruneModule returns a .kotlin_module file without the classes that are gone, or nil if it names none of them.
func PruneModule(data []byte, gone func(class string) bool) ([]byte, error) {
	m, err := parseModule(data)
	if err != nil {
		return nil, err
	}
	before := len(m.parts)
	m.parts = slices.DeleteFunc(m.parts, func(p part) bool { return gone(p.class) || p.facade != "" && gone(p.facade) })
	if len(m.parts) == before {
		return nil, nil
	}
	return m.bytes(), nil
}

// Field numbers of Module, PackageParts and QualifiedName in jvm_module.proto and metadata.proto.
const (
	moduleParts, moduleCommonParts, moduleJVMPackage, moduleStrings, moduleNames = 1, 2, 3, 4, 5

	partsPackage, partsClass, partsFacadeID, partsFacade     = 1, 2, 3, 4
	partsMovedClass, partsMovedPackageID, partsMovedFacadeID = 5, 6, 7

	nameParent, nameShort, nameKind = 1, 2, 3
	kindClass, kindPackage          = 0, 1
)

var errModule = errors.New("the Kotlin module file is malformed")

type module struct {
	// header is the version and flags.
	header             []byte
	fields             message
	parts, commonParts []part
}

// part is a class that holds top-level declarations of the Kotlin package pkg.
// @JvmPackageName puts it in another JVM package. All names have slashes.
type part struct{ pkg, class, facade string }

func parseModule(data []byte) (*module, error) {
	if len(data) < 4 || binary.BigEndian.Uint32(data) >= uint32(len(data)/4) {
		return nil, errModule
	}
	size := 4 + 4*int(binary.BigEndian.Uint32(data))
	if size >= 12 && binary.BigEndian.Uint64(data[4:]) >= 1<<32|4 {
		size += 4 // flags follow the version since 1.4
	}
	if size > len(data) {
		return nil, errModule
	}
	fields, sound := parseMessage(data[size:])
	parts, partsOK := parseParts(fields, moduleParts)
	commonParts, commonOK := parseParts(fields, moduleCommonParts)
	if !sound || !partsOK || !commonOK {
		return nil, errModule
	}
	return &module{header: data[:size:size], fields: fields, parts: parts, commonParts: commonParts}, nil
}

func parseParts(fields message, number protowire.Number) ([]part, bool) {
	packages, ok := fields.children(number)
	jvmPackages := fields.strings(moduleJVMPackage)
	var parts []part
	for _, m := range packages {
		pkg, facades := slashed(strings.Join(m.strings(partsPackage), "")), m.strings(partsFacade)
		add := func(jvmPackage, class string, facadeIDs []int, i int) {
			p := part{pkg: pkg, class: joinName(jvmPackage, class)}
			if i < len(facadeIDs) && facadeIDs[i] > 0 && facadeIDs[i] <= len(facades) {
				p.facade = joinName(jvmPackage, facades[facadeIDs[i]-1])
			}
			parts = append(parts, p)
		}
		facadeIDs := m.ints(partsFacadeID)
		for i, class := range m.strings(partsClass) {
			add(pkg, class, facadeIDs, i)
		}
		facadeIDs, packageIDs, id := m.ints(partsMovedFacadeID), m.ints(partsMovedPackageID), -1
		for i, class := range m.strings(partsMovedClass) {
			if i < len(packageIDs) { // the last one stands for the rest
				id = packageIDs[i]
			}
			if id < 0 || id >= len(jvmPackages) {
				return nil, false
			}
			add(slashed(jvmPackages[id]), class, facadeIDs, i)
		}
	}
	return parts, ok
}

func (m *module) bytes() []byte {
	var jvmPackages stringList
	fields := m.fields.with(moduleParts, partFields(moduleParts, m.parts, &jvmPackages)...)
	fields = fields.with(moduleCommonParts, partFields(moduleCommonParts, m.commonParts, &jvmPackages)...)
	fields = fields.with(moduleJVMPackage, jvmPackages.fields(moduleJVMPackage)...)
	return append(m.header, fields.bytes()...)
}

// partFields returns one PackageParts message for each package.
func partFields(number protowire.Number, parts []part, jvmPackages *stringList) []field {
	byPackage := map[string][]part{}
	for _, p := range parts {
		byPackage[p.pkg] = append(byPackage[p.pkg], p)
	}
	var fields []field
	for _, pkg := range slices.Sorted(maps.Keys(byPackage)) {
		var facades stringList
		var classes, moved message
		ids := map[protowire.Number][]int{}
		for _, p := range byPackage[pkg] {
			facadeID := 0
			if _, facade := splitName(p.facade); facade != "" {
				facadeID = 1 + facades.index(facade)
			}
			if jvmPackage, class := splitName(p.class); jvmPackage == pkg {
				classes = append(classes, bytesField(partsClass, []byte(class)))
				ids[partsFacadeID] = append(ids[partsFacadeID], facadeID)
			} else {
				moved = append(moved, bytesField(partsMovedClass, []byte(class)))
				ids[partsMovedFacadeID] = append(ids[partsMovedFacadeID], facadeID)
				ids[partsMovedPackageID] = append(ids[partsMovedPackageID], jvmPackages.index(dotted(jvmPackage)))
			}
		}
		m := slices.Concat(message{bytesField(partsPackage, []byte(dotted(pkg)))}, classes, facades.fields(partsFacade), moved)
		for _, list := range slices.Sorted(maps.Keys(ids)) {
			m = m.with(list, packedField(list, ids[list]))
		}
		fields = append(fields, bytesField(number, m.bytes()))
	}
	return fields
}

// stringList is a repeated string field that others refer to by position.
type stringList struct {
	items []string
	at    map[string]int
}

func (l *stringList) index(s string) int {
	i, ok := l.at[s]
	if !ok {
		if l.at == nil {
			l.at = map[string]int{}
		}
		i, l.at[s], l.items = len(l.items), len(l.items), append(l.items, s)
	}
	return i
}

func (l *stringList) fields(number protowire.Number) message {
	fields := make(message, len(l.items))
	for i, s := range l.items {
		fields[i] = bytesField(number, []byte(s))
	}
	return fields
}

// renameQualifiedNames renames the classes that the module's annotations and
// its optional annotation classes refer to. A name is its last segment and a
// link to its parent, so each top-level class that moves gets a new chain of packages.
func (m *module) renameQualifiedNames(n namer) (changed bool) {
	stringTable := m.fields.child(moduleStrings)
	nameTable := m.fields.child(moduleNames)
	texts := stringList{items: stringTable.strings(1)}
	names, _ := nameTable.children(1)
	for i := range len(names) {
		old, ok := topLevelName(names, texts.items, i)
		if !ok || n.classID(old) == old {
			continue
		}
		pkg, simple := splitName(n.classID(old))
		parent := -1
		for segment := range strings.FieldsFuncSeq(pkg, func(r rune) bool { return r == '/' }) {
			names = append(names, message{intField(nameParent, parent), intField(nameShort, texts.index(segment))})
			parent = len(names) - 1
		}
		names[i] = message{intField(nameParent, parent), intField(nameShort, texts.index(simple)), intField(nameKind, kindClass)}
		changed = true
	}
	if changed {
		nameTable = nil
		for _, name := range names {
			nameTable = append(nameTable, bytesField(1, name.bytes()))
		}
		m.fields = m.fields.with(moduleStrings, bytesField(moduleStrings, texts.fields(1).bytes()))
		m.fields = m.fields.with(moduleNames, bytesField(moduleNames, nameTable.bytes()))
	}
	return changed
}

// topLevelName returns the internal name of names[i], if that is a top-level class.
func topLevelName(names []message, texts []string, i int) (string, bool) {
	var segments []string
	for want := kindClass; i >= 0; want = kindPackage {
		if i >= len(names) || len(segments) > maxDepth || names[i].int(nameKind, kindPackage) != want {
			return "", false
		}
		short := names[i].int(nameShort, -1)
		if short < 0 || short >= len(texts) {
			return "", false
		}
		segments, i = append(segments, texts[short]), names[i].int(nameParent, -1)
	}
	slices.Reverse(segments)
	return strings.Join(segments, "/"), true
}
