package mention

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// editLines replaces each line by the lines that edit returns for it.
func (f file) editLines(edit func(line string, number int) []string) error {
	source, ok := text.Read(f.entry, f.sink)
	if !ok {
		return nil
	}
	lines := text.Lines(source)
	var edited []string
	for i, line := range lines {
		if line == "" || line[0] == '#' {
			edited = append(edited, line)
		} else {
			edited = append(edited, edit(line, i+1)...)
		}
	}
	if !slices.Equal(lines, edited) {
		f.entry.SetBytes(text.Join(edited))
	}
	return nil
}

const servicesFolder = "META-INF/services/"

func (f file) service() error {
	name := strings.TrimPrefix(f.entry.Name, servicesFolder)
	service := code.Slashed(name)
	if names.IsDotted(name) {
		renamed := f.at(Service, 0).ask(service, true)
		if renamed == "" {
			f.entry.Remove("its service interface was removed")
			return nil
		} else if renamed != service {
			f.entry.Name = servicesFolder + code.Dotted(renamed)
		}
	}
	return f.editLines(func(line string, number int) []string {
		provider, _, _ := strings.Cut(line, "#")
		provider = strings.TrimSpace(provider)
		if !names.IsDotted(provider) {
			return []string{line}
		}
		s := f.at(Provider, number)
		s.Service = service
		if renamed := s.ask(code.Slashed(provider), true); renamed != "" {
			return []string{code.Dotted(renamed) + line[len(provider):]}
		}
		return nil
	})
}

// profile walks lines such as HSPLa/B;->run(La/C;)V: flags, a class and perhaps a method.
func (f file) profile() error {
	return f.editLines(func(line string, number int) []string {
		s := f.at(Profile, number)
		body, ok := strings.CutPrefix(strings.TrimLeft(line, "HSP["), "L")
		end := strings.IndexAny(body, ";*?")
		if !ok || end < 0 {
			return []string{line}
		}
		flags, class, rest := line[:len(line)-len(body)], body[:end], body[end:]
		gone := false
		rename := func(class string) string {
			if class == "" || strings.ContainsAny(class, "*?") {
				return class
			}
			renamed := s.ask(class, true)
			gone = gone || renamed == ""
			return renamed
		}
		if method, descriptor, ok := strings.Cut(rest, "("); ok {
			rest = method + "(" + classfile.MapDescriptor(descriptor, rename)
		}
		var lines []string
		if rest[0] == ';' {
			lines = []string{rename(class)}
		} else {
			lines = s.stems(class)
		}
		if gone {
			return nil
		}
		for i, start := range lines {
			lines[i] = flags + start + rest
		}
		return lines
	})
}

// stems returns what the text before a wildcard must become to match the same classes: there may be several.
func (s spot) stems(stem string) []string {
	var stems []string
	for _, class := range s.classes().Under(stem) {
		tail := class[len(stem):]
		if renamed, ok := strings.CutSuffix(s.ask(class, false), tail); ok && renamed != "" {
			stems = append(stems, renamed)
		}
	}
	if len(stems) == 0 {
		return []string{stem}
	}
	slices.Sort(stems)
	return slices.Compact(stems)
}

// classHeader matches a JAR manifest's header that names a class, with its continuation lines.
var classHeader = text.Regexp(`(?im)^(?:[\w-]+-Class|Bundle-Activator): [^\r\n]*(?:\r?\n [^\r\n]*)*`)

func (f file) jarManifest() error {
	const width = 70 // with the line break, the 72 bytes that the format allows
	source := string(f.bytes())
	edited := classHeader().ReplaceAllStringFunc(source, func(header string) string {
		key, value, _ := strings.Cut(header, ":")
		name := strings.Join(strings.Fields(value), "")
		renamed := f.at(JarManifest, 0).binary(name, true)
		if renamed == name {
			return header
		}
		folded, line := "", key+": "+renamed
		for ; len(line) > width; line = " " + line[width:] {
			folded += line[:width] + "\r\n"
		}
		return folded + line
	})
	if edited != source {
		f.entry.SetBytes([]byte(edited))
	}
	return nil
}

// aidl visits the class that an AIDL file declares, which its path gives.
func (f file) aidl() error {
	f.at(AIDL, 0).ask(strings.TrimSuffix(strings.TrimPrefix(f.entry.Name, "aidl/"), ".aidl"), false)
	return nil
}

// dataBinding visits the classes that the app's data binding compiler will write references to.
func (f file) dataBinding() error {
	s := f.at(DataBinding, 0)
	name := f.entry.Name[strings.LastIndexByte(f.entry.Name, '/')+1:]
	pkg, _, _ := strings.Cut(name, "-")
	s.binary(cmp.Or(pkg, f.lib.Package)+".DataBinderMapperImpl", false)
	data := f.bytes()
	if len(data) < 2 || data[0] != 0xac || data[1] != 0xed {
		source, _, _ := text.Unicode(data) // what cannot be decoded names nothing
		s.source(source)
		return nil
	}
	// In Java serialisation a string is 't', two bytes of length and the text.
	for i := 0; i+3 < len(data); i++ {
		if end := i + 3 + int(data[i+1])<<8 + int(data[i+2]); data[i] == 't' && data[i+1] < 4 && end <= len(data) {
			s.source(string(data[i+3 : end]))
		}
	}
	return nil
}

// bindingLog walks the list of a library's binding classes, which an app's layouts may include.
func (f file) bindingLog() error {
	f.editText(f.at(BindingLog, 0).source)
	return nil
}
