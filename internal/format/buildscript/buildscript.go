// Package buildscript reads what a Gradle script declares, without running it. It takes
// Groovy, Kotlin, and Unity's templates of either.
//
// It knows literals, variables and sums of them. Both branches of a condition count. A
// dependency that it cannot work out is returned as text, for the caller to report.
package buildscript

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Script is what one file declares for a release build.
type Script struct {
	Dependencies []Dependency
	// Excluded are the modules that no dependency may bring.
	Excluded maven.Exclusions
	// Constraints are versions for modules that something else brings, and Forced those that overrule every request.
	Constraints, Forced []maven.Coordinate
	// Repositories are URLs and paths, without the parts that variables hold. Shorthands are those such as google().
	Repositories, Shorthands []string

	// Android holds the settings that have a known value, under the names in this package.
	Android      map[string]string
	Placeholders map[string]string
	// HasUnreadPlaceholders means that it sets further ones, in a way that is not understood.
	HasUnreadPlaceholders bool
	// ABIs and Locales are those to which it limits the app.
	ABIs, Locales []string
	// Packaged are the patterns of files that the build leaves out, joins, or takes the first of.
	Packaged []string
	// RuleFiles are the ProGuard files that it names, and DefaultRules those of the Android Gradle plugin.
	RuleFiles, DefaultRules []string
	// Application says that the module is an app, and PluginVersion is that of the Android Gradle plugin.
	Application   bool
	PluginVersion string

	// Applied are the scripts that it applies, and Modules those that a settings script includes.
	Applied, Modules []string
	// ModuleFolders has the modules that do not lie in the folder of their name.
	ModuleFolders map[string]string

	// Malformed says where the braces do not pair. The other fields then have what could be read.
	Malformed error
}

// Include adds to s the settings of a script that it applies. Its own come first.
func (s *Script) Include(applied *Script) {
	for key, value := range applied.Android {
		s.Android[key] = cmp.Or(s.Android[key], value)
	}
	for key, value := range applied.Placeholders {
		s.Placeholders[key] = cmp.Or(s.Placeholders[key], value)
	}
	s.Packaged = append(s.Packaged, applied.Packaged...)
	s.Locales = append(s.Locales, applied.Locales...)
}

// The keys of Script.Android.
const (
	MinSDK        = "minSdk"
	TargetSDK     = "targetSdk"
	CompileSDK    = "compileSdk"
	Desugaring    = "coreLibraryDesugaringEnabled"
	ApplicationID = "applicationId"
	Namespace     = "namespace"
	VersionCode   = "versionCode"
	VersionName   = "versionName"
	Multidex      = "multiDexEnabled"
	BuildConfig   = "buildConfig"
	// LegacyPackaging says whether native libraries are stored compressed.
	LegacyPackaging = "useLegacyPackaging"
)

var settingNames = map[string]string{
	MinSDK: MinSDK, "minSdkVersion": MinSDK, TargetSDK: TargetSDK, "targetSdkVersion": TargetSDK,
	ApplicationID: ApplicationID, Namespace: Namespace, VersionCode: VersionCode, VersionName: VersionName,
	Multidex: Multidex, BuildConfig: BuildConfig, LegacyPackaging: LegacyPackaging,
	CompileSDK: CompileSDK, "compileSdkVersion": CompileSDK, Desugaring: Desugaring, "isCoreLibraryDesugaringEnabled": Desugaring,
}

type reader struct {
	*Script
	vars Variables
}

// Parse reads a script. It takes the values of variables from vars, and adds those that the script sets.
func Parse(source string, vars Variables) *Script {
	r := reader{vars: vars, Script: &Script{
		Android: map[string]string{}, Placeholders: map[string]string{}, ModuleFolders: map[string]string{},
	}}
	statements, err := parseStatements(source)
	r.read(statements, nil)
	r.Malformed = err
	return r.Script
}

// read takes in statements. within has the words that lead the blocks around them.
func (r reader) read(statements []statement, within []string) {
	for _, s := range statements {
		if len(s.tokens) == 0 {
			r.read(s.block, within)
			continue
		}
		r.vars.assign(s)
		r.readPlugin(s)
		path := slices.Concat(within, strings.Split(string(s.tokens[0]), "."))
		in := func(names ...string) bool {
			return slices.ContainsFunc(path, func(word string) bool { return slices.Contains(names, word) })
		}
		switch {
		case in("buildscript", "pluginManagement", "productFlavors", "debug", "publishing", "dex"):
		case in("dependencies") && reachesApp(s.name()):
			r.readDependencies(s, in("constraints"))
			continue
		case in("configurations", "resolutionStrategy"):
			r.readStrategy(s)
		case in("repositories"):
			r.readRepository(s)
		case in("manifestPlaceholders"):
			r.readPlaceholders(s)
		case in("packaging", "packagingOptions") && in("exclude", "excludes", "pickFirst", "pickFirsts", "merge", "merges"):
			r.readPackaging(s)
		case in("abiFilters"):
			r.ABIs = append(r.ABIs, r.vars.stringsIn(s.tokens)...)
		case in("resConfig", "resConfigs", "resourceConfigurations", "localeFilters"):
			r.Locales = append(r.Locales, r.vars.stringsIn(s.tokens)...)
		case in("android"):
			r.readSetting(s)
		default:
			r.readLayout(s)
		}
		r.read(s.block, path)
	}
}

var pluginVersion = text.Regexp(`com\.android\.(?:tools\.build:gradle:|(?:application|library) )(\d[\w.-]*)`)

func (r reader) readPlugin(s statement) {
	if !slices.Contains([]string{"apply", "id", "classpath"}, s.name()) {
		return
	}
	values := r.vars.stringsIn(s.tokens)
	if at := slices.Index(s.tokens, "version"); at > 0 && at+1 < len(s.tokens) { // it may be a variable
		if value, known := r.vars.evaluate(s.tokens[at+1 : at+2]); known {
			values = append(values, value)
		}
	}
	if match := pluginVersion().FindStringSubmatch(strings.Join(values, " ")); match != nil {
		r.PluginVersion = match[1]
	}
	if slices.Contains(values, "com.android.application") && !slices.Contains(s.tokens, "false") {
		r.Application = true
	}
	if slices.Contains(s.tokens, "from") {
		r.Applied = append(r.Applied, values...)
	}
}

func (r reader) readRepository(s statement) {
	switch s.name() {
	case "google", "mavenCentral", "jcenter":
		r.Shorthands = append(r.Shorthands, s.name()+"()")
	case "url", "setUrl", "maven":
		if location := strings.Join(r.vars.stringsIn(s.tokens), ""); location != "" {
			r.Repositories = append(r.Repositories, location)
		}
	}
}

func (r reader) readSetting(s statement) {
	if strings.HasSuffix(strings.TrimSuffix(s.name(), "s"), "roguardFile") && len(s.tokens) > 1 {
		for _, arg := range arguments(s.tokens[1:]) {
			if slices.Contains(arg, "getDefaultProguardFile") {
				r.DefaultRules = append(r.DefaultRules, r.vars.stringsIn(arg)...)
			} else {
				r.RuleFiles = append(r.RuleFiles, r.vars.stringsIn(arg)...)
			}
		}
	}
	key := settingNames[s.name()]
	right := slices.DeleteFunc(slices.Clone(s.tokens[1:]), func(t token) bool { return t == "=" })
	if len(s.block) == 1 { // compileSdk { version = release(36) }
		right = s.block[0].tokens[slices.Index(s.block[0].tokens, "release")+1:]
	}
	if value, known := r.vars.evaluate(right); key != "" && known && value != "" {
		r.Android[key] = strings.TrimPrefix(value, "android-")
	}
}

func (r reader) readPackaging(s statement) {
	if pattern, known := r.vars.evaluate(s.tokens[1:]); known { // it may be a sum
		r.Packaged = append(r.Packaged, pattern)
	} else {
		r.Packaged = append(r.Packaged, r.vars.stringsIn(s.tokens)...)
	}
}

func (r reader) readPlaceholders(s statement) {
	assignment := slices.Index(s.tokens, "=")
	right := s.tokens[max(assignment, 0)+1:]
	if len(right) > 0 && strings.HasSuffix(strings.ToLower(string(right[0])), "mapof") {
		right = right[1:]
	}
	args := arguments(right)
	values := named(args)
	switch {
	case assignment == 4 && s.tokens[1] == "[": // manifestPlaceholders["key"] = value
		values[strings.Trim(string(s.tokens[2]), `"'`)] = right
	case s.name() == "put" && len(args) == 2:
		key, _ := r.vars.evaluate(args[0])
		values[key] = args[1]
	case assignment == 1 && s.name() != "manifestPlaceholders":
		values[s.name()] = right
	}
	r.HasUnreadPlaceholders = r.HasUnreadPlaceholders || len(values)+len(s.block) == 0
	for key, tokens := range values {
		if value, known := r.vars.evaluate(tokens); known {
			r.Placeholders[key] = value
		} else {
			r.HasUnreadPlaceholders = true
		}
	}
}

// readLayout takes in the statements of a settings script.
func (r reader) readLayout(s statement) {
	values := r.vars.stringsIn(s.tokens)
	switch {
	case s.name() == "include":
		for _, name := range values {
			r.Modules = append(r.Modules, strings.TrimPrefix(name, ":"))
		}
	case s.name() == "project" && slices.Contains(s.tokens, ".projectDir") && len(values) == 2:
		r.ModuleFolders[strings.TrimPrefix(values[0], ":")] = values[1]
	}
}
