package pipeline

import "context"

type namesState struct{}

// RenameInputs applies the rules that belong to one input.
func RenameInputs(context.Context, *Run) error { return nil }

// Rename applies the name map: the rules, and the R classes of embedded libraries.
func Rename(context.Context, *Run) error { return nil }
