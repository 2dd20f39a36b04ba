package report

// ManifestElement says which inputs an element of the merged manifest came from.
type ManifestElement struct {
	Element string `json:"element"`
	// Name is the element's key, as a rule its android:name. An intent filter has its actions here.
	Name string `json:"name,omitempty"`
	// Parent is the enclosing element, such as "<activity> com.acme.Main", unless that is the root.
	Parent string `json:"parent,omitempty"`
	// Inputs declare the element, the highest first. It is empty if the merge made the element.
	Inputs []string `json:"inputs"`
	// Removes means that the element declares nothing: it is a marker that removes other libraries' elements.
	Removes bool `json:"removes,omitempty"`
}
