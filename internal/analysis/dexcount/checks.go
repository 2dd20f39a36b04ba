package dexcount

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// javaRelease returns the release that writes a major version: 8 for 52.
func javaRelease(major uint16) int { return int(major) - 44 }

// byInput groups the classes that are wanted by the name of their input.
func byInput(classes []*code.Class, wanted func(*code.Class) bool) map[string][]*code.Class {
	groups := map[string][]*code.Class{}
	for _, c := range classes {
		if wanted(c) {
			input := c.Entry.Place().Input
			groups[input] = append(groups[input], c)
		}
	}
	return groups
}

func examples(classes []*code.Class) []string {
	names := make([]string, len(classes))
	for i, c := range classes {
		names[i] = code.Dotted(strings.TrimSuffix(c.Entry.Name, ".class"))
	}
	slices.Sort(names)
	return text.Examples(names)
}

// CheckVersions reports the classes that were compiled for a Java after maxJava.
func CheckVersions(classes []*code.Class, maxJava int, sink *diag.Sink) {
	for input, group := range byInput(classes, func(c *code.Class) bool { return javaRelease(c.Major) > maxJava }) {
		newest := slices.MaxFunc(group, func(a, b *code.Class) int { return cmp.Compare(a.Major, b.Major) }).Major
		sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.ClassTooNew, Places: []diag.Place{{Input: input}}, Details: examples(group),
			Message: fmt.Sprintf("%s compiled for up to Java %d (class file version %d), but dex.max_java is %d",
				text.Count(len(group), "class"), javaRelease(newest), newest, maxJava),
			Fix: fmt.Sprintf("Use a version of this input that was built for Java %d or, if the apps' build tools are new enough:\n[dex]\nmax_java = %d",
				maxJava, javaRelease(newest)),
		})
	}
}

// CheckPlatform reports the classes that clash with Android's own. The fixes rename them into a package below home.
func CheckPlatform(classes []*code.Class, minAPI int, home string, sink *diag.Sink) {
	classes = slices.DeleteFunc(slices.Clone(classes), func(c *code.Class) bool {
		return !strings.HasPrefix(c.Entry.Name, "org/") && !strings.HasPrefix(c.Entry.Name, "java")
	})
	rename := func(pkg string) string {
		return "[rewrite]\nrules = " + text.QuoteList("rule "+code.Dotted(pkg)+"** "+home+".shaded.@0")
	}
	exclude := func(input, pkg string) string {
		return "in the [[input]] of " + input + ":\nexclude = " + text.QuoteList(pkg+"**") +
			"\n[check]\nallow_missing = " + text.QuoteList(code.Dotted(pkg)+"**")
	}
	for input, group := range byInput(classes, func(c *code.Class) bool { return strings.HasPrefix(c.Entry.Name, "java/") }) {
		pkg := code.PackageOf(group[0].Entry.Name) + "/"
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.CoreClass, Places: []diag.Place{{Input: input}}, Details: examples(group),
			Message: text.Count(len(group), "class") + " in java.*, which belongs to the platform: where Android has the class, its own loads",
			Fix:     "Rename a package that Android lacks:\n" + rename(pkg) + "\nor leave them out, " + exclude(input, "java/"),
		})
	}
	for lib := range known.All() {
		boot := lib.BootCopy
		isGone := boot.Until > 0 && minAPI >= boot.Until
		if boot.Package == "" || isGone {
			continue
		}
		for input, group := range byInput(classes, func(c *code.Class) bool {
			rest, inside := strings.CutPrefix(c.Name(), boot.Package)
			return inside && slices.Contains(boot.Landmarks, rest)
		}) {
			sink.Add(diag.Diagnostic{
				Severity: diag.Warning, Code: diag.ShadowedClass, Places: []diag.Place{{Input: input}}, Details: examples(group),
				Message: "Android's boot class path has its own, older copy of " + lib.Name +
					", which loads in place of this one; newer methods throw NoSuchMethodError",
				Fix: "Rename this copy:\n" + rename(boot.Package) +
					"\nor leave it out and use Android's, " + exclude(input, boot.Package),
			})
		}
	}
}
