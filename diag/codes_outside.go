package diag

// Accepted warnings.
const (
	// UnusedAccept: an entry of diagnostics.accept matches no warning of the run. Correct it or delete it.
	UnusedAccept Code = "unused-accept"
)

// The outside.
const (
	// OutsideUnavailable: files of libraries that stay outside could not be had or read, so keep and the checks go
	// without them. Add their repository to maven.repositories, or list the files in check.classpath.
	OutsideUnavailable Code = "outside-unavailable"
	// OutsideUnknown: the inputs build on libraries that are not at hand, so keep goes without their consumer rules and
	// the checks without their classes. List them in check.classpath, or give the inputs their POMs.
	OutsideUnknown Code = "outside-unknown"
	// SharedType: a rule renames a class that the code shares with a library outside, which goes on using the old name.
	// That code fails when it runs. Leave the class's library outside too.
	SharedType Code = "shared-type"
	// ForwardedR: something that cannot be rewritten needs an embedded library's R class, so the output has a class of
	// that name which forwards to its own. It is a warning if the class is too large for that.
	ForwardedR Code = "forwarded-r"
	// OptionalClass: classes are missing, but a -dontwarn rule of an input says that its code can do without them.
	OptionalClass Code = "optional-class"
)
