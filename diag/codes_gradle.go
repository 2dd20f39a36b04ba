package diag

// Maven resolution and the Gradle plugin.
const (
	// MavenVersionClash: a library asks strictly for a version, or rejects one, and another request needs what that rules out.
	MavenVersionClash Code = "maven-version-clash"
	// MavenAmbiguousVariant: a library publishes several variants that fit equally well, such as product flavors.
	MavenAmbiguousVariant Code = "maven-ambiguous-variant"
	// MavenJVMVariant: a library's Android variant was not found, so its JVM variant is embedded.
	MavenJVMVariant Code = "maven-jvm-variant"
	// GradleIgnoredKey: the config has a key for something that the Gradle build decides, such as the output's path.
	GradleIgnoredKey Code = "gradle-ignored-key"
	// GradleStaleDependencies: the merge needs other dependencies than Gradle gave the modules that depend on this one.
	// A publication is right all the same.
	GradleStaleDependencies Code = "gradle-stale-dependencies"
)
