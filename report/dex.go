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
	// Engine is "builtin", whose figures are estimates, "d8", or "dex" when all inputs were dex files already.
	Engine string `json:"engine"`
	// MinAPI is the API level that classes were counted for.
	MinAPI int `json:"min_api,omitempty"`
	// RFields is the number of fields in the R classes that an app generates
	// for the library. Only those that the code reads are part of Fields.
	RFields int `json:"r_fields"`

	// Inputs gives what each input would need on its own, the largest first.
	// Inputs share references, so these add up to more than the total.
	Inputs []DexPart `json:"inputs"`
	// Packages divides the total by the package of the class that each reference names, the largest first.
	Packages []DexPart `json:"packages"`
	// Files are the dex files that were read or that D8 made.
	Files []DexPart `json:"files,omitempty"`
}

// DexPart is the references of one input, package or dex file.
type DexPart struct {
	Name string `json:"name"`
	References
}
