// Package outside finds and reads the libraries that are in the app but not in the merge.
//
// They are often far larger than the inputs, and little of them is needed. So opening
// them reads only their lists of files, and a class is inflated when it is first asked for.
package outside

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Set is the outside. Of several classes with one name, the first counts. A nil Set holds nothing.
// It is safe for concurrent use, apart from Add and Close.
type Set struct {
	libs []*Library
	// index gives each class's place in slots.
	index map[string]int32
	slots []slot
	// packages gives those that hold a class, and all above them.
	packages func() map[string]bool
	sink     *diag.Sink
}

// slot is where a class lies and, once it has been asked for, the class.
type slot struct {
	jar   *jar
	at    archive.Position
	class atomic.Pointer[classfile.Class]
}

// Add adds a library that is open already, such as an input that is to stay outside after all. The caller closes it.
func (s *Set) Add(lib *aar.Library) { s.add(adopt(lib, Dependency)) }

func (s *Set) add(libs ...*Library) {
	s.libs = append(s.libs, libs...)
	s.packages = sync.OnceValue(s.findPackages)
	if s.index == nil {
		count := 0
		for _, lib := range libs {
			for range lib.classes() {
				count++
			}
		}
		s.index = make(map[string]int32, count)
		s.slots = make([]slot, 0, count)
	}
	for _, lib := range libs {
		for name, at := range lib.classes() {
			lib.isPlatform = lib.isPlatform || name == "java/lang/Object" || name == "android/app/Activity"
			if _, taken := s.index[name]; !taken {
				s.index[name] = int32(len(s.slots))
				s.slots = append(s.slots, slot{jar: at.jar, at: at.position})
			}
		}
	}
}

func (s *Set) slot(class string) *slot {
	if s == nil {
		return nil
	}
	if i, ok := s.index[class]; ok {
		return &s.slots[i]
	}
	return nil
}

// Defines reports whether the outside holds the class.
func (s *Set) Defines(class string) bool { return s.slot(class) != nil }

// Owner returns the library that holds the class, or nil.
func (s *Set) Owner(class string) *Library {
	if found := s.slot(class); found != nil {
		return found.jar.lib
	}
	return nil
}

// HasPackage reports whether any class lies in the package, which is given with slashes, or below it.
func (s *Set) HasPackage(pkg string) bool {
	return len(s.All()) > 0 && s.packages()[pkg]
}

func (s *Set) findPackages() map[string]bool {
	packages := map[string]bool{}
	for class := range s.index {
		for pkg := code.PackageOf(class); pkg != "" && !packages[pkg]; pkg = code.PackageOf(pkg) {
			packages[pkg] = true
		}
	}
	return packages
}

// Class returns the class of that name, or nil. A malformed one is reported, and is nil too.
func (s *Set) Class(name string) *classfile.Class {
	found := s.slot(name)
	if found == nil {
		return nil
	}
	if c := found.class.Load(); c != nil {
		return c
	}
	e := found.jar.entry(found.at)
	c, err := parse(e)
	if err != nil {
		s.unreadable(found.jar.lib.Origin, e.Place(), err)
		return nil
	}
	// Of two goroutines that parsed it, both must return the same one.
	found.class.CompareAndSwap(nil, c)
	return found.class.Load()
}

func parse(e *aar.Entry) (*classfile.Class, error) {
	data, err := e.Bytes()
	if err != nil {
		return nil, err
	}
	return classfile.Parse(data)
}

// unreadable is an error for what the user listed. What aarmerge found by itself must not fail a run.
func (s *Set) unreadable(origin Origin, at diag.Place, err error) {
	if origin == Listed {
		s.sink.Fail(diag.BadInput, at, fmt.Errorf("cannot read the classpath: %w", err))
		return
	}
	s.sink.Add(diag.Diagnostic{
		Severity: diag.Note, Code: diag.OutsideUnavailable, Places: []diag.Place{at},
		Message: "the checks go without a file of the outside that cannot be read: " + err.Error(),
	})
}

// All returns the libraries in order.
func (s *Set) All() []*Library {
	if s == nil {
		return nil
	}
	return s.libs
}

// Libraries returns each library's classes and consumer rules as entries, for a tool that reads them all.
// Tools take the platform by its path, so it has no entries.
func (s *Set) Libraries() []*aar.Library {
	var views []*aar.Library
	for _, lib := range s.All() {
		view := lib.Rules()
		if !lib.isPlatformFile() {
			view.Code = append(view.Code, lib.Classes()...)
		}
		views = append(views, view)
	}
	return views
}

// Close releases the files.
func (s *Set) Close() {
	for _, lib := range s.All() {
		lib.close()
	}
}
