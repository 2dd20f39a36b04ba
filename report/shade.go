package report

// Shade says what [shade] moved, and what it left where it was.
type Shade struct {
	Package        string `json:"package"`
	ResourcePrefix string `json:"resource_prefix"`
	// Classes counts the classes that moved.
	Classes int `json:"classes"`
	// Moved lists all else that has a new name, apart from resources.
	Moved  []ShadeMove `json:"moved"`
	Stayed []ShadeStay `json:"stayed"`
	// Leaks are the moved types that the SDK's API shows.
	Leaks []ShadeLeak `json:"leaks"`
}

// ShadeMove is something that has a new name.
type ShadeMove struct {
	// Kind is "package", "Java resource", "asset", "authority", "activity alias" or "meta-data".
	Kind string `json:"kind"`
	From string `json:"from"`
	To   string `json:"to"`
}

// ShadeStay is things of one kind that keep their names for one reason.
type ShadeStay struct {
	// Kind is "input", "dependency", "class", "native library", "resource" or a kind of ShadeMove.
	// A dependency stays outside the output.
	Kind   string   `json:"kind"`
	Names  []string `json:"names"`
	Reason string   `json:"reason"`
}

// ShadeLeak is a moved type, by its old name, and the classes and members of the API that show it.
type ShadeLeak struct {
	Type string   `json:"type"`
	In   []string `json:"in"`
}
