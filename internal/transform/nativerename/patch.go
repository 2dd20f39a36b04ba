package nativerename

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/elf"
)

// oldNames is the classes and Java resources that lay in the plan's packages, by their old names.
type oldNames struct {
	// moved says of each whether it now has the name that the plan gave it.
	moved  map[string]bool
	sorted names.Set
	// symbols gives a class's old name for its spelling in a symbol.
	symbols map[string]string
}

// namesFor reads off the entries what the rename has done. Where several inputs have a name, own's counts.
func (p *Plan) namesFor(own *aar.Library) *oldNames {
	n := &oldNames{moved: map[string]bool{}, symbols: map[string]string{}}
	for _, lib := range append(slices.Clone(p.Inputs), own) {
		for _, e := range lib.Inventory {
			old := e.OriginalName()
			planned, covered := p.Rename(old)
			if !covered || e.Jar == "" || e.Dropped != "" && !e.Removed {
				continue
			}
			if code.IsClass(e) {
				old = strings.TrimSuffix(old, ".class")
				n.symbols[jni.Mangle(old)] = old
			}
			if _, seen := n.moved[old]; !seen {
				n.sorted = append(n.sorted, old)
			}
			n.moved[old] = e.Name == planned
		}
	}
	slices.Sort(n.sorted)
	return n
}

// longest returns the longest known name that text starts with and that ends where one of text's parts does.
func (n *oldNames) longest(text string) string {
	for end := len(text); end > 0; end = strings.LastIndexAny(text[:end], "/.$") {
		if _, known := n.moved[text[:end]]; known {
			return text[:end]
		}
	}
	return ""
}

// startingWith reports whether any name with the prefix has moved, and whether any has not.
func (n *oldNames) startingWith(prefix string) (moved, stayed bool) {
	for _, name := range n.sorted.Under(prefix) {
		moved = moved || n.moved[name]
		stayed = stayed || !n.moved[name]
	}
	return moved, stayed
}

// patcher writes new names over the old ones in the bytes of one native library.
type patcher struct {
	*oldNames
	data    []byte
	changed bool
	// unclear lists the places that may name a moved class but cannot be changed.
	unclear []string
	// files gives the places where the file name of a library is a whole string or ends a path.
	files map[string][]int
}

func (p *patcher) write(at int, text string) {
	copy(p.data[at:], text)
	p.changed = true
}

// spellings is what the libraries are searched for.
type spellings struct {
	*find.Finder
	// inStrings and inSymbols give the new spelling of each package of the plan.
	inStrings, inSymbols map[string]string
}

func (p *Plan) spellings(libraries []*library) spellings {
	s := spellings{inStrings: map[string]string{}, inSymbols: map[string]string{}}
	for from, to := range p.Packages {
		s.inSymbols[jni.Mangle(from)+"_"] = jni.Mangle(to)
		s.inStrings[from] = to
		if strings.Contains(from, "/") {
			s.inStrings[code.Dotted(from)] = code.Dotted(to)
		} else {
			s.inStrings[from+"."] = to
		}
	}
	words := slices.AppendSeq(slices.Collect(maps.Keys(s.inStrings)), maps.Keys(s.inSymbols))
	for _, l := range libraries {
		words = append(words, l.base+"\x00")
	}
	s.Finder = find.New(words)
	return s
}

// patch changes the names of what has moved, and fills files.
func (p *patcher) patch(s spellings) {
	p.files = map[string][]int{}
	for m := range s.In(p.data) {
		if to, ok := s.inSymbols[m.Word]; ok {
			p.moveSymbol(m, to)
		} else if to, ok := s.inStrings[m.Word]; ok {
			p.moveString(m, to)
		} else if file := strings.TrimSuffix(m.Word, "\x00"); !isLetterOrDigit(m.Before(1)) {
			p.files[file] = append(p.files[file], m.At)
		}
	}
}

// moveSymbol changes a class in a Java_ symbol: the one that has the method, or the type of an overload's parameter.
func (p *patcher) moveSymbol(m find.Match, to string) {
	start := m.At
	for start > 0 && find.IsWordByte(p.data[start-1]) {
		start--
	}
	before := string(p.data[start:m.At])
	isOwner := strings.HasSuffix(before, "Java_") || strings.HasSuffix(before, "JavaCritical_")
	isParameter := strings.HasSuffix(before, "L") && strings.Contains(before, "Java")
	if !isOwner && !isParameter {
		return
	}
	rest := m.Extended(find.IsWordByte).Word
	for end := len(rest); end > 0; end = strings.LastIndexByte(rest[:end], '_') {
		if class, known := p.symbols[rest[:end]]; known {
			if p.moved[class] {
				p.write(m.At, to)
			}
			return
		}
	}
}

// moveString changes a name in a string, alone or in a descriptor, or the start of one.
func (p *patcher) moveString(m find.Match, to string) {
	isDotted := strings.Contains(m.Word, ".")
	// It may end a longer name, such as a source file's path. But a dot before slashes may end a sentence.
	if m.EndsLongerName() && (isDotted || m.Before(1) == '/') {
		return
	}
	m = m.Extended(find.IsNameByte)
	word := m.Word
	if isDotted {
		word = code.Slashed(word)
	}
	name := p.sorted.Longest(word)
	if name == "" || !jni.IsPacked(firstBytes(m, len(name))) {
		name = p.longest(word)
	}
	if name != "" {
		if p.moved[name] {
			p.write(m.At, to)
		}
		return
	}
	// What is left may be the start of a name, which the code completes at run time.
	start := p.startIn(m, word)
	if start == "" {
		return
	}
	switch moved, stayed := p.startingWith(start); {
	case moved && stayed:
		p.unclear = append(p.unclear, `"`+m.Word[:len(start)]+`" starts the names of classes that move and of others that stay`)
	case moved:
		p.write(m.At, to)
	}
}

// startIn returns the part of a word that is a string of its own and starts some names, or "". Word has slashes.
func (p *patcher) startIn(m find.Match, word string) string {
	// shortest is the least length at which the start of a name is not taken for another word.
	const shortest = 6
	isWhole := len(word) >= shortest && !m.EndsLongerName() && (m.After(1) == 0 || m.After(1) == '%')
	if isWhole && len(p.sorted.Under(word)) > 0 {
		return word
	}
	for pkg := code.PackageOf(m.Word); pkg != ""; pkg = code.PackageOf(pkg) {
		if len(p.sorted.Under(pkg+"/")) == 0 {
			continue
		}
		if jni.IsPrefix(firstBytes(m, len(pkg)+1)) {
			return pkg + "/"
		}
		break
	}
	return ""
}

func firstBytes(m find.Match, n int) find.Match {
	m.Word = m.Word[:n]
	return m
}

// findPieces looks for the start of a moved class's name inside instructions. Those
// cannot be edited: the rest of the name may be anywhere, and may overlap the start.
func (p *patcher) findPieces(header elf.Header) {
	for _, piece := range jni.Pieces(header, p.data, 0, p.sorted) {
		if moved, _ := p.startingWith(piece); moved {
			p.unclear = append(p.unclear, `a name that starts with "`+piece+`" is put together from pieces`)
		}
	}
}

// renameFile changes a library's file name: its SONAME, DT_NEEDED, or a name for dlopen.
func (p *patcher) renameFile(from, to string) {
	for _, at := range p.files[from] {
		p.write(at, to)
	}
}
