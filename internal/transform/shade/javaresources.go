package shade

import (
	"cmp"
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const (
	metaInf   = "META-INF/"
	notNeeded = "shaded, and not needed at run time: "
)

type toolFile struct {
	matches func() *regexp.Regexp
	reason  string
}

// forTools lists the Java resources that only tools read. Under another path no tool would find
// them, so they are dropped, unless code names one.
var forTools = []toolFile{
	{text.Regexp(`^DebugProbesKt\.bin$`), "only the debug agent of coroutines reads it"},
	{text.Regexp(`^META-INF/[^/]*\.version$`), "it tells tools the version of a library that is no longer there by that name"},
	{text.Regexp(`^META-INF/(native-image|gradle|gradle-plugins|com/android/build)/|(^|/)OSGI-(INF|OPT)/`), "only build tools and containers read it"},
	{text.Regexp(`^META-INF/INDEX\.LIST$`), "it lists the packages by their old names"},
	{text.Regexp(`\.(proto|xsd|dtd)$`), "it is a schema that no code names"},
	{text.Regexp(`\.(java|kt|scala|aidl|gwt\.xml)$`), "it is a source file that no code names"},
}

// moveJavaResources moves or drops the Java resources that do not lie in a package.
func (m *mover) moveJavaResources(ctx context.Context) error {
	s := &space{mover: m, kind: clash.JavaResource, end: flow.JavaResource, place: m.placeJavaResource}
	var all, loose []*aar.Entry
	for _, lib := range m.Inputs {
		for _, e := range lib.Code {
			if e.Gone() || strings.HasSuffix(e.Name, ".class") {
				continue
			}
			all = append(all, e)
			if m.isLoose(e) {
				loose = append(loose, e)
			}
		}
	}
	s.gather(loose)
	if !s.anyMayMove() {
		s.apply()
		return nil
	}
	if err := s.findUses(ctx); err != nil {
		return err
	}
	s.settleUnused()
	// Files that move together still find each other by relative paths, so only whole paths count.
	err := s.exemptMentioned(ctx, all, func(f *file, e *aar.Entry) string {
		if f.entries[0].Gone() || code.IsLicence(f.path) || code.IsLicence(e.Name) || !clash.IsHeldOnce(e.Name) || !strings.ContainsAny(f.path, "./") {
			return ""
		}
		return f.path
	})
	s.apply()
	return err
}

// isLoose reports whether a Java resource can clash, and neither the rename nor the merge sees to it.
func (m *mover) isLoose(e *aar.Entry) bool {
	folder := code.PackageOf(e.Name)
	if version, rest := code.SplitVersion(e.Name); version != "" && m.folders[code.PackageOf(rest)] {
		return false
	}
	if !clash.IsHeldOnce(e.Name) {
		return false
	}
	if strings.HasPrefix(e.Name, metaInf) || folder == "" {
		return true
	}
	above := m.packageAbove(folder)
	if above != "" && m.Stay.Match(e.Name) {
		m.stayed[clash.Item{Kind: clash.JavaResource, Name: e.Name}] = askedToStay
		return false
	}
	if to, _ := m.Rules.Rename(folder + "/_"); to != folder+"/_" {
		return false
	}
	if above != "" && !m.folders[above] {
		var why Reason
		for _, name := range m.byPackage[above] {
			why = cmp.Or(why, m.exempt[name])
		}
		why.Text = "it lies in the package " + code.Dotted(above) + ", which stays"
		m.stayed[clash.Item{Kind: clash.JavaResource, Name: e.Name}] = why
	}
	return above == ""
}

// placeJavaResource puts a file beneath the shade package. One at the root gets no folder, as code may use its name for a file on disk too.
func (m *mover) placeJavaResource(name string) string {
	if version, rest := code.SplitVersion(name); version != "" {
		return version + m.placeJavaResource(rest)
	}
	if rest, ok := strings.CutPrefix(name, metaInf); ok {
		return metaInf + m.under(rest)
	}
	if !strings.Contains(name, "/") {
		return ResourcePrefix(m.Package) + name
	}
	return m.under(name)
}

// settleUnused decides on the files whose paths no literal gives.
func (s *space) settleUnused() {
	usedKinds := map[string]bool{}
	for _, f := range s.files {
		usedKinds[path.Ext(f.path)] = usedKinds[path.Ext(f.path)] || f.used
	}
	whyNotNeeded := func(f *file) string {
		i := slices.IndexFunc(forTools, func(t toolFile) bool { return t.matches().MatchString(f.path) })
		if i < 0 || usedKinds[path.Ext(f.path)] { // a schema that code names may include the others
			return ""
		}
		return forTools[i].reason
	}
	// Any library may open the file of another, as Play Services reads the version of each, but not one for tools.
	s.settleBuilt(func(f *file, lib *aar.Library) bool {
		isOwn := slices.ContainsFunc(f.entries, func(e *aar.Entry) bool { return e.Input == lib })
		return !code.IsLicence(f.path) && (isOwn || whyNotNeeded(f) == "")
	})
	for _, f := range s.files {
		if jni.IsLibrary(f.entries[0]) && !f.used {
			f.hold("code builds the path of a native library at run time")
		}
		if why := whyNotNeeded(f); why != "" && f.stays == "" && !f.forced && !code.IsLicence(f.path) {
			for _, e := range f.entries {
				e.Drop(notNeeded + why)
			}
		}
	}
}

// dropCompilerFiles drops what only a compiler reads, and cannot have another name.
func (m *mover) dropCompilerFiles() {
	for _, lib := range m.shaded() {
		for _, e := range lib.Files {
			class, isAIDL := strings.CutSuffix(strings.TrimPrefix(e.Name, "aidl/"), ".aidl")
			switch {
			case e.Gone():
			case isAIDL && strings.HasPrefix(e.Name, "aidl/") && m.moving[class]:
				e.Drop(notNeeded + "it declares a class by its old name")
			case e.Name == "lint.jar" || e.Name == "inspector.jar":
				e.Drop(notNeeded + "it is a tool for those who use the library by its own names")
			}
		}
		for _, c := range code.All(lib) {
			if m.exempt[c.Name()] == devicesPackage && c.Access&classfile.AccAnnotation != 0 {
				c.Entry.Drop(notNeeded + "it is a copy of one of Android's annotations")
			}
		}
	}
}
