package restable

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// Path is the name of a file under res/, taken apart.
type Path struct {
	// Type is a resource type, or Values.
	Type string
	// Qualifiers is the rest of the folder's name as it is spelled, such as "en-rUS-v21".
	Qualifiers string
	// Name is the file's name up to its last dot, or up to ".9.png", and Ext is the rest.
	Name, Ext string
}

// ParsePath reports whether name is a file that Android's tools compile, and takes it apart.
func ParsePath(name string) (Path, bool) {
	rest, inRes := strings.CutPrefix(name, "res/")
	folder, file, _ := strings.Cut(rest, "/")
	if !inRes || file == "" || file[0] == '.' || strings.Contains(file, "/") || strings.HasSuffix(file, "~") {
		return Path{}, false
	}
	var p Path
	p.Type, p.Qualifiers, _ = strings.Cut(folder, "-")
	if name, ok := strings.CutSuffix(file, ".9.png"); ok {
		p.Name = name
	} else {
		p.Name = strings.TrimSuffix(file, path.Ext(file))
	}
	p.Ext = file[len(p.Name):]
	if p.Type == Values {
		return p, p.IsXML()
	}
	return p, isFileType(p.Type) && validName(p.Name)
}

// Folder returns the name of the folder under res/.
func (p Path) Folder() string { return strings.TrimSuffix(p.Type+"-"+p.Qualifiers, "-") }

// String gives the file's name in an AAR.
func (p Path) String() string { return "res/" + p.Folder() + "/" + p.Name + p.Ext }

// IsXML reports whether the file has the extension of XML.
func (p Path) IsXML() bool { return strings.EqualFold(p.Ext, ".xml") }

// Config returns the qualifiers in a form that is equal exactly when aapt2 takes
// them for one configuration. It has no version that the other qualifiers imply.
func (p Path) Config() string {
	before, locale, after := splitQualifiers(p.Qualifiers)
	var parts []string
	for _, code := range before {
		parts = append(parts, code[:3]+strings.TrimLeft(code[3:], "0"))
	}
	if locale != nil {
		parts = append(parts, "b+"+strings.Join(locale, "+"))
	}
	implied := 0
	for _, q := range after {
		if version, ok := number(q, "v", ""); ok && version <= implied {
			continue
		}
		if dots, ok := densities[q]; ok {
			q = dots
		}
		parts, implied = append(parts, q), max(implied, since(q))
	}
	return strings.Join(parts, "-")
}

// Locale returns the folder's locale as a language tag in lower case, or "".
func (p Path) Locale() string {
	_, locale, _ := splitQualifiers(p.Qualifiers)
	return strings.Join(locale, "-")
}

// splitQualifiers returns, in lower case, the network codes, the subtags of the locale and the other qualifiers.
func splitQualifiers(qualifiers string) (before, locale, after []string) {
	after = strings.FieldsFunc(strings.ToLower(qualifiers), func(r rune) bool { return r == '-' })
	after = slices.DeleteFunc(after, func(q string) bool { return q == "any" }) // a wildcard, which says nothing
	for _, code := range []string{"mcc", "mnc"} {
		if len(after) > 0 {
			if _, ok := number(after[0], code, ""); ok {
				before, after = append(before, after[0]), after[1:]
			}
		}
	}
	if len(after) == 0 {
		return before, nil, nil
	}
	first := after[0]
	if tag, ok := strings.CutPrefix(first, "b+"); ok {
		return before, strings.Split(tag, "+"), after[1:]
	}
	if len(first) < 2 || len(first) > 3 || first == "car" || strings.Trim(first, letters) != "" {
		return before, nil, after
	}
	if len(after) > 1 && len(after[1]) == 3 && after[1][0] == 'r' {
		return before, []string{first, after[1][1:]}, after[2:]
	}
	return before, []string{first}, after[1:]
}

const letters = "abcdefghijklmnopqrstuvwxyz"

var densities = map[string]string{
	"ldpi": "120dpi", "mdpi": "160dpi", "tvdpi": "213dpi", "hdpi": "240dpi", "xhdpi": "320dpi", "xxhdpi": "480dpi", "xxxhdpi": "640dpi",
}

// since returns the API level that a qualifier implies.
func since(q string) int {
	switch q {
	case "feminine", "masculine", "neuter":
		return 34
	case "vrheadset", "widecg", "nowidecg", "highdr", "lowdr":
		return 26
	case "round", "notround":
		return 23
	case "anydpi":
		return 21
	case "car", "desk", "television", "appliance", "watch", "night", "notnight":
		return 8
	case "small", "normal", "large", "xlarge", "long", "notlong":
		return 4
	}
	if strings.HasSuffix(q, "dpi") {
		return 4
	}
	if slices.ContainsFunc([]string{"sw", "w", "h"}, func(side string) bool { _, ok := number(q, side, "dp"); return ok }) {
		return 13
	}
	return 0
}

// number reads a qualifier that is a number between the given words.
func number(q, prefix, suffix string) (int, bool) {
	digits, starts := strings.CutPrefix(q, prefix)
	digits, ends := strings.CutSuffix(digits, suffix)
	if !starts || !ends {
		return 0, false
	}
	n, err := strconv.ParseUint(digits, 10, 16)
	return int(n), err == nil
}
