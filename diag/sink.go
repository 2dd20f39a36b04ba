package diag

import (
	"cmp"
	"slices"
	"sync"
)

// Sink collects diagnostics. The zero value is ready, and it is safe for concurrent use.
type Sink struct {
	mu     sync.Mutex
	list   []Diagnostic
	review func([]Diagnostic) []Diagnostic
}

// Review makes List and Err pass a copy of what was recorded through review, and go by its result.
func (s *Sink) Review(review func([]Diagnostic) []Diagnostic) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.review = review
}

// Add records d.
func (s *Sink) Add(d Diagnostic) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.list = append(s.list, d)
}

// Fail records err as an error at one place.
func (s *Sink) Fail(code Code, at Place, err error) {
	s.Add(Diagnostic{Severity: Error, Code: code, Message: err.Error(), Places: []Place{at}, Cause: err})
}

// List returns what was recorded, notes first and errors last, without repeats.
// The order does not depend on the order of the calls to Add.
func (s *Sink) List() []Diagnostic {
	s.mu.Lock()
	list := slices.Clone(s.list)
	review := s.review
	s.mu.Unlock()
	if review != nil {
		list = review(list)
	}
	slices.SortFunc(list, compare)
	return slices.CompactFunc(list, func(a, b Diagnostic) bool { return compare(a, b) == 0 })
}

// Err returns the errors as a Failure, or nil if there are none. With strict, warnings count too.
func (s *Sink) Err(strict bool) error {
	failed := slices.DeleteFunc(s.List(), func(d Diagnostic) bool {
		return d.Severity == Note || d.Severity == Warning && !strict
	})
	if len(failed) == 0 {
		return nil
	}
	return Failure(failed)
}

var rank = map[Severity]int{Note: 0, Warning: 1, Error: 2}

func compare(a, b Diagnostic) int {
	return cmp.Or(
		cmp.Compare(rank[a.Severity], rank[b.Severity]),
		cmp.Compare(a.Code, b.Code),
		slices.CompareFunc(a.Places, b.Places, func(p, q Place) int {
			return cmp.Or(cmp.Compare(p.Input, q.Input), cmp.Compare(p.Entry, q.Entry), cmp.Compare(p.Line, q.Line))
		}),
		cmp.Compare(a.Message, b.Message),
		slices.Compare(a.Details, b.Details),
		cmp.Compare(a.Fix, b.Fix),
		slices.Compare(a.Subjects, b.Subjects),
	)
}
