package diag

const (
	// StrayFiles: files of a folder input are left out, as they are no part of a library.
	StrayFiles Code = "stray-files"
	// UnmergeableFile: packaging.merge names files that cannot be joined without losing or breaking something.
	UnmergeableFile Code = "unmergeable-file"
	// PropertyOverridden: properties files that packaging.merge joins give one key different values.
	PropertyOverridden Code = "property-overridden"
	// JarAttributesDropped: attributes of the highest input's JAR manifest would not be true of the output.
	JarAttributesDropped Code = "jar-attributes-dropped"
)
