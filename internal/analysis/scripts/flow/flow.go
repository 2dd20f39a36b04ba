// Package flow describes how C# reaches Java: which strings and Java objects may
// arrive at each call of Unity's AndroidJava classes. Source and compiled code share it.
//
// The order of statements is ignored: a variable is anything that is ever stored in it.
// Values are not safe for concurrent use.
package flow

import (
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Kind is what an Access does.
type Kind int

const (
	// Class looks a class up, Construct makes an object of it, and Proxy implements an interface.
	Class Kind = iota
	Construct
	Proxy
	Method
	Field
)

// Access is one place where C# names a Java class or member.
type Access struct {
	Kind Kind
	// Name is that of the class or, for a Method or Field, of the member of Receiver.
	Name, Receiver *Value
	// Arguments is how many are passed, or AnyNumber.
	Arguments int
	// Doubtful means that the call may be to a C# method of the same name, such as Get.
	Doubtful bool
	// Unfinished means that a trail to its name or its receiver has run out of its Budget.
	Unfinished bool
	At         diag.Place
}

// AnyNumber stands for a number of arguments that cannot be told.
const AnyNumber = -1

// MemberKind returns what a method of AndroidJavaObject accesses, if it is one that takes a member's name.
func MemberKind(method string) (Kind, bool) {
	switch method {
	case "Call", "CallStatic":
		return Method, true
	case "Get", "GetStatic", "Set", "SetStatic":
		return Field, true
	}
	return 0, false
}

// LookupKind is MemberKind for AndroidJNI and AndroidJNIHelper, where the name is the second argument.
func LookupKind(method string) (Kind, bool) {
	switch method {
	case "GetMethodID", "GetStaticMethodID":
		return Method, true
	case "GetFieldID", "GetStaticFieldID":
		return Field, true
	}
	return 0, false
}

// ConstructorKind returns what the constructor of one of Unity's classes does with a class's name.
func ConstructorKind(class string) (Kind, bool) {
	switch class {
	case "AndroidJavaClass":
		return Class, true
	case "AndroidJavaObject":
		return Construct, true
	case "AndroidJavaProxy":
		return Proxy, true
	}
	return 0, false
}

// Mention is a string that a script spells out or puts together.
type Mention struct {
	Text string
	At   diag.Place
}

// Gap stands in a string for a part that is computed at run time.
const Gap = "\x00"

// Value is what an expression or variable may hold. The zero value holds nothing, as null does.
type Value struct {
	own Set
	// sources are the values that flow into this one, and findSources gives more of them when first asked.
	sources     []*Value
	findSources func() []*Value

	resolved *Set
	// combine makes strings from those of parts. busy is set while it runs.
	parts   []*Value
	combine func(parts []string) string
	busy    bool
}

// Set is all that a Value may be.
type Set struct {
	// Texts may have a Gap.
	Texts []string
	// Origins are the accesses whose results it may be.
	Origins []*Access
	// Unknown means that it may be something else too, and Java that its type is one of Unity's AndroidJava classes.
	Unknown, Java bool
	// Uncalled means that it may be that of code which cannot run, such as a constructor that nothing calls.
	Uncalled bool
	// FromScene means that a scene may give it another string. Few do, so that is worth a wider rule but no warning.
	FromScene bool
}

// Names returns the strings of the set, with a lone Gap for whatever is unknown.
func (s Set) Names() []string {
	if s.Unknown {
		return append(slices.Clone(s.Texts), Gap)
	}
	return s.Texts
}

// Unknown returns a value of which nothing can be told.
func Unknown() *Value { return &Value{own: Set{Unknown: true}} }

// Uncalled returns the value of code that cannot run.
func Uncalled() *Value { return &Value{own: Set{Uncalled: true}} }

// FromScene returns the value that a scene's event may pass to a method.
func FromScene() *Value { return &Value{own: Set{FromScene: true}} }

// Text returns a string's value.
func Text(s string) *Value { return &Value{own: Set{Texts: []string{s}}} }

// Java returns v, marked as a Java object.
func Java(v *Value) *Value { return &Value{own: Set{Java: true}, sources: []*Value{v}} }

// Result returns the object that an access gives.
func Result(a *Access) *Value { return &Value{own: Set{Origins: []*Access{a}, Java: !a.Doubtful}} }

// Either returns a value that is any of the given ones.
func Either(values ...*Value) *Value { return &Value{sources: values} }

// Later is Either for values that are worked out only if they are needed.
func Later(find func() []*Value) *Value { return &Value{findSources: find} }

// Add lets source flow into v. It goes before any call of Resolve.
func (v *Value) Add(source *Value) { v.sources = append(v.sources, source) }

// Join returns the concatenation of strings.
func Join(parts ...*Value) *Value {
	return &Value{parts: parts, combine: func(parts []string) string { return strings.Join(parts, "") }}
}

var formatItem = text.Regexp(`\{\d+[^}]*\}`)

// Format returns what String.Format makes of a pattern and its arguments.
func Format(patternAndArguments ...*Value) *Value {
	return &Value{parts: patternAndArguments, combine: func(parts []string) string {
		if len(parts) == 0 {
			return Gap
		}
		return formatItem().ReplaceAllStringFunc(parts[0], func(item string) string {
			index, err := strconv.Atoi(item[1 : len(item)-1])
			if err != nil || index >= len(parts)-1 {
				return Gap
			}
			return parts[index+1]
		})
	}}
}

// What the work of Resolve costs: a call, a look at one value, and the making of one string.
const resolveSteps, valueSteps, textSteps = 10, 2, 8

// Resolve returns all that may flow into v. If the budget's trail runs out, that includes what is unknown.
func (v *Value) Resolve(b *Budget) Set {
	if v.resolved != nil {
		return *v.resolved
	}
	if v.sources == nil && v.findSources == nil && v.combine == nil {
		return v.own
	}
	if !b.Spend(resolveSteps) {
		return Set{Unknown: true}
	}
	var all Set
	seen := map[*Value]bool{v: true}
	for todo := []*Value{v}; len(todo) > 0; todo = todo[1:] {
		next := todo[0]
		own := next.ownSet(b)
		all.add(own)
		if find := next.findSources; find != nil {
			next.findSources = nil
			next.sources = append(next.sources, find()...)
		}
		if !b.Spend(valueSteps + len(own.Texts) + len(next.sources)) {
			all.Unknown = true
			break
		}
		for _, source := range next.sources {
			if !seen[source] {
				seen[source] = true
				todo = append(todo, source)
			}
		}
	}
	slices.Sort(all.Texts)
	all.Texts = slices.Compact(all.Texts)
	if !b.RanOut() {
		v.resolved = &all
	}
	return all
}

func (s *Set) add(other Set) {
	s.Texts = append(s.Texts, other.Texts...)
	s.Origins = append(s.Origins, other.Origins...)
	s.Unknown = s.Unknown || other.Unknown
	s.Java = s.Java || other.Java
	s.Uncalled = s.Uncalled || other.Uncalled
	s.FromScene = s.FromScene || other.FromScene
}

// A string that may be more or longer than this is taken as unknown.
const mostTexts, longestText = 4096, 1000

// ownSet returns what v holds apart from its sources.
func (v *Value) ownSet(b *Budget) Set {
	if v.busy { // the string is built from itself
		return Set{Unknown: true}
	}
	if v.combine == nil {
		return v.own
	}
	v.busy = true
	defer func() { v.busy = false }()
	var own Set
	choices := make([][]string, len(v.parts))
	count := 1
	for i, part := range v.parts {
		set := part.Resolve(b)
		set.Unknown = set.Unknown || len(set.Origins) > 0 || len(set.Texts) == 0
		own.FromScene = own.FromScene || set.FromScene
		choices[i] = set.Names()
		if count*len(choices[i]) > mostTexts {
			choices[i] = []string{Gap}
		}
		count *= len(choices[i])
	}
	chosen := make([]string, len(choices))
	for n := range count {
		for i, names := range choices { // n is a number with one digit for each part
			chosen[i] = names[n%len(names)]
			n /= len(names)
		}
		combined := v.combine(chosen)
		if !b.Spend(textSteps + len(chosen) + len(combined)/8) {
			return Set{Unknown: true}
		}
		if len(combined) <= longestText {
			own.Texts = append(own.Texts, combined)
		} else {
			own.Unknown = true
		}
	}
	v.own = own
	v.combine = nil
	return own
}
