package report

// Root says how much one root of the keep analysis holds.
type Root struct {
	Name    string `json:"name"`
	Classes int    `json:"classes"`
}

// OutsidePackage is a package that the library needs and does not hold.
type OutsidePackage struct {
	Package string `json:"package"`
	Classes int    `json:"classes"`
}
