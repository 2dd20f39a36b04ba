package minify

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/audit"
	"github.com/aarmerge/aarmerge/internal/analysis/byname"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepMentioned keeps the classes that files other than class files name, with the members that their readers use.
func (j *Job) keepMentioned(ctx context.Context) error {
	var mu sync.Mutex
	return mention.Walk(ctx, []*aar.Library{j.Library}, j.Sink, func(m mention.Mention) string {
		if j.byName[m.Class] == nil {
			return m.Class
		}
		members := byReflection // the reader of a layout or a config file may set any property
		switch m.Kind {
		case mention.Hint, mention.Profile, mention.Annotations:
			return m.Class
		case mention.Manifest, mention.Service:
			members = "<init>(...);"
		case mention.Provider:
			members = "<init>(...); public static *** provider();" // a library's own loader may pass arguments
		case mention.DataBinding, mention.AIDL:
			members = "*;" // the app's build writes code against these
		}
		mu.Lock()
		defer mu.Unlock()
		j.keepClass(m.Class, members)
		return m.Class
	})
}

// byReflection is what code that loads a class by name is taken to use of it.
const byReflection = "<init>(...); public *;"

// keepNamedInData keeps the classes whose names are in files of no known format.
func (j *Job) keepNamedInData(ctx context.Context) error {
	var mu sync.Mutex
	files := slices.DeleteFunc(j.Library.Entries(), func(e *aar.Entry) bool { return !audit.Searches(e) })
	return parallel.Each(ctx, files, func(e *aar.Entry) error {
		found, err := j.Search.In(ctx, e)
		mu.Lock()
		defer mu.Unlock()
		for _, hit := range found.Hits {
			if j.byName[hit.Name] != nil {
				j.keepClass(hit.Name, byReflection)
			}
		}
		return err
	})
}

// keepNamedInCode keeps the classes that a class's strings name or start the names of.
func (j *Job) keepNamedInCode(ctx context.Context) error {
	links, err := byname.Links(ctx, j.classes, names.NewSet(slices.Collect(maps.Keys(j.byName))))
	for from, targets := range links {
		for _, name := range targets {
			j.keepClass(name, byReflection)
			if strings.HasPrefix(name, from.Name()) { // the name may be made from this class's, as Store_Impl's is
				j.add("-keepnames class " + proguard.ClassSpec(from.Name()))
			}
		}
	}
	return err
}

func (j *Job) keepClass(name, members string) {
	j.add("-keep class " + proguard.ClassSpec(name) + " { " + members + " }")
}

// keepForNativeCode keeps whole the classes that native libraries name. They can also call back
// into any object that they are given, so a member stays if one of their strings is its name.
func (j *Job) keepForNativeCode(ctx context.Context) error {
	// A library that is written without JNI in mind has words of its own, which only look like members.
	involved := map[*aar.Library]bool{}
	for _, c := range j.classes {
		if bindings := j.Native[graph.OriginalName(c.Entry)]; len(bindings) > 0 {
			j.add("-keep,includedescriptorclasses class " + proguard.ClassSpec(c.Name()) + " { *; }")
			involved[c.Entry.Input] = true
		}
	}
	if len(involved) == 0 {
		return nil
	}
	holders := map[string][]*code.Class{}
	for _, c := range j.classes {
		if involved[c.Entry.Input] || j.IsOwn(c) {
			for _, m := range slices.Concat(c.Fields, c.Methods) {
				holders[c.Pool.Utf8(m.Name)] = append(holders[c.Pool.Utf8(m.Name)], c)
			}
		}
	}
	var cStrings []string
	for name := range holders {
		cStrings = append(cStrings, name+"\x00")
	}
	members := find.New(cStrings)
	var mu sync.Mutex
	files := slices.DeleteFunc(j.Library.Entries(), func(e *aar.Entry) bool { return !jni.IsLibrary(e) })
	return parallel.Each(ctx, files, func(e *aar.Entry) error {
		found := map[string]bool{}
		err := members.Read(ctx, e.Content, func(m find.Match) {
			// A linker may store one string as the tail of another.
			// Machine code is full of short runs of letters, but those seldom follow a zero byte.
			const shortestTail = 4
			if name := strings.TrimSuffix(m.Word, "\x00"); len(name) >= shortestTail || m.Before(1) == 0 {
				found[name] = true
			}
		})
		if err != nil {
			return &aar.EntryError{Entry: e, Err: err}
		}
		mu.Lock()
		defer mu.Unlock()
		for name := range found {
			for _, c := range holders[name] {
				j.keepMembersNamed(c, name)
			}
		}
		return nil
	})
}

func (j *Job) keepMembersNamed(c *code.Class, name string) {
	for _, m := range slices.Concat(c.Fields, c.Methods) {
		if c.Pool.Utf8(m.Name) == name {
			member := proguard.MemberSpec(name, c.Pool.Utf8(m.Descriptor))
			class := proguard.ClassSpec(c.Name())
			j.add("-keepclassmembers,includedescriptorclasses class " + class + " { " + member + " }")
		}
	}
}

// keepForResources keeps the names from which code finds a Java resource, as resources stay where they are.
func (j *Job) keepForResources() {
	folders, stems := map[string]bool{}, map[string]bool{}
	for _, e := range j.Library.Code {
		if code.IsClass(e) {
			continue
		}
		stems[strings.TrimSuffix(e.Name, path.Ext(e.Name))] = true
		for folder := code.PackageOf(e.Name); folder != ""; folder = code.PackageOf(folder) {
			folders[folder] = true
		}
	}
	for _, c := range j.classes {
		if stems[c.Name()] {
			j.add("-keepnames class " + proguard.ClassSpec(c.Name()))
		}
		if !callsAny(c, "getResource", "getResourceAsStream", "getPackage", "getPackageName", "getBundle") {
			continue
		}
		// The path starts from this class, or from one whose Class object it loads.
		starts := []string{c.Name()}
		for _, t := range j.strings.TraceClasses(c, func(name string) bool { return folders[code.PackageOf(name)] }) {
			starts = append(starts, t.Text)
		}
		for _, name := range starts {
			if folders[code.PackageOf(name)] && j.byName[name] != nil {
				j.add("-keepnames class " + proguard.ClassSpec(name))
			}
		}
	}
}

func callsAny(c *code.Class, methods ...string) bool {
	for i, constant := range c.Pool {
		if constant.Tag != classfile.TagMethodref {
			continue
		}
		if ref := c.Pool.Ref(uint16(i)); strings.HasPrefix(ref.Owner, "java/") && slices.Contains(methods, ref.Name) {
			return true
		}
	}
	return false
}
