package report

// References counts what a dex file would hold.
type References struct {
	Methods int `json:"methods"`
	Fields  int `json:"fields"`
	Types   int `json:"types"`
	Classes int `json:"classes"`
}

// Dex is the library's use of the dex limit.
type Dex struct {
	References
	Limit int `json:"limit"`
	// Engine is "builtin", whose figures are estimates, or "d8".
	Engine string `json:"engine"`
}
