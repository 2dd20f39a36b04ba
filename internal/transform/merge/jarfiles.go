package merge

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/glob"
)

func isModuleInfo(e *aar.Entry) bool   { return code.IsModuleInfo(e.Name) }
func isSignature(e *aar.Entry) bool    { return code.IsSignature(e.Name) }
func isService(e *aar.Entry) bool      { return path.Dir(e.Name) == "META-INF/services" }
func isKotlinModule(e *aar.Entry) bool { return path.Ext(e.Name) == ".kotlin_module" }

// isUnpackaged reports whether e cannot clash in an app, so that it need not here.
func isUnpackaged(e *aar.Entry) bool { return code.IsUnpackaged(e.Name) }

func isLicence(e *aar.Entry) bool { return code.IsLicence(e.Name) }

// unpackagedName returns name, or one like it, that an app leaves out.
func unpackagedName(name string) string {
	if code.IsUnpackaged(name) {
		return name
	}
	dir, base := path.Split(name)
	return dir + "_" + base
}

// isConcatenated matches what the Android Gradle plugin joins by default, besides the lists of services.
func isConcatenated(e *aar.Entry) bool {
	return strings.HasPrefix(e.Name, "META-INF/services/") || e.Name == "jacoco-agent.properties"
}

func concatenateAll(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	var merged []*aar.Entry
	for _, group := range groups {
		if len(group) > 1 && !j.hasPackagingRule(group[0]) {
			joined, err := concatenate(group)
			if err != nil {
				return nil, err
			}
			group = []*aar.Entry{joined}
		}
		merged = append(merged, group...)
	}
	return mustAgree(j, merged)
}

// isForJVMOnly matches the files that only a JVM's class loader reads, but that an app packages like any other.
func isForJVMOnly(e *aar.Entry) bool {
	version, _ := code.SplitVersion(e.Name)
	return e.Name == "META-INF/INDEX.LIST" || version != "" && !strings.HasSuffix(e.Name, ".class")
}

// keepIfUndisputed leaves out the files on which inputs differ, unless [packaging]
// decides. An app that lists those inputs apart must leave them out too, to build at all.
func keepIfUndisputed(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	groups, err := j.distinct(entries)
	if err != nil {
		return nil, err
	}
	var kept []*aar.Entry
	for _, group := range groups {
		if len(group) == 1 || j.hasPackagingRule(group[0]) {
			kept = append(kept, group...)
			continue
		}
		for _, e := range group {
			e.Drop("the inputs differ in it, and Android does not read it")
		}
	}
	return mustAgree(j, kept)
}

// hasPackagingRule reports whether the config says how to settle the copies of a Java resource.
func (j *job) hasPackagingRule(e *aar.Entry) bool {
	return glob.First(j.cfg.Packaging.PickFirst, e.Name) >= 0 || glob.First(j.cfg.Packaging.Merge, e.Name) >= 0
}
