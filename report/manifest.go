package report

// ManifestElement says which inputs an element of the merged manifest came from.
type ManifestElement struct {
	Element string   `json:"element"`
	Name    string   `json:"name,omitempty"`
	Inputs  []string `json:"inputs"`
}
