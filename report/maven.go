package report

// Maven says what was resolved and published.
type Maven struct {
	Embedded []string `json:"embedded"`
}
