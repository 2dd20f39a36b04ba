package nativerename

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// names is the classes and Java resources that lay in the plan's packages, by their old names.
type names struct {
	// moved says of each whether it now has the name that the plan gave it.
	moved  map[string]bool
	sorted []string
	// symbols gives a class's old name for its spelling in a symbol.
	symbols map[string]string
}

// namesFor reads off the entries what the rename has done. Where several inputs have a name, own's counts.
func (p *Plan) namesFor(own *aar.Library) *names {
	n := &names{moved: map[string]bool{}, symbols: map[string]string{}}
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
func (n *names) longest(text string) (string, bool) {
	for end := len(text); end > 0; end = strings.LastIndexAny(text[:end], "/.$") {
		if _, known := n.moved[text[:end]]; known {
			return text[:end], true
		}
	}
	return "", false
}

// startingWith reports whether any name with the prefix has moved, and whether any has not.
func (n *names) startingWith(prefix string) (moved, stayed bool) {
	first, _ := slices.BinarySearch(n.sorted, prefix)
	for _, name := range n.sorted[first:] {
		if !strings.HasPrefix(name, prefix) {
			break
		}
		moved = moved || n.moved[name]
		stayed = stayed || !n.moved[name]
	}
	return moved, stayed
}

// patcher writes new names over the old ones in the bytes of one native library.
type patcher struct {
	*names
	data    []byte
	changed bool
	// unclear lists the places that may name a moved class but cannot be changed.
	unclear []string
}

func (p *patcher) write(at int, text string) {
	copy(p.data[at:], text)
	p.changed = true
}

// movePackage changes the names of what has moved from one package, or from below it.
func (p *patcher) movePackage(from, to string) {
	p.moveSymbols(jni.Mangle(from)+"_", jni.Mangle(to))
	p.moveStrings(from, to, func(word string) string { return word })
	if strings.Contains(from, "/") {
		p.moveStrings(code.Dotted(from), code.Dotted(to), code.Slashed)
	} else {
		p.moveStrings(from+".", to, code.Slashed)
	}
}

// moveSymbols changes a class in Java_ symbols: the one that has the method, or the type of an overload's parameter.
func (p *patcher) moveSymbols(from, to string) {
	isSymbolByte := func(c byte) bool { return c == '_' || isLetterOrDigit(c) }
	for at := range occurrences(p.data, from) {
		start := at
		for start > 0 && isSymbolByte(p.data[start-1]) {
			start--
		}
		before := string(p.data[start:at])
		isOwner := strings.HasSuffix(before, "Java_") || strings.HasSuffix(before, "JavaCritical_")
		isParameter := strings.HasSuffix(before, "L") && strings.Contains(before, "Java")
		if !isOwner && !isParameter {
			continue
		}
		rest := p.word(at, isSymbolByte)
		for end := len(rest); end > 0; end = strings.LastIndexByte(rest[:end], '_') {
			if class, known := p.symbols[rest[:end]]; known {
				if p.moved[class] {
					p.write(at, to)
				}
				break
			}
		}
	}
}

// shortestPrefix is the least length at which the start of a name is not taken for another word.
const shortestPrefix = 6

// moveStrings changes names in strings, alone or in descriptors. slashed turns a word into an internal name.
func (p *patcher) moveStrings(from, to string, slashed func(string) string) {
	for at := range occurrences(p.data, from) {
		if at >= 2 && (p.data[at-1] == '/' || p.data[at-1] == '.') && isLetterOrDigit(p.data[at-2]) {
			continue // the end of a longer name, such as a source file's path
		}
		word := p.word(at, isNameByte)
		if name, known := p.longest(slashed(word)); known {
			if p.moved[name] {
				p.write(at, to)
			}
			continue
		}
		// What is left may be the start of a name, which the code completes at run time.
		next := p.data[min(at+len(word), len(p.data)-1)]
		if len(word) < shortestPrefix || next != 0 && next != '%' {
			continue
		}
		switch moved, stayed := p.startingWith(slashed(word)); {
		case moved && stayed:
			p.unclear = append(p.unclear, `"`+word+`" starts the names of classes that move and of others that stay`)
		case moved:
			p.write(at, to)
		}
	}
}

// findPieces looks for the start of a moved class's name inside an x86-64 instruction. A compiler puts
// it there when it builds a short string in place, and does the same on ARM, where it cannot be seen.
func (p *patcher) findPieces(segments [][]byte) {
	const pieceLength = 8
	seen := map[string]bool{}
	for _, name := range p.sorted {
		piece := name[:min(pieceLength, len(name))]
		if len(piece) < pieceLength || seen[piece] || !p.moved[name] {
			continue
		}
		seen[piece] = true
		for _, segment := range segments {
			for at := range occurrences(segment, piece) {
				// The instruction is movabs: a REX.W prefix, and B8 plus a register.
				if at >= 2 && segment[at-2]&^1 == 0x48 && segment[at-1]&^7 == 0xb8 && !p.isWhole(segment[at:]) {
					p.unclear = append(p.unclear, `a name that starts with "`+piece+`" is put together from pieces`)
				}
			}
		}
	}
}

// isWhole reports whether data starts with a known name.
func (p *patcher) isWhole(data []byte) bool {
	whole := patcher{data: data}
	_, known := p.longest(whole.word(0, isNameByte))
	return known
}

// renameFile changes a library's file name where it is a whole string or ends a path: SONAME, DT_NEEDED, or a name for dlopen.
func (p *patcher) renameFile(from, to string) {
	for at := range fileNames(p.data, from) {
		p.write(at, to)
	}
}

func fileNames(data []byte, name string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := range occurrences(data, name+"\x00") {
			if (at == 0 || !isLetterOrDigit(data[at-1])) && !yield(at) {
				return
			}
		}
	}
}

// word returns the run of bytes that starts at the given place.
func (p *patcher) word(at int, belongs func(byte) bool) string {
	const longest = 1 << 10
	end := at
	for end < len(p.data) && end-at < longest && belongs(p.data[end]) {
		end++
	}
	return string(p.data[at:end])
}

func isNameByte(c byte) bool {
	return c >= 0x80 || isLetterOrDigit(c) || strings.IndexByte("_$/.-", c) >= 0
}

func occurrences(data []byte, text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := 0; ; at += len(text) {
			n := bytes.Index(data[at:], []byte(text))
			if n < 0 {
				return
			}
			at += n
			if !yield(at) {
				return
			}
		}
	}
}
