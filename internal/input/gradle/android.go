package gradle

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// Android is what the android { } block says of the variant. The Android Gradle plugin applies it to the module's own
// files only.
type Android struct {
	JniLibs, Resources Packaging
	ABIFilters         []string
	MinifyEnabled      bool
}

// Packaging is one half of android.packaging. Its patterns match paths in an app.
type Packaging struct{ Excludes, PickFirsts, Merges []string }

// defaultExcludes are among Resources.Excludes unless the build takes them out. They are left to the app's build,
// since a library should carry its licences.
var defaultExcludes = strings.Fields(`/META-INF/LICENSE /META-INF/LICENSE.txt /META-INF/NOTICE /META-INF/NOTICE.txt
	/META-INF/MANIFEST.MF /META-INF/**/MANIFEST.MF /META-INF/*.DSA /META-INF/*.EC /META-INF/*.SF /META-INF/*.RSA
	/META-INF/maven/** /META-INF/proguard/* /META-INF/com.android.tools/** /NOTICE /NOTICE.txt /LICENSE /LICENSE.txt
	**/.svn/** **/CVS/** **/SCCS/** **/.*/** **/.* **/*~ **/_* **/_*/** **/*.kotlin_metadata
	**/thumbs.db **/picasa.ini **/about.html **/package.html **/overview.html **/protobuf.meta`)

// unaffected are read by the app's build before it packages anything, or are joined by every merge.
var unaffected = []string{"META-INF/proguard/**", "META-INF/com.android.tools/**", "META-INF/services/**"}

// ApplyPackaging applies android.packaging and the ABI filters to the inputs. Where cfg has a say, that counts.
func (b *Build) ApplyPackaging(inputs []*aar.Library, cfg *config.Packaging) error {
	if len(cfg.ABIs) == 0 {
		cfg.ABIs = b.Android.ABIFilters
	}
	jniLibs, err := b.Android.JniLibs.compile()
	if err != nil {
		return err
	}
	resources, err := b.Android.Resources.compile()
	if err != nil {
		return err
	}
	decided := slices.Concat(cfg.PickFirst, cfg.Merge)
	var picked, merged []string
	for _, lib := range inputs {
		if lib.Path == b.Files.Library {
			continue // the Android plugin has filtered it, and a file that clashes is in another input too
		}
		for _, e := range lib.Entries() {
			names := load.PackagedNames(e)
			inApp := names[len(names)-1]
			var found rule
			switch {
			case e.Gone() || glob.First(decided, names...) >= 0:
			case isNative(e):
				found = firstMatch(jniLibs, inApp)
			case isJavaResource(e):
				found = firstMatch(resources, inApp)
			}
			switch found.action {
			case pickFirst:
				picked = append(picked, glob.Quote(inApp))
			case merge:
				merged = append(merged, glob.Quote(inApp))
			case exclude:
				e.Remove("android.packaging excludes " + text.Quote(found.pattern))
			}
		}
	}
	cfg.PickFirst = slices.Concat(cfg.PickFirst, picked)
	cfg.Merge = slices.Concat(cfg.Merge, merged)
	return nil
}

func isNative(e *aar.Entry) bool { return load.ABIOf(e) != "" && !strings.HasPrefix(e.Name, "prefab/") }

func isJavaResource(e *aar.Entry) bool {
	return e.Jar != "" && !code.IsClass(e) && glob.First(unaffected, e.Name) < 0
}

type action string

const (
	pickFirst action = "pickFirsts"
	merge     action = "merges"
	exclude   action = "excludes"
)

type rule struct {
	action  action
	pattern string
	matcher *regexp.Regexp
}

// compile returns the rules in the order in which the Android plugin tries them.
func (p Packaging) compile() ([]rule, error) {
	patterns := map[action][]string{pickFirst: p.PickFirsts, merge: p.Merges, exclude: p.Excludes}
	var rules []rule
	for _, action := range []action{pickFirst, merge, exclude} {
		for _, pattern := range patterns[action] {
			if action == exclude && slices.Contains(defaultExcludes, pattern) {
				continue
			}
			rooted := pattern
			if !strings.HasPrefix(pattern, "/") && !strings.HasPrefix(pattern, "*") {
				rooted = "/" + pattern
			}
			matcher, err := glob.Java(rooted)
			if err != nil {
				return nil, fmt.Errorf("android.packaging has the malformed pattern %q among its %s", pattern, action)
			}
			rules = append(rules, rule{action, pattern, matcher})
		}
	}
	return rules, nil
}

// firstMatch returns the first rule that matches a path in an app, or the zero rule.
func firstMatch(rules []rule, path string) rule {
	for _, r := range rules {
		if r.matcher.MatchString("/" + path) {
			return r
		}
	}
	return rule{}
}
