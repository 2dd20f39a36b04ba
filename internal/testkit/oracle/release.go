//go:build release

package oracle

// Release is true under the build tag "release", which scripts/test-release sets. A test then takes its large inputs.
const Release = true
