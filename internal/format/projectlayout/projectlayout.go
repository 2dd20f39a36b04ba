// Package projectlayout says which files of a folder belong in a library, and
// where they go in an AAR. A project folder also holds keystores, passwords and
// notes, so a file is taken only if it is known to be part of a library.
package projectlayout

import (
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Reasons for leaving a file out that callers act on.
const (
	NotCompiled = "source code, which aarmerge does not compile"
	BuildOutput = "build output"
	Stray       = "no part of a library"

	buildFile = "a build or editor file"
)

const (
	manifest    = "AndroidManifest.xml"
	mainSources = "src/main/"
)

// BuildScripts are the names of a Gradle module's build file.
var BuildScripts = []string{"build.gradle", "build.gradle.kts"}

// Kind is what a folder is.
type Kind int

const (
	// Unknown is no library.
	Unknown Kind = iota
	// Classes is the contents of a JAR.
	Classes
	// Unpacked is the contents of an AAR.
	Unpacked
	// SourceSet has the manifest and the parts at its root. Eclipse's library projects do too.
	SourceSet
	// AndroidModule is a Gradle module, as newer Unity plugins are. Its parts are in src/main.
	AndroidModule
	// JavaModule is a Gradle or Maven module that is of use only once it is built.
	JavaModule
)

// Folder is the layout of one folder.
type Folder struct {
	Kind Kind
	// isProject means that some build tool treats the folder as one library.
	isProject bool
	script    string
}

// Recognize takes a folder's name, the paths of its files, and its build script if it has one.
func Recognize(folder string, files []string, script string) Folder {
	has := func(pattern string) bool {
		return slices.ContainsFunc(files, func(name string) bool { return glob.Match(pattern, name) })
	}
	hasManifest := slices.Contains(files, manifest)
	isBuilt := has("{build.gradle,build.gradle.kts,pom.xml}")
	f := Folder{script: script, isProject: isBuilt || has("project.properties") || path.Ext(folder) == ".androidlib"}
	switch {
	case slices.Contains(files, mainSources+manifest):
		f.Kind = AndroidModule
	case !hasManifest && isBuilt && has(mainSources+"{res,assets,jniLibs,aidl}/**"):
		f.Kind = AndroidModule
	case !hasManifest && isBuilt && has("{src/main,build,target}/**") && !has("{res,assets}/**"):
		f.Kind = JavaModule
	case !hasManifest && has("**/*.class"):
		f.Kind = Classes
	case !f.isProject && has("{classes.jar,R.txt}"):
		f.Kind = Unpacked
	case has("{AndroidManifest.xml,classes.jar,R.txt,{res,assets,jni,jniLibs,aidl,libs,java,kotlin,resources}/**}"):
		f.Kind = SourceSet
	}
	return f
}

// Place is where a file goes.
type Place struct {
	Name string
	// InJar means that Name is a path in classes.jar.
	InJar bool
	// Dropped is why the file is left out, if it is.
	Dropped string
}

// rows says where files go. The first row that matches counts.
var rows = []struct {
	match    string
	from, to string // a prefix to replace
	inJar    bool
	drop     string
}{
	{match: "**/*.meta", drop: "Unity's import settings"},
	{match: "{assets,res}/**"},
	{match: "resources/**", from: "resources/", inJar: true},
	{match: "jniLibs/**", from: "jniLibs/", to: "jni/"},
	{match: "libs/*/*.so", from: "libs/", to: "jni/"},
	{match: "bin/*.jar", from: "bin/", to: "libs/bin/"},
	{match: "bin/R.txt", from: "bin/"},
	{match: "{bin,gen,build,obj}/**", drop: BuildOutput},
	{match: "src/{test,androidTest}/**", drop: "test code"},
	{match: "src/**/*.aidl", from: "src/", to: "aidl/"},
	{match: "{src,java,kotlin}/**/*.{java,kt}", drop: NotCompiled},
	{match: "{src,java,kotlin}/**", drop: "in a source folder"},
	{match: "{cpp/**,jni/**/*.{c,cc,cpp,h,hpp,mk,txt}}", drop: "native source code"},
	{match: "consumer-rules.pro", from: "consumer-rules.pro", to: "proguard.txt"},
	{match: "{.*,.*/**,*.iml,*.gradle,*.gradle.kts,build.xml,lint.xml,pom.xml}", drop: buildFile},
	{match: "{project,local,default,ant,gradle}.properties", drop: buildFile},
	{match: "{proguard-project.txt,proguard-rules.pro,proguard.cfg}", drop: "rules for the project's own build, which its consumers never see"},

	// The other parts of an AAR.
	{match: "{AndroidManifest.xml,classes.jar,lint.jar,api.jar,annotations.zip,navigation.json,res.apk,shared.apk}"},
	{match: "{R,public,proguard,baseline-prof}.txt"},
	{match: "{jni,aidl,rs,prefab,data-binding,data-binding-base-class-log,META-INF}/**"},
	{match: "libs/**/*.[jJaA][aA][rR]"},
}

var (
	licence  = text.Regexp(`(?i)^([\w-]*[-_.])?(licen[cs]es?|notices?|copying|copyright)([-_][\w.-]*)?(\.(txt|md|html|json))?$`)
	secret   = text.Regexp(`(?i)\.(jks|keystore|p12|pfx|pem|key|gpg|env)$|(^|/)(key(store)?|signing|secrets?)\.properties$|(^|/)google-services\.json$`)
	compiled = text.Regexp(`(?i)\.(aar|jar|dex)$`)
	// hidden matches what the Android Gradle plugin skips among resources and assets.
	hidden = text.Regexp(`^(res|assets)/(.*/)?\.|~$`)
)

// Place returns where the file at the given path in the folder goes.
func (f Folder) Place(name string) Place {
	if f.Kind == AndroidModule {
		return f.placeInModule(name)
	}
	place, known := byRows(name)
	switch {
	case known, licence().MatchString(name):
	case !f.isProject && IsOtherLibrary(name): // which tells the caller that the folder is not one library
	case f.Kind != Unpacked || secret().MatchString(name): // an AAR may hold files of any name
		place.Dropped = Stray
	}
	return place
}

// IsOtherLibrary reports whether a path is that of an archive, dex file or manifest where a library has none, as in Unity's plugin folder.
func IsOtherLibrary(name string) bool {
	if !compiled().MatchString(name) && (path.Base(name) != manifest || name == "aapt/"+manifest) {
		return false
	}
	_, known := byRows(name)
	return !known
}

func (f Folder) placeInModule(name string) Place {
	inner, inMain := strings.CutPrefix(name, mainSources)
	place, known := byRows(inner)
	top, _, _ := strings.Cut(inner, "/")
	switch {
	case top == "src" && place.Dropped != "test code": // another source set
		return Place{Name: name, Dropped: Stray}
	case place.Dropped != "", licence().MatchString(inner):
	case !known, hidden().MatchString(inner):
		place.Dropped = Stray
	case inMain, top == "libs", place.Name == "proguard.txt":
	case !strings.Contains(f.script, "'"+top+"'") && !strings.Contains(f.script, `"`+top+`"`):
		// Gradle takes a part from beside src/main only if the script names it, as in res.srcDirs = ['res'].
		return Place{Name: name, Dropped: Stray}
	}
	return place
}

func byRows(name string) (place Place, known bool) {
	for _, row := range rows {
		if glob.Match(row.match, name) {
			return Place{Name: row.to + strings.TrimPrefix(name, row.from), InJar: row.inJar, Dropped: row.drop}, true
		}
	}
	return Place{Name: name}, false
}
