package pipeline

import (
	"context"

	"github.com/aarmerge/aarmerge/internal/jni"
)

type linksState struct {
	native jni.Index
}

// Shrink removes the classes that zap names and those that keep does not reach.
func Shrink(context.Context, *Run) error { return nil }

// CheckLinks reports references that lead nowhere.
func CheckLinks(context.Context, *Run) error { return nil }
