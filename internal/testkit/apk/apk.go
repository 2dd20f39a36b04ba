// Package apk reads what a build has put in an APK, and compares two APKs.
package apk

import (
	"archive/zip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// APK is the content of an app. Resources go by their names, never by their ids.
type APK struct {
	// Manifest has a line for each element: the elements around it, then its tag and attributes.
	Manifest []string
	// Resources maps "string/name" to the values, one for each configuration. An XML file is followed by its elements.
	Resources map[string][]string
	// Classes maps "a/b/C" to the members that the class defines, such as "size:I" and "run(I)V".
	Classes map[string][]string
	// Methods is the number of methods that the dex files refer to.
	Methods int
	// MissingR lists the fields of R classes that code reads and no class defines.
	MissingR []string
	// Files has all else: native libraries, assets, Java resources, and the resource files that are not XML.
	Files map[string]string
}

var (
	dexName = regexp.MustCompile(`^classes\d*\.dex$`)
	rClass  = regexp.MustCompile(`/R(\$[a-z]+)?$`)
)

// Read reads the APK at path.
func Read(t testing.TB, path string) *APK {
	t.Helper()
	r, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	a := &APK{Classes: map[string][]string{}, Files: map[string]string{}}
	var fieldsUsed []member
	for _, f := range r.File {
		if f.FileInfo().IsDir() || f.Name == "resources.arsc" || f.Name == manifestName {
			continue
		}
		data, err := fs.ReadFile(r, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		if !dexName.MatchString(f.Name) {
			a.Files[f.Name] = string(data)
			continue
		}
		d := dex(data)
		d.addClasses(a.Classes)
		a.Methods += d.count(methodIDs)
		fieldsUsed = append(fieldsUsed, d.fields()...)
	}
	for _, f := range fieldsUsed {
		if rClass.MatchString(f.class) && !strings.HasPrefix(f.class, "android/R$") && !slices.Contains(a.Classes[f.class], f.name) {
			a.MissingR = append(a.MissingR, f.class+"."+f.name)
		}
	}
	slices.Sort(a.MissingR)
	a.MissingR = slices.Compact(a.MissingR)
	a.readResources(t, path)
	return a
}

// Items lists all that the app holds, in order. The R classes are left out, since each library has its own.
func (a *APK) Items() []string {
	var items []string
	for _, element := range a.Manifest {
		items = append(items, "manifest "+element)
	}
	for name, values := range a.Resources {
		items = append(items, "resource "+name)
		for _, value := range values {
			items = append(items, "resource "+name+" "+value)
		}
	}
	for class, members := range a.Classes {
		if rClass.MatchString(class) {
			continue
		}
		items = append(items, "class "+class)
		for _, m := range members {
			items = append(items, "member "+class+"."+m)
		}
	}
	for _, field := range a.MissingR {
		items = append(items, "missing "+field)
	}
	for name, content := range a.Files {
		// A compiled baseline profile holds the checksums of the dex files, which differ with the R classes.
		if strings.HasPrefix(name, "assets/dexopt/") {
			content = ""
		}
		sum := sha256.Sum256([]byte(content))
		items = append(items, fmt.Sprintf("file %s %x", name, sum[:6]))
	}
	slices.Sort(items)
	return items
}

// Diff returns the items that only a has, after "- ", and those that only b has, after "+ ".
func Diff(a, b *APK) []string {
	left, right := a.Items(), b.Items()
	var diff []string
	for len(left) > 0 || len(right) > 0 {
		switch {
		case len(right) == 0 || len(left) > 0 && left[0] < right[0]:
			diff = append(diff, "- "+left[0])
			left = left[1:]
		case len(left) == 0 || right[0] < left[0]:
			diff = append(diff, "+ "+right[0])
			right = right[1:]
		default:
			left, right = left[1:], right[1:]
		}
	}
	return diff
}
