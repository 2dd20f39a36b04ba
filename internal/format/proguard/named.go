package proguard

import "slices"

// Parcelable is Android's interface for objects that can go to another process.
const Parcelable = "android/os/Parcelable"

// NamesKept returns the classes that r singles out to keep their names: by name, annotation or supertype.
// A rule for whole packages singles out none, and nor does the customary one for all Parcelables of an app.
func (p *Program) NamesKept(r *Rule) []string {
	options := []string{"keep", "keepnames", "keepclasseswithmembers", "keepclasseswithmembernames"}
	if !slices.Contains(options, r.Option) || r.has("allowobfuscation") || r.spec == nil || r.condition != nil {
		return nil
	}
	s := r.spec
	isWild := slices.ContainsFunc(positives(s.names), func(n pattern) bool { return !n.exact() })
	isNarrowed := len(s.annotations)+len(s.super) > 0
	isCustomary := len(s.super) > 0 && s.super[0].prefix() == Parcelable && s.names[0].isAnyClass()
	if isCustomary || (isWild && !isNarrowed) {
		return nil
	}
	var classes []string
	p.search(s, r.needsAllMembers(), make(captures, r.wildcards), func(class string) bool {
		classes = append(classes, class)
		return false
	})
	return classes
}
