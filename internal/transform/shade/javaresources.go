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

func opensJavaResource(ref classfile.Ref) bool {
	isLoader := strings.HasPrefix(ref.Name, "getResource") || strings.HasPrefix(ref.Name, "getSystemResource") || ref.Name == "getBundle"
	return isLoader && strings.HasPrefix(ref.Descriptor, "(Ljava/lang/String;")
}

// moveJavaResources moves or drops the Java resources that do not lie in a package.
func (m *mover) moveJavaResources(ctx context.Context) error {
	s := &space{
		mover: m, kind: clash.JavaResource, openers: m.usersOf(opensJavaResource), place: m.placeJavaResource,
		leads: []string{"classpath:/", "classpath:", "/"}, taken: map[string]bool{},
	}
	var all, loose []*aar.Entry
	for _, lib := range m.Inputs {
		for _, e := range lib.Code {
			if e.Gone() || strings.HasSuffix(e.Name, ".class") {
				continue
			}
			all = append(all, e)
			s.taken[e.Name] = true
			if m.isLoose(e) {
				loose = append(loose, e)
			}
		}
	}
	s.gather(loose)
	if !s.anyMayMove() {
		return nil
	}
	if err := s.findUses(ctx, m.isResourcePath); err != nil {
		return err
	}
	s.findBundles()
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
	if to, _ := m.Rules.Rename(folder + "/_"); to != folder+"/_" {
		return false
	}
	above := m.packageAbove(folder)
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

// isResourcePath vetoes the literals that start the paths of classes or of other libraries' files as well.
func (m *mover) isResourcePath(start string) bool {
	if strings.HasPrefix(metaInf, start) {
		return false
	}
	for pkg := range m.byPackage {
		if strings.HasPrefix(pkg+"/", start) {
			return false
		}
	}
	return true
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

// findBundles adds the uses that name a resource bundle: a.b for a/b.properties and its translations.
func (s *space) findBundles() {
	isGetBundle := func(ref classfile.Ref) bool { return ref.Name == "getBundle" }
	for _, l := range s.gathered {
		if l.text == "" {
			continue
		}
		stem := code.Slashed(l.text)
		files := slices.DeleteFunc(slices.Clone(s.startingWith(stem)), func(f *file) bool {
			locale, isBundle := strings.CutSuffix(f.path[len(stem):], ".properties")
			return !isBundle || locale != "" && locale[0] != '_'
		})
		if len(files) == 0 || strings.Contains(l.text, "/") || !uses(l.class, isGetBundle) {
			continue
		}
		all, direct := loads(l, isGetBundle)
		// The name may be the first of several arguments. One that is a plain word may also be a key.
		sure := all == direct || all == 1 || strings.ContainsAny(l.text, ".-")
		s.addUse(use{literal: l, files: files, isBundle: true}, sure)
	}
}

// settleUnused decides on the files whose paths no literal gives.
func (s *space) settleUnused() {
	usedKinds := map[string]bool{}
	for _, f := range s.files {
		usedKinds[path.Ext(f.path)] = usedKinds[path.Ext(f.path)] || f.used
	}
	for _, f := range s.files {
		if jni.IsLibrary(f.entries[0]) && !f.used {
			f.stays = cmp.Or(f.stays, "code builds the path of a native library at run time")
		}
		if f.used || f.stays != "" || code.IsLicence(f.path) {
			continue
		}
		i := slices.IndexFunc(forTools, func(t toolFile) bool { return t.matches().MatchString(f.path) })
		// A schema that code names may include the others.
		isForTools := i >= 0 && !usedKinds[path.Ext(f.path)]
		// Any library may open the file of another, as Play Services reads the version of each, but not one for tools.
		mayOpen := func(lib *aar.Library) bool {
			return !isForTools || slices.ContainsFunc(f.entries, func(e *aar.Entry) bool { return e.Input == lib })
		}
		if c := s.computedBy(f, mayOpen); c != nil {
			f.stays = code.Dotted(c.Name()) + " may build its name at run time"
			continue
		}
		if !isForTools {
			continue
		}
		for _, e := range f.entries {
			e.Drop(notNeeded + forTools[i].reason)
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
