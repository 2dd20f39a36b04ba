package proguard

import (
	"slices"
	"strings"
)

// syntax is what follows an option's name.
type syntax uint8

const (
	// other is for options that name no class, and for those that this package does not know.
	other syntax = iota
	keepSpec
	classSpec
	classFilter
	packageFilter
	conditional
)

func syntaxOf(option string) syntax {
	switch option {
	case "keep", "keepnames", "keepclassmembers", "keepclassmembernames", "keepclasseswithmembers", "keepclasseswithmembernames":
		return keepSpec
	case "assumenosideeffects", "assumevalues", "assumenoexternalsideeffects", "assumenoescapingparameters",
		"assumenoexternalreturnvalues", "whyareyoukeeping", "checkdiscard", "identifiernamestring", "convertchecknotnull":
		return classSpec
	case "dontwarn", "dontnote", "adaptclassstrings":
		return classFilter
	case "keeppackagenames":
		return packageFilter
	case "if":
		return conditional
	}
	return other
}

// knownPrefix returns the longest start of option that is an option which
// names classes. R8 needs no blank after one, so "-dontwarnokio.**" is in use.
func knownPrefix(option string) string {
	const longest = len("assumenoexternalreturnvalues")
	option = option[:min(len(option), longest)]
	for option != "" && syntaxOf(option) == other {
		option = option[:len(option)-1]
	}
	return option
}

// Ban says whether the Android Gradle plugin refuses a rule from a library, and what its removal means.
type Ban uint8

// A Harmless option only makes the shrinker print more or do more. An app may depend on a Binding one.
const (
	Allowed Ban = iota
	Harmless
	Binding
)

// Ban classifies r by the list of global options that version 9 of the plugin bans in consumer rules.
func (r *Rule) Ban() Ban {
	switch r.Option {
	case "dontoptimize", "dontobfuscate", "dontshrink", "dontrepackage", "ignorewarnings", "applymapping",
		"include", "injars", "libraryjars":
		return Binding
	case "basedirectory", "outjars", "renamesourcefileattribute", "printblastradius", "printconfiguration", "printmapping",
		"printusage", "printseeds", "processkotlinnullchecks", "allowaccessmodification", "overloadaggressively",
		"addconfigurationdebugging", "obfuscationdictionary", "classobfuscationdictionary", "packageobfuscationdictionary":
		return Harmless
	case "repackageclasses", "flattenpackagehierarchy":
		if len(r.words) == 1 {
			return Harmless
		}
	}
	return Allowed
}

// holds reports whether r stops the shrinker from removing the classes that it matches.
func (r *Rule) holds() bool {
	return (r.Option == "keep" || r.Option == "keepclasseswithmembers") && !r.has("allowshrinking")
}

// needsAllMembers reports whether r matches only classes that have every member it lists.
func (r *Rule) needsAllMembers() bool { return strings.HasPrefix(r.Option, "keepclasseswith") }

func (r *Rule) has(modifier string) bool { return slices.Contains(r.modifiers, modifier) }
