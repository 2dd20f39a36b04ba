package consumerrules

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
)

// NameInJar returns the path of the consumer rules in a merged library that is a JAR.
func NameInJar(jar *aar.Library) string {
	return jarFolder + strings.TrimSuffix(jar.Name, path.Ext(jar.Name)) + ".pro"
}

// Append adds rules, which are whole lines, to those that an app reads from a merged library.
func Append(lib *aar.Library, rules string) error {
	if rules == "" {
		return nil
	}
	read, _ := ruleFiles(lib)
	switch {
	case len(read) > 0:
		old, err := read[0].Bytes()
		if err != nil {
			return &aar.EntryError{Entry: read[0], Err: err}
		}
		read[0].SetBytes(slices.Concat(old, []byte("\n"+rules)))
	case lib.Format == aar.JAR:
		lib.Add(aar.NewCode(NameInJar(lib), []byte(rules)))
	default:
		lib.Add(aar.NewFile(FileName, []byte(rules)))
	}
	return nil
}
