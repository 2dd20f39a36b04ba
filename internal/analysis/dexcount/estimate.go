// Package dexcount counts the method, field and type references that the dex format
// limits: from dex files exactly, and from class files by a model of D8.
//
// The model builds the same sets of references as D8 9.5 does in release mode
// with the platform as its library, without translating any code. It is not a
// count of constant pools, which hold entries that never reach a dex file and
// lack all that desugaring adds.
package dexcount

import (
	"context"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/report"
)

const (
	// DefaultLimit is the number of rows that a 16-bit index can reach.
	DefaultLimit = 65536
	// DefaultMinAPI is the API level to count for when nothing states one.
	DefaultMinAPI = 21
)

// Count is the references of a set of classes or dex files.
type Count struct {
	// References is the total.
	report.References
	// ByInput gives what each input's classes would need on their own. Inputs
	// share references, so the figures add up to more than the total.
	// Classes that come from no input are under nil.
	ByInput map[*aar.Library]report.References

	refs    []reference
	classes []*code.Class
}

// Estimate counts what D8 would make of classes for the given API level. Classes
// with one name count as one that has the members of all. A malformed class gives an *aar.EntryError.
func Estimate(ctx context.Context, classes []*code.Class, minAPI int) (*Count, error) {
	p := newProgram(classes, minAPI)
	batches := batchesOf(classes)
	scanners := sync.Pool{New: func() any { return &scanner{program: p} }}
	err := parallel.Each(ctx, batches, func(b *batch) error {
		s := scanners.Get().(*scanner)
		defer scanners.Put(s)
		return s.scanBatch(b)
	})
	if err != nil {
		return nil, err
	}
	return join(classes, batches), nil
}

// batch is some classes of one input. Neighbouring classes share most of their
// references, so a batch leaves little for the one goroutine that joins them.
type batch struct {
	input   *aar.Library
	classes []int32
	refs    []reference
}

// batchesOf returns the batches of one input next to each other.
func batchesOf(classes []*code.Class) []*batch {
	const size = 256
	var inputs []*aar.Library
	members := map[*aar.Library][]int32{}
	for i, c := range classes {
		if members[c.Entry.Input] == nil {
			inputs = append(inputs, c.Entry.Input)
		}
		members[c.Entry.Input] = append(members[c.Entry.Input], int32(i))
	}
	var batches []*batch
	for _, input := range inputs {
		for rest := members[input]; len(rest) > 0; rest = rest[min(size, len(rest)):] {
			batches = append(batches, &batch{input: input, classes: rest[:min(size, len(rest))]})
		}
	}
	return batches
}

func join(classes []*code.Class, batches []*batch) *Count {
	most := 0
	for _, b := range batches {
		most += len(b.refs)
	}
	c := &Count{ByInput: map[*aar.Library]report.References{}, classes: classes, refs: make([]reference, 0, most)}
	seen := newKeySet(most)
	lastInput := make([]int32, 0, most) // by reference
	input := int32(0)
	for i, b := range batches {
		if i > 0 && b.input != batches[i-1].input {
			input++
		}
		own := c.ByInput[b.input]
		for _, ref := range b.refs {
			if n, added := seen.add(ref.key); added {
				c.refs, lastInput = append(c.refs, ref), append(lastInput, input)
				ref.kind.addTo(&c.References)
			} else if lastInput[n] != input {
				lastInput[n] = input
			} else {
				continue
			}
			ref.kind.addTo(&own)
		}
		c.ByInput[b.input] = own
	}
	return c
}
