// Package endtoend holds the tests that run a whole merge through the public Go API. It has no code of its own.
package endtoend
