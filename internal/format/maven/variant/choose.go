package variant

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// ErrNoVariant means that a module has code, but only for other platforms.
var ErrNoVariant = errors.New("it has no variant for Android or the JVM")

// AmbiguousError means that several variants fit equally well, as product flavors do.
type AmbiguousError struct {
	Names []string
	// Files has the file of each variant that has just one.
	Files []File
}

func (e *AmbiguousError) Error() string {
	return "several of its variants fit: " + strings.Join(e.Names, ", ")
}

// Wish is what a user can say about the variant.
type Wish struct {
	// Classifier picks the variant whose file has it.
	Classifier string
	// Flavor picks the variants of that product flavor, if there are any.
	Flavor string
	// JVM passes over the variants for Android.
	JVM bool
}

// Choose returns the variant of module m to use at run time, or nil if none has code, as in a BOM.
func Choose(data []byte, m maven.Module, wish Wish) (*Variant, error) {
	variants, err := parse(data)
	if err != nil {
		return nil, err
	}
	libraries := slices.DeleteFunc(variants, func(v published) bool { return !v.isLibrary(m) })
	if len(libraries) == 0 {
		return nil, nil
	}
	api := fittest(libraries, "java-api", wish)
	runtime := fittest(libraries, "java-runtime", wish)
	if len(runtime) == 0 {
		runtime = api
	}
	if len(runtime) == 0 {
		return nil, ErrNoVariant
	}
	if slices.ContainsFunc(runtime, func(v *published) bool { return !v.sameContent(runtime[0]) }) {
		return nil, ambiguity(runtime)
	}
	if len(api) == 0 {
		api = runtime
	}
	return variantOf(runtime[0], api[0]), nil
}

func ambiguity(variants []*published) error {
	e := &AmbiguousError{}
	for _, v := range variants {
		e.Names = append(e.Names, v.Name)
		if len(v.Files) == 1 {
			e.Files = append(e.Files, v.Files[0])
		}
	}
	return e
}

func (v *published) sameContent(other *published) bool {
	return slices.Equal(v.Files, other.Files) && reflect.DeepEqual(v.AvailableAt, other.AvailableAt)
}

// isLibrary leaves out documentation, platforms, and extras such as test fixtures, which have a capability of their own.
func (v *published) isLibrary(m maven.Module) bool {
	own := len(v.Capabilities) == 0
	for _, c := range v.Capabilities {
		own = own || c.Group == m.Group && c.Name == m.Artifact
	}
	kind := v.Attributes.get(category)
	return own && (kind == "" || kind == "library")
}

func (v *published) forAndroid() bool {
	a := v.Attributes
	return a.get(kotlinType) == "androidJvm" || a.get(environment) == "android" || a.get(elements) == "aar"
}

// fittest returns the variants of a usage that no other is fitter than.
func fittest(variants []published, wantedUsage string, wish Wish) []*published {
	var best []*published
	for i := range variants {
		v := &variants[i]
		runsOnJVM := slices.Contains([]string{"", "jvm", "androidJvm"}, v.Attributes.get(kotlinType))
		hasUsage := v.Attributes.get(usage) == "" || strings.HasPrefix(v.Attributes.get(usage), wantedUsage) // without one it fits any
		if !runsOnJVM || !hasUsage || wish.JVM && v.forAndroid() {
			continue
		}
		if len(best) > 0 && slices.Compare(v.fitness(wish), best[0].fitness(wish)) > 0 {
			best = nil
		}
		if len(best) == 0 || slices.Equal(v.fitness(wish), best[0].fitness(wish)) {
			best = append(best, v)
		}
	}
	return best
}

// fitness lists what speaks for a variant, the weightiest first.
func (v *published) fitness(wish Wish) []int {
	a := v.Attributes
	java, _ := strconv.Atoi(a.get(jvmVersion)) // without one it fits any
	return []int{
		score(v.hasClassifier(wish.Classifier)),
		score(a.get(usage) != ""),
		score(v.forAndroid()),
		score(v.hasFlavor(wish.Flavor)),
		score(a.get(buildType) == "release" || a.get(buildType) == ""),
		score(a.get(bundling) != "shadowed" && a.get(bundling) != "embedded"),
		java,
		-len(a), // Gradle prefers the variant without attributes that nobody asked for
	}
}

func score(met bool) int {
	if met {
		return 1
	}
	return 0
}

func (v *published) hasClassifier(classifier string) bool {
	return classifier != "" && slices.ContainsFunc(v.Files, func(f File) bool {
		return strings.HasSuffix(f.URL, "-"+classifier+".aar") || strings.HasSuffix(f.URL, "-"+classifier+".jar")
	})
}

// hasFlavor looks at every dimension. Older Android plugins named the attribute after the dimension alone.
func (v *published) hasFlavor(flavor string) bool {
	for name := range v.Attributes {
		isDimension := strings.Contains(name, "ProductFlavor:") || !strings.Contains(name, ".")
		if isDimension && flavor != "" && v.Attributes.get(name) == flavor {
			return true
		}
	}
	return false
}
