package manifest

import "strings"

// isReachedFromOutside reports whether a component's intent filters are meant for other apps, such as the
// launcher, a browser or Google Play. Those cannot start it unless it is exported.
func isReachedFromOutside(component *element) bool {
	// A permission says which other apps may call.
	outside := component.get(android("permission")) != ""
	component.walk(func(el *element) {
		name := el.get(android("name"))
		switch {
		case !el.is("action") && !el.is("category"), name == "android.intent.category.DEFAULT":
		case strings.HasPrefix(name, "com.android."), strings.HasPrefix(name, "com.google.android."):
			outside = true
		case strings.HasPrefix(name, "android.") && !component.is("receiver"): // the system's own broadcasts reach any receiver
			outside = true
		}
	})
	return outside
}
