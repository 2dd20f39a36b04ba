package scripts

import (
	"index/suffixarray"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/scripts/flow"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// types is the Java classes that an object may have, as far as its declaration says.
type types struct {
	classes []string
	// open means that it may be of any other class too.
	open bool
}

func (t *types) add(other types) {
	t.classes = append(t.classes, other.classes...)
	t.open = t.open || other.open
}

// follower holds C#'s accesses against the classes.
type follower struct {
	*search
	results map[*flow.Access]*types
	// reached are the classes that an access names or returns.
	reached map[string]bool
	// constructsAny means that a constructor of an unknown class is called.
	constructsAny bool
	// warned has the places in Computed and in Blind, and guessed the computed names whose classes are kept for a file.
	warned  map[warning]bool
	guessed map[flow.Mention]bool
}

type warning struct {
	list *[]diag.Place
	at   diag.Place
}

// warn adds a place to a list, once.
func (f *follower) warn(list *[]diag.Place, at diag.Place) {
	if !f.warned[warning{list, at}] {
		f.warned[warning{list, at}] = true
		*list = append(*list, at)
	}
}

// follow keeps what the accesses reach. A class that a string names, and no access is seen to get, is kept whole.
func (s *search) follow(accesses []*flow.Access, mentions []flow.Mention) {
	f := &follower{
		search: s, results: map[*flow.Access]*types{}, reached: map[string]bool{},
		warned: map[warning]bool{}, guessed: map[flow.Mention]bool{},
	}
	// The classes go first: one that is nowhere shows that the app has further libraries, which an editor script may add.
	for _, a := range accesses {
		if a.Kind != flow.Method && a.Kind != flow.Field {
			f.resultOf(a)
		}
	}
	for class := range f.reached {
		s.Incomplete = s.Incomplete || !s.defines(class) && s.declared[class] == nil && !s.isAlwaysThere(class)
	}
	for _, a := range accesses {
		f.resultOf(a)
	}
	inJavaCode := map[string]bool{}
	for _, a := range accesses {
		inJavaCode[a.At.Input] = inJavaCode[a.At.Input] || !a.Doubtful
	}
	for _, m := range mentions {
		f.mention(m, inJavaCode[m.At.Input])
	}
	for _, class := range slices.Sorted(maps.Keys(f.reached)) {
		if len(s.Blind) > 0 || len(s.unfinishedCalls) > 0 {
			s.keepWhole(class)
		} else if f.constructsAny {
			s.keepByName(class, constructor, false)
		}
	}
}

// mayNameClass reports whether a string is worth a look by mention.
func (s *search) mayNameClass(literal string) bool {
	if !strings.ContainsAny(literal, "./") || strings.ContainsAny(literal, " \n") {
		return false
	}
	isSignature := strings.HasSuffix(literal, ";") || strings.HasPrefix(literal, "(")
	return isSignature || s.classNamed(literal) != "" || s.declared[code.Slashed(literal)] != nil || likeClass().MatchString(literal)
}

// isPartOfName reports whether a literal, apart from its placeholders, stands in the name of a class of a library or a
// source plugin. The first call must come after all source plugins are read.
func (s *search) isPartOfName(literal string) bool {
	for _, piece := range splitAtPlaceholders(literal) {
		piece = strings.ReplaceAll(code.Slashed(piece), "$", "/")
		if piece != "" && s.nameIndex().Lookup([]byte(piece), 1) == nil {
			return false
		}
	}
	return true
}

// indexNames returns an index of the classes as a signature has them, but with a slash for each $.
func (s *search) indexNames() *suffixarray.Index {
	names := slices.AppendSeq(slices.Clone(s.sortedNames), maps.Keys(s.declared))
	return suffixarray.New([]byte("L" + strings.ReplaceAll(strings.Join(names, ";L"), "$", "/")))
}

func (f *follower) mention(m flow.Mention, inJavaCode bool) {
	if strings.Contains(m.Text, ";") { // a signature for JNI
		graph.DescriptorClasses(m.Text, func(class string) {
			if f.defines(class) {
				f.use(Use{Class: class, Place: m.At})
				f.keepClass(class)
			}
		})
		return
	}
	class := f.classNamed(m.Text)
	if unseen := code.Slashed(m.Text); class == "" && (f.declared[unseen] != nil || f.Incomplete && inJavaCode && likeClass().MatchString(m.Text)) {
		class = unseen
	}
	if class == "" {
		return
	}
	f.use(Use{Class: class, Place: m.At})
	if !f.reached[class] {
		f.keepWhole(class)
	}
}

// resultOf keeps what an access reaches, and returns the classes of the object that it gives.
func (f *follower) resultOf(a *flow.Access) types {
	if known := f.results[a]; known != nil {
		return *known
	}
	f.results[a] = &types{open: true} // in a loop, it is its own receiver
	var result types
	if a.Kind == flow.Method || a.Kind == flow.Field {
		result = f.member(a)
	} else {
		result = f.class(a)
	}
	slices.Sort(result.classes)
	result.classes = slices.Compact(result.classes)
	f.results[a] = &result
	return result
}

func (f *follower) typesOf(set flow.Set) types {
	all := types{open: set.Unknown || len(set.Origins) == 0}
	for _, origin := range set.Origins {
		all.add(f.resultOf(origin))
	}
	slices.Sort(all.classes)
	all.classes = slices.Compact(all.classes)
	return all
}

func namesOf(a *flow.Access) []string {
	set := a.Name.Settled()
	set.Unknown = set.Unknown || len(set.Origins) > 0 // Java gave the name
	if a.Kind == flow.Method || a.Kind == flow.Field {
		// A class that is wrongly taken as unused is still kept for the string that names it. A member would not be.
		set.Unknown = set.Unknown || set.Uncalled
	}
	return set.Names()
}

func (f *follower) class(a *flow.Access) types {
	var result types
	if a.Receiver != nil { // a proxy that is given an AndroidJavaClass
		set := a.Receiver.Settled()
		result = f.typesOf(set)
		isUncalled := set.Uncalled && !set.Unknown && len(set.Origins) == 0
		if result.open && !isUncalled {
			f.warn(&f.Computed, a.At)
		}
	}
	names := namesOf(a)
	if len(names) == 0 && a.Receiver == nil && !a.Name.Settled().Uncalled { // only null is seen to get there
		names = []string{flow.Gap}
	}
	for _, name := range names {
		class := code.Slashed(name)
		switch {
		case strings.Contains(name, flow.Gap):
			result.open = true
			f.computed(a, class)
		case f.classNamed(name) != "":
			result.classes = append(result.classes, f.classNamed(name))
		case javaName().FindString(code.Dotted(name)) == code.Dotted(name) && name != "":
			result.classes = append(result.classes, class)
		}
	}
	for _, class := range result.classes {
		f.reached[class] = true
		f.use(Use{Class: class, Place: a.At})
		if len(names) > 0 { // else it comes from another access, which has the place
			f.noteIfUndefined(Use{Class: class, Place: a.At, Guessed: a.Doubtful || len(names) > 1})
		}
		f.keepClass(class)
		if a.Kind == flow.Proxy {
			f.keepWhole(class)
			f.reachParameters(class)
		}
		if a.Kind == flow.Construct {
			f.named(class, constructor, a)
		}
	}
	return result
}

// computed handles a class name with gaps. Every class that it may stand for is kept, if that narrows them down.
func (f *follower) computed(a *flow.Access, name string) {
	prefix, _, _ := strings.Cut(name, flow.Gap)
	if strings.Contains(prefix, "/") && f.isAlwaysThere(prefix+"?/") && prefix != "android/" {
		return
	}
	f.warn(&f.Computed, a.At)
	f.constructsAny = f.constructsAny || a.Kind == flow.Construct
	inFile := flow.Mention{Text: name, At: diag.Place{Input: a.At.Input}}
	if !strings.Contains(name, "/") || f.guessed[inFile] {
		return
	}
	f.guessed[inFile] = true
	first, _ := slices.BinarySearch(f.sortedNames, prefix)
	parts := strings.Split(name, flow.Gap)
	for _, class := range f.sortedNames[first:] {
		if !strings.HasPrefix(class, prefix) {
			break
		}
		if fillsGaps(class, parts) {
			f.use(Use{Class: class, Place: a.At, Guessed: true})
			f.keepWhole(class)
		}
	}
}

// fillsGaps reports whether a name is two or more parts in order, with anything between them.
func fillsGaps(name string, parts []string) bool {
	rest, fits := strings.CutPrefix(name, parts[0])
	for _, part := range parts[1 : len(parts)-1] {
		if fits {
			_, rest, fits = strings.Cut(rest, part)
		}
	}
	return fits && strings.HasSuffix(rest, parts[len(parts)-1])
}

// reachParameters notes the objects that Java hands to a proxy.
func (f *follower) reachParameters(proxied string) {
	for m := range f.membersOf(proxied) {
		if m.isField() {
			continue
		}
		for _, parameter := range classfile.Parameters(m.descriptor) {
			if class := classfile.ClassOf(parameter); f.defines(class) {
				f.reached[class] = true
			}
		}
	}
}

func (f *follower) member(a *flow.Access) types {
	set := a.Receiver.Settled()
	receiver := f.typesOf(set)
	var result types
	all := namesOf(a)
	names := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return strings.Contains(name, flow.Gap) })
	if len(names) < len(all) {
		result.open = true
		f.anyMember(receiver, a.At, set.Java || !a.Doubtful)
	}
	if a.Name.Settled().FromScene {
		f.anyMember(receiver, a.At, false)
	}
	// To hold each name against each class would take too long, so the classes stay whole.
	const mostPairs = 100_000
	if len(names)*len(receiver.classes) > mostPairs {
		f.anyMember(receiver, a.At, false)
		receiver = types{open: true}
	}
	for _, name := range names {
		// The object may be of a class that is not seen, or of a subclass of those that are.
		found := false
		for _, class := range receiver.classes {
			members, complete := f.named(class, name, a)
			found = found || complete
			for _, m := range members {
				result.add(f.reach(m.result()))
			}
			result.open = result.open || !complete || len(members) == 0
		}
		if receiver.open || !found || f.anyIsInexact(set, receiver, name, a) {
			result.open = true
			f.anywhere(name, a.Kind == flow.Field, set.Java || !a.Doubtful)
		}
	}
	return result
}

// anyIsInexact reports whether the receiver may be a result whose own class has members of that name which its declared class lacks.
func (f *follower) anyIsInexact(set flow.Set, receiver types, name string, a *flow.Access) bool {
	if !slices.ContainsFunc(set.Origins, func(origin *flow.Access) bool { return origin.Kind == flow.Method || origin.Kind == flow.Field }) {
		return false
	}
	for _, m := range f.declarers()[name] {
		for _, class := range receiver.classes {
			_, inherited := f.hierarchy.Resolve(classfile.Ref{Owner: class, Name: name, Descriptor: m.descriptor})
			if !inherited && m.isField() == (a.Kind == flow.Field) && f.hierarchy.IsSubtype(m.owner, class) {
				return true
			}
		}
	}
	return false
}

func (f *follower) reach(class string) types {
	if !f.defines(class) {
		return types{open: true}
	}
	f.reached[class] = true
	return types{classes: []string{class}}
}

// anyMember handles a member whose name is computed.
func (f *follower) anyMember(receiver types, at diag.Place, isJava bool) {
	for _, class := range receiver.classes {
		f.keepWhole(class)
	}
	if receiver.open && isJava {
		f.warn(&f.Blind, at)
	}
}

// anywhere keeps the members of a name in every class.
func (f *follower) anywhere(name string, isField, isJava bool) {
	if name == constructor {
		f.constructsAny = true
		return
	}
	// An object whose type cannot be told, such as an element of an array, may be one of Java's all the same.
	f.keepAnywhere(name, isField, f.Incomplete || f.sourceWords[name] || (isJava && len(f.declared) > 0))
}

// declares reports whether a source plugin's class must have a member of that name itself: its file has
// the word, and is Java that extends nothing. In Kotlin, no word tells that a class extends another.
func (f *follower) declares(class, name string) bool {
	words := f.declared[class]
	return words[name] && !words["extends"] && !words["fun"] && !words["val"] && !words["var"]
}

// named keeps the members of a class that an access to name may reach. It reports whether there is no need to look elsewhere.
func (f *follower) named(class, name string, a *flow.Access) (members []member, complete bool) {
	isField := a.Kind == flow.Field
	if f.hierarchy.Class(class) == nil {
		f.keepByName(class, name, isField)
		return nil, f.isAlwaysThere(class) || f.declares(class, name)
	}
	for m := range f.membersOf(class) {
		if m.name == name && m.isField() == isField {
			members = append(members, m)
		}
	}
	fitting := slices.DeleteFunc(slices.Clone(members), func(m member) bool {
		return isField || len(classfile.Parameters(m.descriptor)) != a.Arguments
	})
	if len(fitting) > 0 {
		members = fitting
	}
	for _, m := range members {
		f.keepMember(m)
	}
	return members, len(members) > 0
}
