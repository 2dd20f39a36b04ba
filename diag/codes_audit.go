package diag

// The audit of old names.
const (
	// OldName: an entry that cannot be rewritten, such as a binary file or an archive, or code that loads by name,
	// still holds the name of a class or Java resource that was renamed or removed. Leave that package as it is, or
	// accept the warning if nothing looks the name up.
	OldName Code = "old-name"
	// FoundByPackage: a class that the app's build finds by its package, as Hilt and Glide do, has left that package
	// or lost the annotation that the tool reads. Leave those packages as they are.
	FoundByPackage Code = "found-by-package"
	// NotSearched: a file starts as a zip or gzip archive does but cannot be opened, so what it holds was not searched
	// for old names.
	NotSearched Code = "not-searched"
)
