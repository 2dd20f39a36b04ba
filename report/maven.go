package report

// Maven says what was resolved and published. A coordinate is group:artifact:version[:classifier][@type].
type Maven struct {
	// Embedded are the files that came from repositories, from the highest priority down.
	Embedded []string `json:"embedded"`
	// Dependencies are what the embedded libraries need and stays outside. A published POM lists them.
	Dependencies []MavenDependency `json:"dependencies"`
	Versions     []VersionConflict `json:"version_conflicts"`
	Published    *Published        `json:"published,omitempty"`
}

// MavenDependency is a library that an app needs beside the output.
type MavenDependency struct {
	Coordinate string `json:"coordinate"`
	// Scope is "compile" or "runtime".
	Scope string `json:"scope"`
	// Exclusions are the group:artifact pairs that it must not bring along.
	Exclusions []string `json:"exclusions,omitempty"`
}

// VersionConflict is a module that was asked for at several versions.
type VersionConflict struct {
	// Module is group:artifact.
	Module    string           `json:"module"`
	Chosen    string           `json:"chosen"`
	Overruled []VersionRequest `json:"overruled"`
}

// VersionRequest is a version that a library asked for. By is its coordinate, or "config".
type VersionRequest struct {
	Version string `json:"version"`
	By      string `json:"by"`
}

// Published describes the output in Maven layout. Output.Written says whether it is on disk.
type Published struct {
	Coordinate string `json:"coordinate"`
	Repository string `json:"repository"`
	// Sources means that there is a sources JAR.
	Sources bool `json:"sources"`
}
