package report

import "github.com/aarmerge/aarmerge/diag"

// Rules says what became of the inputs' consumer rules.
type Rules struct {
	// Kept counts the rules in the output, those of proguard.append included.
	Kept    int           `json:"kept"`
	Dropped []DroppedRule `json:"dropped"`
}

// DroppedRule is a consumer rule that was left out.
type DroppedRule struct {
	// Rule is its text on one line.
	Rule   string     `json:"rule"`
	Place  diag.Place `json:"place"`
	Reason string     `json:"reason"`
}
