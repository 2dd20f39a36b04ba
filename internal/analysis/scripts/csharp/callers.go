package csharp

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
)

// parameter is one of those of a method or constructor.
type parameter struct {
	method         call
	name, typeName string
	// index is its place among count parameters.
	index, count int
	// extension means that the method extends its first parameter, and variadic that its last takes any number.
	extension, variadic bool
}

// passed returns what the callers of a method pass for the parameter that is declared at a position.
func (p *project) passed(method call, declared int, typeName string) []*flow.Value {
	f := method.file
	all := f.arguments(method.open)
	param := parameter{
		method: method, name: f.at(declared), typeName: typeName,
		index: slices.IndexFunc(all, func(s span) bool { return declared < s.end }), count: len(all),
		extension: f.at(method.open+1) == "this",
		variadic:  len(all) > 0 && f.at(all[len(all)-1].start) == "params",
	}
	var sources []*flow.Value
	callers, escapes := p.callersOf(method, param.extension)
	for _, c := range callers {
		if arg, found := p.argumentFor(param, c); found && p.fits(arg.typeName, typeName) {
			sources = append(sources, arg.value)
		}
	}
	// Unity calls a component's methods by their names, with one argument at most.
	byName := param.count == 1 && p.mayBeComponent(f.classNameAt(method.name))
	if byName {
		sources = append(sources, p.sentTo(f.at(method.name))...)
	}
	switch {
	case len(sources) == 0 && !escapes && p.hasNoUnseenCallers(method):
		return []*flow.Value{flow.Uncalled()}
	case len(sources) == 0, escapes: // a scene, Java or Unity may call a method by its name
		return append(sources, flow.Unknown())
	case byName && f.hasModifier(method.name, "public") && !f.hasModifier(method.name, "static"):
		return append(sources, flow.FromScene())
	}
	return sources
}

// argumentFor returns what a call passes for a parameter, unless it passes nothing or is one of another overload.
func (p *project) argumentFor(param parameter, c call) (operand, bool) {
	f := c.file
	args := f.arguments(c.open)
	p.budget.Spend(len(args))
	index, room := param.index, param.count
	owner := param.method.file.classNameAt(param.method.name)
	onReceiver := param.extension && f.at(c.name-1) == "." && f.at(c.name-2) != owner
	if onReceiver {
		index--
		room--
	}
	if len(args) > room && !param.variadic {
		return operand{}, false
	}
	isNamed := func(arg span) bool { return f.at(arg.start+1) == ":" && f.at(arg.start) == param.name }
	if named := slices.IndexFunc(args, isNamed); named >= 0 {
		index = named
	}
	switch {
	case onReceiver && index == -1:
		return p.receiverOf(c), true
	case index < 0 || index >= len(args):
		return operand{}, false
	}
	return p.evaluate(f, args[index]), true
}

// hasNoUnseenCallers reports whether a declaration is that of a constructor which only the scripts can call.
func (p *project) hasNoUnseenCallers(method call) bool {
	f := method.file
	owner := f.ownerOf(method.name)
	if owner == nil || owner.name != f.at(method.name) || p.usedByDLLs[owner.name] {
		return false
	}
	isPublic := f.hasModifier(method.name, "public") && f.hasModifier(owner.body.start-1, "public")
	return !isPublic && !p.mayBeMadeUnseen(owner.name)
}

// mayBeMadeUnseen reports whether a type may be constructed by reflection, or by a new(...) whose type cannot be told.
func (p *project) mayBeMadeUnseen(typeName string) bool {
	for f := range p.files(p.holdersOf(typeName)) {
		all := span{0, len(f.tokens)}
		for i := range p.usesIn(f, all, typeName) {
			// As in typeof(T), or in a container's Bind<T>().
			if f.at(i-2) == "typeof" || (f.at(i+1) == ">" && f.at(i+2) == "(") {
				return true
			}
		}
		for i := range p.usesIn(f, all, "new") {
			hasArguments := f.at(i+1) == "(" && f.at(i+2) != ")"
			if hasArguments && !slices.ContainsFunc(p.constructed(call{f, i, i + 1}), func(t string) bool { return t != "" }) {
				return true
			}
		}
	}
	return false
}

// fits tells overloads apart, as far as strings go: it reports whether an argument of one type may be
// passed for another.
func (p *project) fits(argument, parameter string) bool {
	takesString := parameter == "string" || parameter == "String"
	return isVague(argument) || isVague(parameter) || (argument == "string") == takesString
}

func (f *file) classNameAt(i int) string {
	if around := f.classesAround(i); len(around) > 0 {
		return around[0].name
	}
	return ""
}

// callersOf returns the calls that may reach a method or constructor, and whether it may be called in some other way.
func (p *project) callersOf(method call, extension bool) (callers []call, escapes bool) {
	name := method.file.at(method.name)
	owner := method.file.classNameAt(method.name)
	if name == owner {
		return p.constructorCalls(owner), false
	}
	// Java calls the methods of a proxy, and a DLL may call an override.
	escapes = slices.Contains(p.lineage(owner), "AndroidJavaProxy") || method.file.hasModifier(method.name, "override")
	declared := position{method.file, method.name}
	for f, i := range p.uses(declared, name, declared.isPrivate()) {
		if f.declaredType(i) != "" || (!extension && !p.mayBeMemberOf(f, i, owner)) {
			continue
		}
		if c, isCall := f.callAt(i); isCall {
			callers = append(callers, c)
		} else {
			escapes = true
		}
	}
	return callers, escapes
}

// constructorCalls returns the calls of a type's constructors.
func (p *project) constructorCalls(typeName string) (callers []call) {
	for f := range p.files(p.holdersOf(typeName)) {
		for _, word := range []string{typeName, "base", "this", "new"} {
			for i := range p.usesIn(f, span{0, len(f.tokens)}, word) {
				if c, isCall := f.callAt(i); isCall && slices.Contains(p.constructed(c), typeName) {
					callers = append(callers, c)
				}
			}
		}
	}
	return callers
}

// senders are Unity's methods that take the name of a method, and then the argument to call it with.
var senders = []string{"SendMessage", "SendMessageUpwards", "BroadcastMessage", "StartCoroutine"}

// sentTo returns the arguments with which the scripts have Unity call the methods of that name.
func (p *project) sentTo(method string) []*flow.Value {
	var values []*flow.Value
	for f := range p.files(p.senders) {
		for _, sender := range senders {
			for i := range p.usesIn(f, span{0, len(f.tokens)}, sender) {
				c, isCall := f.callAt(i)
				if !isCall || !c.sendsArgument() {
					continue
				}
				args := f.arguments(c.open)
				if slices.Contains(p.evaluate(f, args[0]).value.Resolve(p.budget).Texts, method) {
					values = append(values, p.evaluate(f, args[1]).value)
				}
			}
		}
	}
	return values
}

// sendsArgument reports whether a call of one of the senders passes an argument on.
func (c call) sendsArgument() bool {
	args := c.file.arguments(c.open)
	return len(args) > 1 && c.file.at(args[1].start) != "SendMessageOptions"
}

// mayBeComponent reports whether a type may extend MonoBehaviour: it extends some class that the
// scripts do not declare.
func (p *project) mayBeComponent(typeName string) bool {
	return slices.ContainsFunc(p.lineage(typeName)[1:], func(base string) bool {
		likeInterface := len(base) > 1 && base[0] == 'I' && base[1] >= 'A' && base[1] <= 'Z'
		return !p.isType(base) && !likeInterface && !strings.HasPrefix(base, "AndroidJava")
	})
}
