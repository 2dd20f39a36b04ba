package known

import (
	"slices"
	"strings"
	"testing"
)

func TestOutside(t *testing.T) {
	for want, classes := range map[Provider][]string{
		DeviceOnly: {"java/lang/String", "android/app/Activity", "android/supportive/A", "dalvik/system/A", "android"},
		Device:     {"javax/inject/Inject", "javax/net/SocketFactory", "org/json/JSONObject", "org/w3c/dom/Node"},
		App:        {"android/support/v4/A", "android/arch/A", "androidx/room/Room", "kotlinx/coroutines/Job"},
		Nobody:     {"", "a", "javafx/A", "org/json", "kotlinx/serialization/A", "org/apache/http/HttpHost"},
	} {
		for _, class := range classes {
			if got := Outside(class); got != want {
				t.Errorf("Outside(%q) = %d, want %d", class, got, want)
			}
		}
	}
}

func TestFinderOf(t *testing.T) {
	for class, want := range map[string]string{
		"hilt_aggregated_deps/A":              "Hilt",
		"dagger/hilt/internal/root/codegen/A": "Hilt",
		"dagger/hilt/internal/Preconditions":  "",
		"org/koin/ksp/generated/module/A":     "Koin",
		"A":                                   "",
	} {
		if got := FinderOf(class); got != want {
			t.Errorf("FinderOf(%q) = %q, want %q", class, got, want)
		}
	}
}

func TestQueries(t *testing.T) {
	for claim, holds := range map[string]bool{
		"longest package":  Of("javax/xml/A").InJDK && !Of("javax/inject/A").InJDK,
		"all rows join":    slices.Contains(Suffixes(), "_Impl") && slices.Contains(Suffixes(), "JsonAdapter"),
		"class as a start": IsUsedByUnity("com/google/android/gms/ads/identifier/AdvertisingIdClient$Info"),
		"few of Unity's":   UnityPackageMayUseJava("com.unity.ads") && !UnityPackageMayUseJava("com.unity.ugui"),
		"other makers":     UnityPackageMayUseJava("com.acme.sdk"),
		"successor":        SuccessorOf("com.android.support:support-compat") == "androidx.core:core:1.0.0",
		"no successor":     SuccessorOf("com.example:appcompat-v7") == "",
	} {
		if !holds {
			t.Error("wrong answer:", claim)
		}
	}
}

func TestRowsAreWellFormed(t *testing.T) {
	names := map[string]bool{}
	for f := range All() {
		if f.Name == "" || names[f.Name] {
			t.Errorf("the name %q is empty or taken", f.Name)
		}
		names[f.Name] = true
		for _, pkg := range f.Packages {
			if !strings.HasSuffix(pkg, "/") || Of(pkg+"A") != f {
				t.Errorf("%s: the package %q lacks its final slash, or another row has it", f.Name, pkg)
			}
			above := pkg[:strings.LastIndexByte(pkg[:len(pkg)-1], '/')+1]
			if f.Outside == Nobody && Outside(above+"A") != Nobody {
				t.Errorf("%s: %s lies in a package that is always outside, so the row needs Outside", f.Name, pkg)
			}
		}
	}
}
