package diag

// Unity projects.
const (
	// WholeProject: the folder lies in a Unity project, so the project's other plugins and its Gradle dependencies
	// are read with it.
	WholeProject Code = "whole-project"
	// DependencyUnresolved: a Gradle dependency of a Unity project was not found, or its declaration was not
	// understood. It is not counted, checked or used as a root.
	DependencyUnresolved Code = "dependency-unresolved"
	// FileAndDependency: a Unity project has one library both as a file and as a Gradle dependency. Delete the file.
	FileAndDependency Code = "file-and-dependency"
	// ScriptsUnread: some of a Unity project's code could not be read, such as a package that Unity has not fetched.
	// What only that code uses may be removed.
	ScriptsUnread Code = "scripts-unread"
	// ComputedMemberName: a script calls a member whose name is computed, on an object whose class cannot be told.
	ComputedMemberName Code = "computed-member-name"
	// ManagedPlugin: prune changes a file that the External Dependency Manager replaces when it next resolves.
	ManagedPlugin Code = "managed-plugin"
	// CannotChange: the config asks for a change to a Gradle dependency, or to a plugin outside the pruned folder.
	CannotChange Code = "cannot-change"
	// ManifestBeforeExport: the manifest of a Unity project lacks what Unity adds when it builds.
	ManifestBeforeExport Code = "manifest-before-export"
)
