// Package maven holds the tests that follow a coordinate the whole way: from a
// repository (package repo), through the choice of versions (package resolve),
// into a merge and out to a publication.
package maven
