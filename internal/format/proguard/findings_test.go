package proguard

import "testing"

func TestOverreach(t *testing.T) {
	own := func() *Names { return NewNames([]string{"kotlin/Unit", "com/acme/Sdk"}) }
	for rule, want := range map[string]bool{
		"-keep class ** { *; }":                           true,
		"-keep public class *":                            true,
		"-keep class **.** { *; }":                        true,
		"-keep class !com.acme.**, ** { *; }":             true,
		"-keep class !com.acme.** { *; }":                 true,
		"-keepnames class * extends java.lang.Object":     true,
		"-keepclassmembers class * { public <methods>; }": true,
		"-keep class com.** { *; }":                       true,
		"-keep class androidx.** { *; }":                  true,
		"-keep class * { native <methods>; }":             true,
		"-keep interface * { *; }":                        true,

		"-keep class com.acme.** { *; }":                            false,
		"-keep class kotlin.** { *; }":                              false,
		"-keep class * extends android.view.View":                   false,
		"-keep @com.acme.Keep class * { *; }":                       false,
		"-keep class **.R$* { *; }":                                 false,
		"-keepclassmembers class * { @com.acme.Keep *; }":           false,
		"-keepclassmembers enum * { *; }":                           false,
		"-keepclasseswithmembernames class * { native <methods>; }": false,
		"-keepclassmembers class * { void on*(***); }":              false,
		"-keep,allowobfuscation,allowshrinking class *":             false,
		"-if class * -keep class <1> { *; }":                        false,
		"-dontwarn **":                                              false,
	} {
		if got := parseOne(t, rule).Overreach(own); (got != "") != want {
			t.Errorf("%s: got %q", rule, got)
		}
	}
}

func TestEmpties(t *testing.T) {
	removal := Removal{
		Removed: NewNames([]string{"ads/Banner", "ads/Base", "ads/Keep", "sdk/Debug", "sdk/OldBase"}),
		Left:    NewNames([]string{"sdk/Api", "sdk/OldBase"}),
	}
	for rule, want := range map[string]bool{
		"-keep class ads.** { *; }":                         true,
		"-keep class sdk.Debug, ads.Banner":                 true,
		"-keep class * extends ads.Base":                    true,
		"-if class ads.Banner -keep class sdk.Api":          true,
		"-assumenosideeffects class sdk.Debug { *; }":       true,
		"-keep class sdk.**":                                false,
		"-keep class ads.Banner, app.Outside":               false,
		"-keep class **.Banner":                             false,
		"-keep class !ads.**":                               false,
		"-keep class * extends sdk.OldBase":                 false,
		"-keep @ads.Keep class *":                           false,
		"-dontwarn ads.**":                                  false,
		"-keepclassmembers class sdk.Api { ads.Banner *; }": false,
	} {
		if got := removal.Empties(parseOne(t, rule)); got != want {
			t.Errorf("%s: got %v", rule, got)
		}
	}
}
