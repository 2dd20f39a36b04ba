package proguard

// Silences reports whether r is a -dontwarn that covers the class, which is given by its internal name.
func (r *Rule) Silences(class string) bool {
	return r.Option == "dontwarn" && (len(r.filter) == 0 || matchList(r.filter, class, nil))
}

// SilencesAll reports whether r is a -dontwarn that covers classes of any package.
func (r *Rule) SilencesAll() bool { return r.Silences("no/library/has/ThisClass") }
