package manifest

import (
	"maps"
	"slices"
	"strings"
)

// kind says how the elements of one tag are matched and combined.
type kind struct {
	// keys are the android: attributes that together tell elements apart. With none, the tag alone matches.
	keys []string
	// firstKey means that only the first key that is present counts.
	firstKey bool
	// repeats marks elements that are never combined. Their key is what their children match.
	repeats bool
	// appOnly marks elements that are not taken from a library.
	appOnly bool
	// rules covers the android: attributes that are not simply equal or in conflict.
	rules map[string]rule
}

// rule is what is special about one attribute.
type rule struct {
	// class marks a name that is no class's but, like those that package components lists, gets its input's package if it is short.
	class bool
	// appOnly marks an attribute that is not taken from a library.
	appOnly bool
	// implicit is the value that takes part in the merge when the attribute is absent.
	implicit string
	// bound marks a limit that holds only if both elements state one.
	bound bool
	// combine gives the value for two that differ, if there is one.
	combine func(higher, lower string) (string, bool)
	// check says what a wrong value should be, or returns "".
	check func(value string) string
}

const distributionNS = "http://schemas.android.com/apk/distribution"

var (
	className = rule{class: true}
	highest   = rule{combine: func(higher, _ string) (string, bool) { return higher, true }}
	required  = rule{implicit: "true", combine: either, check: checkBoolean}
	profiling = rule{implicit: "true", combine: highest.combine}

	byName    = []string{"name"}
	unknown   = &kind{}
	single    = &kind{}
	named     = &kind{keys: byName}
	likeClass = &kind{keys: byName, rules: map[string]rule{"name": className}}
	library   = &kind{keys: byName, rules: map[string]rule{"required": required}}
	filter    = &kind{repeats: true}
	module    = &kind{appOnly: true}
	request   = &kind{keys: byName, rules: map[string]rule{"purposeString": highest}}
	purpose   = &kind{keys: byName, rules: map[string]rule{minSDK: widest(-1), maxSDK: widest(+1)}}

	queriedProvider = &kind{keys: []string{"authorities"}}
)

var kinds = map[string]*kind{
	"application": {rules: map[string]rule{
		"hasCode":      {appOnly: true, combine: either},
		"localeConfig": {appOnly: true}, "useEmbeddedDex": {appOnly: true}, "extractNativeLibs": {appOnly: true},
	}},
	"activity":       named,
	"activity-alias": likeClass,
	"service":        {keys: byName, rules: map[string]rule{serviceType: {combine: joinFlags}}},
	"receiver":       named,
	"provider":       named,

	"intent-filter": filter, "intent": filter,

	"permission": {keys: byName, rules: map[string]rule{"protectionLevel": {check: checkProtectionLevel}}},
	"uses-feature": {keys: []string{"name", "glEsVersion"}, firstKey: true, rules: map[string]rule{
		"required": required, "glEsVersion": {check: checkGLVersion},
	}},
	"uses-library": library, "uses-native-library": library,
	"uses-sdk-library": {keys: byName, rules: map[string]rule{"name": className, "required": required}},

	"uses-permission": request, "uses-permission-sdk-23": request,
	"purpose": purpose, "general-purpose": purpose, "specific-purpose": purpose,

	"meta-data": named, "property": likeClass, "permission-group": named, "permission-tree": named,
	"supports-gl-texture": named, "package": named, "action": named, "category": named,

	"screen":      {keys: []string{"screenSize", "screenDensity"}},
	"sdk-library": {keys: []string{"name", "versionMajor"}, rules: likeClass.rules},
	"attribution": {keys: []string{"tag"}},
	"nav-graph":   {keys: []string{"value"}},

	"uses-sdk": {rules: map[string]rule{minSDK: highest, targetSDK: highest, maxSDK: highest}},
	"instrumentation": {rules: map[string]rule{
		"name": highest, "targetPackage": highest, "functionalTest": highest, "handleProfiling": highest, "label": highest,
	}},
	"profileable": {rules: map[string]rule{"shell": profiling, "enabled": profiling}},

	"manifest": single, "queries": single, "supports-screens": single, "compatible-screens": single,
	"uses-configuration": single, "data": single,
	"grant-uri-permission": single, "path-permission": single,

	"module": module,
}

const serviceType = "foregroundServiceType"

func kindOf(tag name, parent *element) *kind {
	switch {
	case tag == name{distributionNS, "module"}:
		return module
	case tag.uri != "" || kinds[tag.local] == nil:
		return unknown
	case tag.local == "provider" && parent != nil && parent.is("queries"):
		return queriedProvider
	}
	return kinds[tag.local]
}

func (k *kind) rule(n name) rule {
	if n != android(n.local) {
		return rule{}
	}
	return k.rules[n.local]
}

// identity is what matching siblings share. The removeAll markers for a tag have one of their own.
type identity struct {
	tag       name
	key       string
	removeAll bool
}

func (el *element) identity() identity {
	if el.op == opRemoveAll {
		return identity{tag: el.tag, removeAll: true}
	}
	return identity{tag: el.tag, key: el.key()}
}

func (el *element) key() string {
	var parts []string
	if el.kind.repeats {
		for _, c := range el.children {
			for _, a := range c.attrs {
				if a.name == android(a.name.local) && (c.is("data") || a.name == nameAttr) {
					parts = append(parts, c.tag.local+":"+a.name.local+":"+a.value)
				}
			}
		}
		slices.Sort(parts)
	}
	for _, key := range el.kind.keys {
		value := el.get(android(key))
		if value == "" {
			continue
		}
		if key == "name" && strings.HasPrefix(value, ".") {
			value = el.doc.keyPackage + value
		}
		parts = append(parts, value)
		if el.kind.firstKey {
			break
		}
	}
	return strings.Join(parts, "+")
}

// dropAppOnly takes out of a library's manifest what only an app may declare.
func dropAppOnly(root *element) {
	root.walk(func(el *element) {
		el.keep(func(c *element) bool { return !c.kind.appOnly })
		el.attrs = slices.DeleteFunc(el.attrs, func(a attribute) bool { return el.kind.rule(a.name).appOnly })
		maps.DeleteFunc(el.marked, func(n name, _ string) bool { return el.kind.rule(n).appOnly })
	})
}
