package unity

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Constraints are a plugin's Define Constraints. Unity builds the plugin if all of them hold. Each is a list of
// symbols, or of symbols after "!", joined by "||".
type Constraints []string

// Implies reports whether every build that meets c also meets other, as far as their text shows.
func (c Constraints) Implies(other Constraints) bool {
	return !slices.ContainsFunc(other, func(constraint string) bool { return !slices.Contains(c, constraint) })
}

// holdWhere reports whether each constraint has a term that satisfied accepts. It is told whether the term has no "!".
func (c Constraints) holdWhere(satisfied func(symbol string, wanted bool) bool) bool {
	for _, constraint := range c {
		anyHolds := slices.ContainsFunc(strings.Split(constraint, "||"), func(term string) bool {
			symbol, negated := strings.CutPrefix(strings.TrimSpace(term), "!")
			return satisfied(symbol, !negated)
		})
		if !anyHolds {
			return false
		}
	}
	return true
}

// canHold reports whether some build for Android may meet the constraints.
func (c Constraints) canHold() bool {
	return c.holdWhere(func(symbol string, wanted bool) bool {
		defined, isFixed := onAndroid(symbol)
		return !isFixed || defined == wanted
	})
}

var otherPlatform = text.Regexp(`^UNITY_(?:EDITOR|STANDALONE)(?:_(?:WIN|OSX|LINUX|64))?$|` +
	`^UNITY_(?:IOS|IPHONE|TVOS|VISIONOS|WEBGL|WSA|SERVER)$`)

// onAndroid reports whether a symbol is defined, if that is the same in every player for Android.
func onAndroid(symbol string) (defined, isFixed bool) {
	defined = symbol == "UNITY_ANDROID" || symbol == "PLATFORM_ANDROID"
	return defined, defined || otherPlatform().MatchString(symbol)
}

var versionSymbol = text.Regexp(`^UNITY_(\d+)(?:_(\d+))?(_OR_NEWER)?$`)

// defines reports whether a release build with the project's present settings has the symbol.
func (p *Project) defines(symbol string) bool {
	if defined, isFixed := onAndroid(symbol); isFixed {
		return defined
	}
	match := versionSymbol().FindStringSubmatch(symbol)
	if match == nil {
		return slices.Contains(p.symbols, symbol)
	}
	year, rest, _ := strings.Cut(p.editorVersion, ".")
	editor := []int{level(year), major(rest)}
	asked := []int{level(match[1]), level(match[2])}
	if match[3] != "" {
		return p.editorVersion == "" || slices.Compare(editor, asked) >= 0
	}
	return editor[0] == asked[0] && (match[2] == "" || editor[1] == asked[1])
}

// meets reports whether the project's present settings meet the constraints.
func (p *Project) meets(c Constraints) bool {
	if len(c) > 0 && !p.hasCompilerSymbols {
		p.hasCompilerSymbols = true
		p.readCompilerSymbols()
	}
	return c.holdWhere(func(symbol string, wanted bool) bool { return p.defines(symbol) == wanted })
}

var defineOption = text.Regexp(`(?m)^[^#\n]*?[-/]d(?:efine)?:\S+.*$`)

// readCompilerSymbols adds the symbols that the C# compiler's response file defines.
func (p *Project) readCompilerSymbols() {
	for _, line := range defineOption().FindAllString(p.read("Assets/csc.rsp"), -1) {
		for option := range strings.FieldsSeq(line) {
			if name, list, _ := strings.Cut(option, ":"); isOneOf(strings.TrimLeft(name, "-/"), "d", "define") {
				p.addSymbols(list)
			}
		}
	}
}

func (p *Project) addSymbols(list string) {
	isSeparator := func(r rune) bool { return strings.ContainsRune(`;, "`, r) }
	p.symbols = append(p.symbols, strings.FieldsFunc(list, isSeparator)...)
}

// dropOverridden switches off each overridable plugin that would be copied to the same place as another. Unity
// does so before it looks at Define Constraints, and of several that are all overridable it keeps the first.
func (p *Project) dropOverridden() {
	place := func(plugin Plugin) string {
		for entry := range plugin.Files {
			if plugin.Kind == Loose {
				return entry // a native library's has its ABI
			}
		}
		return path.Base(plugin.Path)
	}
	winners := map[string]Plugin{}
	for _, plugin := range p.Plugins {
		if first, taken := winners[place(plugin)]; !taken || (first.overridable && !plugin.overridable) {
			winners[place(plugin)] = plugin
		}
	}
	p.Plugins = slices.DeleteFunc(p.Plugins, func(plugin Plugin) bool {
		isOverridden := plugin.overridable && winners[place(plugin)].Path != plugin.Path
		if isOverridden {
			p.Disabled = append(p.Disabled, plugin.Path)
		}
		return isOverridden
	})
}
