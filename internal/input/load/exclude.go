package load

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// PackagedNames returns the names that [packaging] patterns are matched
// against: e's path, and for a native library also its path in an app.
func PackagedNames(e *aar.Entry) []string {
	if rest, native := strings.CutPrefix(e.Name, "jni/"); native && e.Jar == "" {
		return []string{e.Name, "lib/" + rest}
	}
	return []string{e.Name}
}

// Exclude removes the entries that an input's own patterns match, and the Java
// resources, assets and native libraries that packaging.exclude matches.
func Exclude(libs []*aar.Library, settings map[*aar.Library]config.Input, packaging []string, sink *diag.Sink) {
	// The inputs of one table, such as a glob's, share its patterns. A pattern need only match in one.
	used := map[*string]bool{}
	for _, lib := range libs {
		in := settings[lib]
		for _, e := range lib.Inventory {
			jar, _, _ := strings.Cut(e.Source, "!/")
			for i, pattern := range in.Exclude {
				if glob.First([]string{pattern}, e.Name, e.Source, jar) >= 0 {
					used[&in.Exclude[i]] = true
					if e.Dropped == "" {
						e.Remove("excluded by " + text.Quote(pattern))
					}
				}
			}
			if len(packaging) > 0 && !e.Gone() && packaged(e) {
				if i := glob.First(packaging, PackagedNames(e)...); i >= 0 {
					e.Remove("packaging.exclude has " + text.Quote(packaging[i]))
				}
			}
		}
	}
	for _, lib := range libs {
		for i, pattern := range settings[lib].Exclude {
			if key := &settings[lib].Exclude[i]; !used[key] {
				used[key] = true
				sink.Add(diag.Diagnostic{
					Severity: diag.Warning, Code: diag.UnusedPattern, Places: []diag.Place{{Input: lib.Name}},
					Message: fmt.Sprintf("the exclude pattern %q matches no entry", pattern),
					Fix:     `Patterns match whole paths, such as "res/drawable/icon.png", "com/example/**" or "**/*.proto".`,
				})
			}
		}
	}
}

func packaged(e *aar.Entry) bool {
	if e.Jar != "" {
		return !code.IsClass(e)
	}
	return strings.HasPrefix(e.Name, "assets/") || strings.HasPrefix(e.Name, "jni/") || strings.HasPrefix(e.Name, "META-INF/")
}

// ABIOf returns the ABI that e is a native library for, or "". Besides jni/ABI
// and prefab's folders, that is lib/ABI in a JAR, which Android packages too.
func ABIOf(e *aar.Entry) string {
	if !strings.HasPrefix(e.Name, "jni/") && !strings.HasPrefix(e.Name, "lib/") && !strings.HasPrefix(e.Name, "prefab/") {
		return ""
	}
	switch parts := strings.Split(e.Name, "/"); {
	case e.Jar == "" && parts[0] == "jni" && len(parts) > 2:
		return parts[1]
	case e.Jar != "" && parts[0] == "lib" && len(parts) == 3 && strings.HasSuffix(e.Name, ".so"):
		return parts[1]
	case e.Jar == "" && parts[0] == "prefab" && len(parts) > 5 && parts[3] == "libs":
		return strings.TrimPrefix(parts[4], "android.")
	}
	return ""
}

// KeepABIs removes the native libraries of every ABI but those listed. An empty list keeps all.
func KeepABIs(libs []*aar.Library, abis []string, sink *diag.Sink) {
	if len(abis) == 0 {
		return
	}
	// A library counts as kept if any input keeps it: one SDK may ship an input for each ABI.
	keptFiles := map[string]bool{}
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if !e.Gone() && slices.Contains(abis, ABIOf(e)) {
				keptFiles[path.Base(e.Name)] = true
			}
		}
	}
	for _, lib := range libs {
		var kept, lost bool
		var removed []string
		for _, e := range lib.Entries() {
			abi := ABIOf(e)
			if abi == "" || e.Gone() {
				continue
			} else if slices.Contains(abis, abi) {
				kept = true
				continue
			}
			e.Remove(abi + " is not in packaging.abis")
			removed, lost = append(removed, abi), lost || !keptFiles[path.Base(e.Name)]
		}
		slices.Sort(removed)
		if lost && !kept {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.NoNativeCodeLeft, Places: []diag.Place{{Input: lib.Name}},
				Message: "packaging.abis removes all native libraries of this input, so loading them will fail",
				Fix:     "[packaging]\nabis = " + text.QuoteList(slices.Concat(abis, slices.Compact(removed))...),
			})
		}
	}
}
