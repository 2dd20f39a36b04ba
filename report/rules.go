package report

// Rules says what became of the inputs' consumer rules.
type Rules struct {
	Kept int `json:"kept"`
}
