package resources

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/restable"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/xmldoc"
)

// lookup is one way in which a class finds resources by name.
type lookup struct {
	in *code.Class
	// resourceType and name are patterns.
	resourceType, name string
	// isTest means that the name is only compared, or an attr's, so that one which is not seen is no cause to warn.
	isTest bool
}

// isUnknown reports whether so little is known of the name that it may be any resource's.
func (l lookup) isUnknown() bool {
	const shortest = 3
	return strings.Contains(l.name, flow.Hole) && flow.Fixed(l.name) < shortest
}

// lookups gathers those of the inputs.
type lookups []lookup

// add adds each name with each type. A name may also have the form package:type/name.
func (list *lookups) add(in *code.Class, types, names []flow.Value, isTest bool) {
	if len(types) == 0 {
		types = anyText
	}
	for _, name := range names {
		if strings.HasPrefix(strings.TrimPrefix(name.Text, "@"), "android:") {
			continue
		}
		for _, t := range types {
			l := lookup{in: in, resourceType: t.Text, name: name.Text, isTest: isTest}
			if folder, last := path.Split(name.Text); folder != "" {
				l.resourceType, l.name = strings.TrimSuffix(folder[strings.LastIndexAny(folder, ":@")+1:], "/"), last
			}
			l.name = restable.FieldName(classfile.ToUTF8(l.name))
			*list = append(*list, l)
		}
	}
}

var (
	anyText  = []flow.Value{{Text: flow.Hole}}
	attrType = []flow.Value{{Text: restable.Attr}}
)

func isOnly(values []flow.Value, text string) bool {
	return len(values) > 0 && !slices.ContainsFunc(values, func(v flow.Value) bool { return v.Text != text })
}

// addCalls adds the calls of getIdentifier, and those that read an attribute of an element by its name.
func (list *lookups) addCalls(strs *flow.Analysis) {
	const namespace, resourceType, resourcePackage = 1, 2, 3
	for _, e := range strs.Uses(flow.ResourceName) {
		if !isOnly(e.Operand(resourcePackage), "android") {
			list.add(e.In, e.Operand(resourceType), e.Values(), false)
		}
	}
	for _, e := range strs.Uses(flow.Attribute) {
		if readsResourceXML(e.Call) && !isOnly(e.Operand(namespace), xmldoc.AndroidNS) {
			list.add(e.In, attrType, e.Values(), true)
		}
	}
	for _, call := range strs.Sources(flow.ResourceName) {
		list.addTests(call, anyText)
	}
	for _, call := range strs.Sources(flow.Attribute) {
		if readsResourceXML(call) {
			list.addTests(call, attrType)
		}
	}
}

// readsResourceXML tells a parser of resources from one of any other XML.
func readsResourceXML(call flow.Call) bool {
	return strings.HasPrefix(call.Owner, "android/") || slices.ContainsFunc(call.In.Pool, func(k classfile.Constant) bool {
		return k.Text == xmldoc.AutoNS || k.Text == "(I)Landroid/content/res/XmlResourceParser;"
	})
}

// addTests adds the names with which code compares the one that a call gives.
func (list *lookups) addTests(call flow.Call, types []flow.Value) {
	for _, e := range call.Result() {
		// The prefix leaves the end of a name as it is.
		if e.Kind != flow.Comparison || strings.HasPrefix(e.Name, "endsWith") || strings.HasPrefix(e.Name, "replace") {
			continue
		}
		others := slices.Clone(e.Others())
		for i := range others {
			if strings.HasPrefix(e.Name, "startsWith") {
				others[i].Text += flow.Hole
			}
		}
		list.add(e.In, types, others, true)
	}
}

// addReflection adds the fields that code asks an R class for. Class is the pattern of its name, and ends are those of the class.
func (list *lookups) addReflection(class string, ends []flow.End) {
	pkg, resourceType, isR := strings.Cut(code.Slashed(class), "/R$")
	if !isR || restable.IsPlatform(pkg) {
		return
	}
	for _, e := range ends {
		switch {
		case e.Kind == flow.Reflected && strings.Contains(e.Name, "Field"):
			list.add(e.In, []flow.Value{{Text: resourceType}}, e.Operand(1), false)
		case e.Kind == flow.Unknown:
			list.add(e.In, []flow.Value{{Text: resourceType}}, anyText, false)
		}
	}
}

// addURL adds the resource that a pattern such as android.resource://app/raw/name gives. A URL may also have an id.
func (list *lookups) addURL(in *code.Class, url string) {
	_, rest, found := strings.Cut(url, "/"+webViewMark+"/")
	if _, withHost, isResolvers := strings.Cut(url, resolverMark+"//"); isResolvers {
		_, rest, _ = strings.Cut(withHost, "/")
		found = strings.Contains(rest, "/")
	}
	if found {
		end := strings.IndexAny(rest+".", ".\"' ?")
		list.add(in, nil, []flow.Value{{Text: rest[:end]}}, false)
	}
}

func findLookups(ctx context.Context, strs *flow.Analysis, classes []*code.Class) (lookups, error) {
	var list lookups
	list.addCalls(strs)
	isR := func(name string) bool { return strings.Contains(name, "/R$") }
	ways, err := code.Naming(ctx, classes, classfile.Linked, isR)
	if err != nil {
		return nil, err
	}
	for i, c := range classes {
		if ways[i] == 0 {
			continue
		}
		for _, t := range strs.TraceClasses(c, isR) {
			list.addReflection(t.Text, t.Ends)
		}
	}
	traces, err := strs.Trace(ctx, func(_ *code.Class, text string) bool {
		return strings.Contains(text, ".R$") || strings.Contains(text, webViewMark) || strings.Contains(text, resolverMark)
	})
	for _, t := range traces {
		for _, e := range t.Ends {
			if e.Kind == flow.Class {
				list.addReflection(e.Whole(), e.Result())
			} else if e.Kind != flow.Message && e.Kind != flow.Comparison && !strings.HasPrefix(e.Name, "startsWith") {
				list.addURL(t.In, e.Whole())
			}
		}
	}
	return list, err
}

// keepLookedUp keeps the resources that code finds by name. It returns the lookups whose names it cannot tell, by input.
func (k *exemptions) keepLookedUp(ctx context.Context) (map[*scope]lookups, error) {
	var classes []*code.Class
	scopeOf := map[*code.Class]*scope{}
	for _, s := range k.scopes {
		for _, c := range code.Program(s.Library) {
			classes = append(classes, c)
			scopeOf[c] = s
		}
	}
	if len(k.all) == 0 {
		return nil, nil
	}
	byName := map[string][]restable.Name{}
	for _, name := range restable.Sorted(k.resources) {
		byName[name.Name] = append(byName[name.Name], name)
	}
	strs := flow.New(classes)
	list, err := findLookups(ctx, strs, classes)
	if err != nil {
		return nil, err
	}
	unknown := map[*scope]lookups{}
	for _, l := range list {
		if !l.isUnknown() {
			k.keepFound(l, scopeOf[l.in], byName)
		} else if !l.isTest {
			unknown[scopeOf[l.in]] = append(unknown[scopeOf[l.in]], l)
		}
	}
	// A name that cannot be followed back from the lookup may still be seen to go there, as from a list that is split.
	traces, err := strs.Trace(ctx, func(c *code.Class, text string) bool { return unknown[scopeOf[c]] != nil && byName[text] != nil })
	for _, t := range traces {
		for _, e := range t.Ends {
			if e.Kind == flow.ResourceName && e.Whole() == t.Text {
				var more lookups
				more.add(e.In, e.Operand(2), []flow.Value{{Text: t.Text}}, false)
				for _, l := range more {
					k.keepFound(l, scopeOf[t.In], byName)
				}
			}
		}
	}
	return unknown, err
}

func (k *exemptions) keepFound(l lookup, s *scope, byName map[string][]restable.Name) {
	candidates := byName[l.name]
	if strings.Contains(l.name, flow.Hole) {
		candidates = restable.Sorted(k.resources)
	}
	for _, name := range candidates {
		if flow.Matches(l.resourceType, name.Type) && flow.Matches(l.name, name.Name) {
			k.keep(k.find(s, name), code.Dotted(l.in.Name())+" looks it up by name")
		}
	}
}

// atRisk returns, by input, the classes that may compute the name of a resource which got a prefix.
func (n *names) atRisk(unknown map[*scope]lookups) map[*scope][]string {
	classes := map[*scope][]string{}
	for s, list := range unknown {
		for _, l := range list {
			mayMiss := slices.ContainsFunc(n.all, func(c *resource) bool {
				// Code that does not speak of ids looks for something to load, which an id is not.
				isLoaded := c.name.Type != restable.ID || l.resourceType == restable.ID
				return c.affix != "" && isLoaded && flow.Matches(l.resourceType, c.name.Type) && flow.Matches(l.name, c.name.Name)
			})
			if class := code.Dotted(l.in.Name()); mayMiss && !slices.Contains(classes[s], class) {
				classes[s] = append(classes[s], class)
			}
		}
	}
	return classes
}

// warnOfLookups reports the classes that may compute the name of a resource that was renamed.
// Once the user has set resources.unprefixed, they have been looked at.
func warnOfLookups(callers map[*scope][]string, reviewed bool, sink *diag.Sink) {
	if len(callers) == 0 {
		return
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Code: diag.LookupByName,
		Message: "code in " + text.Count(len(callers), "input") + " looks resources up by name, and will not find those that got the prefix",
		Fix:     "List the resources that it looks up, or none with []:\n[resources]\nunprefixed = [\"drawable/flag_*\"]",
	}
	for s, classes := range callers {
		d.Subjects = append(d.Subjects, classes...)
		d.Details = append(d.Details, s.Library.Name+": "+strings.Join(text.Examples(classes), ", "))
	}
	slices.Sort(d.Details)
	slices.Sort(d.Subjects)
	if reviewed {
		d.Severity, d.Fix = diag.Note, ""
	}
	sink.Add(d)
}
