package diag

// Accepted warnings.
const (
	// UnusedAccept: an entry of diagnostics.accept matches no warning of the run. Correct it or delete it.
	UnusedAccept Code = "unused-accept"
)
