package report

// Root says how much one root of the keep analysis holds.
type Root struct {
	Name string `json:"name"`
	// Classes counts the classes that the root reaches, whether or not others do too.
	Classes int `json:"classes"`
	// Alone counts those that no other root reaches: what would go without this root.
	Alone int `json:"alone"`
	// Bytes is the uncompressed size of the classes that the root reaches.
	Bytes int64 `json:"bytes"`
}

// OutsidePackage is a package that the library needs and does not hold.
type OutsidePackage struct {
	Package string `json:"package"`
	Classes int    `json:"classes"`
}

// BrokenLink is a reference that leads nowhere.
type BrokenLink struct {
	Input string `json:"input"`
	// From is the class or the file that holds the reference.
	From string `json:"from"`
	// Class is the class that is missing, or that lacks Member.
	Class string `json:"class"`
	// Member is a field as name:descriptor or a method as name(arguments)result, in the JVM's notation.
	Member string `json:"member,omitempty"`
	// Removed is why the target was removed. It is empty if no input ever held it.
	Removed string `json:"removed,omitempty"`
}
