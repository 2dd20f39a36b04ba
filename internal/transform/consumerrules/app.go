package consumerrules

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// AppDefaults returns what the default rules of every app's build come to.
func AppDefaults() []string {
	rules := []string{
		"-allowaccessmodification",
		"-keepattributes AnnotationDefault,EnclosingMethod,InnerClasses,RuntimeVisible*Annotations,Signature,SourceFile,LineNumberTable",
		"-keepclassmembers enum * { public static **[] values(); public static ** valueOf(java.lang.String); }",
		"-keepclasseswithmembernames,includedescriptorclasses class * { native <methods>; }",
		"-keepclassmembers class * implements android.os.Parcelable { public static final ** CREATOR; }",
		"-keepclassmembers public class * extends android.view.View { void set*(***); *** get*(); }",
		"-keepclassmembers class * { @android.webkit.JavascriptInterface <methods>; }",
	}
	for _, annotation := range known.KeepAnnotations() {
		rules = append(rules, "-keep @"+annotation+" class * { *; }", "-keepclasseswithmembers class * { @"+annotation+" *; }")
	}
	return rules
}

// ForApp returns the rules that an app reads from a library, without those that read or write files.
func ForApp(lib *aar.Library) []string {
	var rules []string
	for _, rule := range Effective(lib) {
		usesFile := strings.HasPrefix(rule.Option, "print") || slices.Contains([]string{"dump", "include", "applymapping"}, rule.Option)
		if !usesFile {
			rules = append(rules, rule.Text)
		}
	}
	return rules
}

// ForXML keeps the classes that manifests and layouts name, as the rules from aapt2 do.
func ForXML(ctx context.Context, libs []*aar.Library) ([]string, error) {
	var mu sync.Mutex
	var rules []string
	isXML := func(kind mention.Kind) bool { return kind == mention.Manifest || kind == mention.Resource }
	err := mention.WalkKinds(ctx, libs, &diag.Sink{}, isXML, func(m mention.Mention) string {
		if isXML(m.Kind) && m.Certain {
			mu.Lock()
			defer mu.Unlock()
			rules = append(rules, "-keep class "+proguard.ClassSpec(m.Class)+" { <init>(...); }")
		}
		return m.Class
	})
	slices.Sort(rules)
	return slices.Compact(rules), err
}
