package report

// Processor says what one processor did to the merged library. Names are paths
// in the output, with "!/" after the name of a JAR inside it. A file that was
// moved counts as removed and added.
type Processor struct {
	Name    string   `json:"name"`
	Added   []string `json:"added"`
	Changed []string `json:"changed"`
	Removed []string `json:"removed"`
}
