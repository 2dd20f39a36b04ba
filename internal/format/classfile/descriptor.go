package classfile

import "strings"

// MapDescriptor returns a field or method descriptor with each class name replaced by rename's result.
func MapDescriptor(descriptor string, rename func(string) string) string {
	s := splicer{text: descriptor}
	for i := 0; i < len(descriptor); i++ {
		if descriptor[i] != 'L' {
			continue
		}
		n := strings.IndexByte(descriptor[i:], ';')
		if n < 0 {
			break
		}
		s.replace(i+1, i+n, rename(descriptor[i+1:i+n]))
		i += n
	}
	return s.result()
}

// MapClassName is rename for the name of a Class constant, which may be an array's descriptor.
func MapClassName(name string, rename func(string) string) string {
	if strings.HasPrefix(name, "[") {
		return MapDescriptor(name, rename)
	}
	return rename(name)
}

// MapSignature returns a generic signature with each class name replaced by
// rename's result. The JVM never checks signatures and obfuscators do write
// malformed ones, so what follows a fault is left as it is.
func MapSignature(signature string, rename func(string) string) string {
	p := signatureMapper{splicer: splicer{text: signature}}
	if p.peek() == '<' {
		p.typeParameters(rename)
	}
	for p.at < len(signature) {
		p.typeSignature(rename, 0)
	}
	return p.result()
}

// signatureMapper passes rename from call to call. As a field, it would put every caller's closure on the heap.
type signatureMapper struct {
	splicer
	at int
}

func (p *signatureMapper) peek() byte {
	if p.at < len(p.text) {
		return p.text[p.at]
	}
	return 0
}

// until moves to the next of the given bytes and returns what it passed.
func (p *signatureMapper) until(stops string) string {
	rest := p.text[min(p.at, len(p.text)):]
	// A search for each byte is quicker than one for all, as the first leaves little for the others.
	for i := range len(stops) {
		if n := strings.IndexByte(rest, stops[i]); n >= 0 {
			rest = rest[:n]
		}
	}
	p.at += len(rest)
	return rest
}

func (p *signatureMapper) typeParameters(rename func(string) string) {
	for p.at++; p.at < len(p.text) && p.peek() != '>'; {
		p.until(":")
		for p.peek() == ':' {
			p.at++
			if p.peek() != ':' && p.peek() != '>' {
				p.typeSignature(rename, 0)
			}
		}
	}
}

func (p *signatureMapper) typeSignature(rename func(string) string, depth int) {
	for p.peek() == '[' {
		p.at++
	}
	kind := p.peek()
	p.at++
	switch {
	case depth > 4*maxDepth:
		p.at = len(p.text)
	case kind == 'T':
		p.until(";")
		p.at++
	case kind == 'L':
		p.classType(rename, depth)
	}
}

func (p *signatureMapper) classType(rename func(string) string, depth int) {
	var name, renamed string
	for p.at < len(p.text) {
		start := p.at
		part := p.until(";<.")
		if p.at == len(p.text) {
			return
		}
		if name == "" {
			name, renamed = part, rename(part)
			part = renamed
		} else { // Outer<T>.Inner names Outer$Inner by its last part
			outer := renamed + "$"
			name += "$" + part
			renamed = rename(name)
			var nested bool
			part, nested = strings.CutPrefix(renamed, outer)
			if !nested {
				part = renamed[strings.LastIndexAny(renamed, "$/")+1:]
			}
		}
		p.replace(start, p.at, part)
		if p.peek() == '<' {
			for p.at++; p.at < len(p.text) && p.peek() != '>'; {
				p.typeSignature(rename, depth+1)
			}
			p.at++
		}
		more := p.peek() == '.'
		p.at++
		if !more {
			return
		}
	}
}

// splicer replaces parts of a string from left to right, and allocates only if one differs.
type splicer struct {
	text string
	out  []byte
	done int
}

func (s *splicer) replace(start, end int, with string) {
	if s.text[start:end] == with {
		return
	}
	if s.out == nil {
		s.out = make([]byte, 0, len(s.text)+4*max(0, len(with)-end+start))
	}
	s.out = append(append(s.out, s.text[s.done:start]...), with...)
	s.done = end
}

func (s *splicer) result() string {
	if s.out == nil {
		return s.text
	}
	return view(append(s.out, s.text[s.done:]...))
}
