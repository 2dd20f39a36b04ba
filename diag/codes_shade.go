package diag

// Shading.
const (
	// Clash: two archives have something that an app can hold only once, such as a Java resource or a provider's
	// authority.
	Clash Code = "clash"
	// MayClash: an input was moved aside, but part of it keeps its name, so an app cannot also have the original.
	MayClash Code = "may-clash"
	// ShadeLeak: the SDK's API shows a type that was shaded. Callers must use the shaded name, and cannot pass an
	// object of their own copy of the library.
	ShadeLeak Code = "shade-leak"
	// ShadeAddOn: a shaded library asks by name whether an add-on is there, as SLF4J does for a binding. It now looks
	// beneath the shade package, and does not use the app's.
	ShadeAddOn Code = "shade-add-on"
	// NothingShaded: [shade] is set, but no input is a library that it could move.
	NothingShaded Code = "nothing-shaded"
	// UnusedExcept: a pattern of shade.except matches no class of the inputs. It may be mistyped.
	UnusedExcept Code = "unused-except"
)
