package mergetest

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/tool/d8"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// compileApp runs R8 on an app that is made of the tests and the result, or of the tests and the parts.
// It returns the app's JAR, and R8's lines about the missing classes that would stop a real build.
func (b *build) compileApp(ctx context.Context, where layoutKey, tests []string, generated *aar.Library) (string, []string, error) {
	b.progress("running an app's R8")
	job := d8.ProgramJob{Output: b.newPath(".jar"), Rules: consumerrules.AppDefaults()}
	for _, path := range tests {
		lib, err := b.open(path)
		if err != nil {
			return "", nil, err
		}
		job.Program = append(job.Program, classesAndServices(lib))
		job.Rules = append(job.Rules, rulesForTests(lib)...)
	}
	shipped, err := b.librariesOfApp(where)
	if err != nil {
		return "", nil, err
	}
	for _, lib := range shipped {
		job.Program = append(job.Program, programEntries(lib))
		job.Rules = append(job.Rules, consumerrules.ForApp(lib)...)
	}
	fromXML, err := consumerrules.ForXML(ctx, shipped)
	if err != nil {
		return "", nil, err
	}
	job.Rules = append(job.Rules, fromXML...)
	if main := b.Config.Test.Main; main != "" { // it may be a class of the SDK itself
		name := code.Slashed(main)
		if !where.unmerged {
			name = b.NewName(nil, name)
		}
		job.Rules = append(job.Rules, "-keep class "+proguard.ClassSpec(name)+" { public static void main(java.lang.String[]); }")
	}
	for _, lib := range b.Outside.All() {
		job.Rules = append(job.Rules, consumerrules.ForApp(lib.Rules())...)
	}
	b.addOthers(&job)
	job.Classpath = append(job.Classpath, generated.Code...)

	missing, err := b.R8.Compile(ctx, job)
	return job.Output, slices.DeleteFunc(missing, isInEveryApp), err
}

func (b *build) librariesOfApp(where layoutKey) ([]*aar.Library, error) {
	if !where.unmerged {
		return []*aar.Library{b.Output}, nil
	}
	var parts []*aar.Library
	for _, input := range b.Inputs {
		lib, err := b.openWith(aar.Open, input.Path) // the other copies have been renamed
		if err != nil {
			return nil, err
		}
		parts = append(parts, lib)
	}
	return parts, nil
}

// addOthers gives R8 the libraries that it leaves as they are.
func (b *build) addOthers(job *d8.ProgramJob) {
	for _, lib := range b.others {
		switch {
		case !lib.IsPlatform() || lib.Path() == "":
			job.Classpath = append(job.Classpath, lib.Classes()...)
		case job.Libraries == nil:
			job.Libraries = []string{lib.Path()}
		}
	}
}

// programEntries returns what an app's build hands to R8 of a library, apart from its rules.
func programEntries(lib *aar.Library) []*aar.Entry {
	seen := map[string]bool{}
	return slices.DeleteFunc(runtimeEntries(lib), func(e *aar.Entry) bool {
		version, _ := code.SplitVersion(e.Name)
		unwanted := seen[e.Name] || version != "" || code.IsModuleInfo(e.Name) || consumerrules.IsRuleFile(e)
		seen[e.Name] = true
		return unwanted
	})
}

// rulesForTests keeps the tests whole. A class that only they miss stops no app.
func rulesForTests(lib *aar.Library) []string {
	var rules []string
	for _, e := range programEntries(lib) {
		if code.IsClass(e) {
			name := proguard.ClassSpec(strings.TrimSuffix(e.Name, ".class"))
			rules = append(rules, "-keep class "+name+" { *; }", "-dontwarn "+name)
		}
	}
	return rules
}

// isInEveryApp reports whether R8's line is about a class that a real app has, although this class path may not.
func isInEveryApp(line string) bool {
	class, _, _ := strings.Cut(line, " ")
	_, _, isR := code.SplitR(code.Slashed(class))
	provider := known.Outside(code.Slashed(class))
	return isR || provider == known.DeviceOnly || provider == known.App
}
