package mention

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
)

// scanned gives the tools that list a package when an app is built or starts, and so find classes that nothing names.
var scanned = []struct{ prefix, suffix, tool string }{
	{"hilt_aggregated_deps/", "", "Hilt"},
	{"dagger/hilt/internal/", "/codegen/", "Hilt"},
	{"dagger/hilt/android/internal/", "/codegen/", "Hilt"},
	{"dagger/hilt/processor/internal/", "/codegen/", "Hilt"},
	{"com/bumptech/glide/annotation/compiler/", "", "Glide"},
	{"anvil/hint/", "", "Anvil"},
	{"amazon/lastmile/inject/", "", "kotlin-inject-anvil"},
	{"metro/hints/", "", "Metro"},
	{"org/koin/ksp/generated/", "", "Koin"},
	{"appfunctions_aggregated_deps/", "", "AppFunctions"},
	{"com/alibaba/android/arouter/routes/", "", "ARouter"},
}

// FinderOf returns the tool that finds a class by its package alone, or "". The name is an internal one.
func FinderOf(class string) string {
	for _, s := range scanned {
		if strings.HasPrefix(class, s.prefix) && strings.HasSuffix(code.PackageOf(class)+"/", s.suffix) {
			return s.tool
		}
	}
	return ""
}
