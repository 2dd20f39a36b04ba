package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Load reads and validates a config file. Its error is a diag.Failure.
func Load(path string) (Config, error) { return LoadWith(path, func(*Config) {}) }

// LoadWith is Load for a file that is only a part of the config. It calls add before it validates.
func LoadWith(path string, add func(*Config)) (Config, error) {
	c := Config{Dir: filepath.Dir(path), file: path}
	var sink diag.Sink
	if data, err := os.ReadFile(path); err != nil {
		d := diag.Diagnostic{
			Severity: diag.Error, Places: []diag.Place{{Input: path}}, Cause: err,
			Message: "cannot read the config: " + errors.Unwrap(err).Error(),
		}
		if errors.Is(err, fs.ErrNotExist) {
			d.Fix = "Run `aarmerge init` to write one, or name the inputs: aarmerge merge a.aar b.jar -o out.aar"
		}
		sink.Add(d)
	} else if source, ok := text.Decode(data, diag.Place{Input: path}, &sink); ok {
		c.warnings = sink.List()
		c.decode(source, add, &sink)
	}
	if failure, failed := errors.AsType[diag.Failure](sink.Err(false)); failed {
		for i := range failure {
			failure[i].Code = diag.BadConfig
		}
		return Config{}, failure
	}
	return c, nil
}

var (
	// typeError takes apart the decoder's message for a value of the wrong type.
	typeError = text.Regexp(`^toml: (?:line (\d+) )?\(last key "(.*?)"\): (.*)`)
	goTypes   = strings.NewReplacer("incompatible types: TOML value has type", "is", "; destination has type", ", but must be",
		"map[string]any", "a table", "[]map[string]any", "a list of tables", "[]any", "a list", "slice", "a list in [brackets]",
		"int64", "a number", "float64", "a fraction", "string", "a string", "integer", "a whole number", "boolean", "true or false")
)

func (c *Config) decode(source string, add func(*Config), sink *diag.Sink) {
	keys := locate(source)
	c.lines = keys.lines
	fail := func(line int, message, fix string) {
		sink.Add(diag.Diagnostic{Severity: diag.Error, Places: []diag.Place{{Input: c.file, Line: line}}, Message: message, Fix: fix})
	}
	for _, s := range keys.badEscapes {
		what, fix := "text", fmt.Sprintf("Type '%s' in single quotes", s.text)
		if s.isPath {
			what, fix = "path", fix+", or "+text.Quote(strings.ReplaceAll(s.text, `\`, "/"))
		}
		fail(s.line, `a backslash inside "double quotes" starts an escape, so this `+what+" is not what it looks like", fix+".")
	}
	if len(keys.badEscapes) > 0 {
		return
	}
	meta, err := toml.Decode(source, c)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		fail(syntax.Position.Line, syntax.Message, syntaxFix(syntax.Message))
		return
	} else if err != nil {
		if m := typeError().FindStringSubmatch(err.Error()); m != nil {
			line, _ := strconv.Atoi(m[1])
			fail(line, m[2]+" "+goTypes.Replace(m[3]), tableFix(m[2]))
		} else {
			fail(0, err.Error(), "")
		}
		return
	}
	valid := keyNames(reflect.TypeFor[Config](), "")
	var unknown []string
	for _, key := range meta.Undecoded() {
		name := key.String()
		if !slices.ContainsFunc(unknown, func(parent string) bool { return strings.HasPrefix(name, parent+".") }) {
			unknown = append(unknown, name)
			fail(keys.first[name], "unknown key "+name, "Did you mean "+nearestKey(name, valid)+"?")
		}
	}
	add(c)
	c.Validate(sink)
}

func tableFix(key string) string {
	if key == "input" || key == "processor" {
		return "Start each one with [[" + key + "]], in double brackets."
	}
	return ""
}

// syntaxFix mends the mistake that comes of pasting a fix at the end of a file which has that table or key.
func syntaxFix(message string) string {
	if !strings.HasSuffix(message, "has already been defined.") {
		return ""
	}
	return "A file has each table and key once. Move these lines into the first such table, and join the items of two lists."
}

// keyNames lists the dotted names of all tables and keys below t.
func keyNames(t reflect.Type, prefix string) []string {
	for t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	var names []string
	for field := range t.Fields() {
		if tag := field.Tag.Get("toml"); tag != "" && tag != "-" {
			names = append(append(names, prefix+tag), keyNames(field.Type, prefix+tag+".")...)
		}
	}
	return names
}

// nearestKey prefers the same key in another table to a different key in the same one.
func nearestKey(name string, valid []string) string {
	suffix := "." + name[strings.LastIndexByte(name, '.')+1:]
	nearest := text.Nearest(name, valid)
	if moved := slices.DeleteFunc(slices.Clone(valid), func(v string) bool { return !strings.HasSuffix(v, suffix) }); len(moved) > 0 &&
		!strings.HasPrefix(nearest, name) {
		return text.Nearest(name, moved)
	}
	return nearest
}
