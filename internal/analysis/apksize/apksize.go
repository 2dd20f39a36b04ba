// Package apksize estimates the bytes that libraries take in a release APK that is not minified.
//
// The sizes of the resource table follow from its format. The weights for dex and XML are rules of thumb,
// which a test of conformance/prune holds against whole APKs.
package apksize

import (
	"compress/flate"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Target is what the app's build is set to.
type Target struct {
	MinSDK int
	// ABIs and Locales are all that the app gets, unless they are empty. A locale is a resource qualifier.
	ABIs, Locales []string
	// CompressesNative means that native libraries are deflated, and not stored.
	CompressesNative bool
}

// Cost is bytes of an APK.
type Cost struct {
	Dex int64 `json:"dex"`
	// Resources are those without a locale.
	Resources    int64 `json:"resources"`
	Translations int64 `json:"translations"`
	// Assets include Java resources.
	Assets int64 `json:"assets"`
	Native int64 `json:"native"`
}

// Add adds another cost to c.
func (c *Cost) Add(more Cost) {
	c.Dex += more.Dex
	c.Resources += more.Resources
	c.Translations += more.Translations
	c.Assets += more.Assets
	c.Native += more.Native
}

// Sum returns the bytes of all kinds.
func (c Cost) Sum() int64 { return c.Dex + c.Resources + c.Translations + c.Assets + c.Native }

// Sizes is an estimate. What several libraries have counts for the first.
type Sizes struct {
	ByLibrary map[*aar.Library]*Cost
	// ByClass has the dex of each class, by its internal name. The rest of a library's dex is its R class.
	ByClass map[string]int64
}

// Estimate weighs libraries whose classes are parsed. Its error is ctx's or an *aar.EntryError.
func Estimate(ctx context.Context, libs []*aar.Library, target Target) (*Sizes, error) {
	s := &Sizes{ByLibrary: map[*aar.Library]*Cost{}, ByClass: map[string]int64{}}
	for _, lib := range libs {
		s.ByLibrary[lib] = &Cost{}
	}
	s.addDex(libs)
	if err := s.addResources(ctx, libs, target); err != nil {
		return nil, err
	}
	return s, s.addFiles(ctx, libs, target)
}

func (s *Sizes) addFiles(ctx context.Context, libs []*aar.Library, target Target) error {
	seen := map[string]bool{}
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			parts := strings.Split(e.Name, "/")
			isNative := len(parts) == 3 && (parts[0] == "jni" || parts[0] == "lib") && path.Ext(e.Name) == ".so"
			isOtherABI := isNative && len(target.ABIs) > 0 && !slices.Contains(target.ABIs, parts[1])
			if e.Gone() || seen[e.Name] || isOtherABI || (!isNative && !isPackagedFile(e)) {
				continue
			}
			seen[e.Name] = true
			size, err := packedSize(e, isNative && !target.CompressesNative)
			if err != nil {
				return err
			}
			if isNative {
				s.ByLibrary[lib].Native += size
			} else {
				s.ByLibrary[lib].Assets += size
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// isPackagedFile reports whether an app gets an entry as an asset or a Java resource.
func isPackagedFile(e *aar.Entry) bool {
	if e.Jar == "" {
		return strings.HasPrefix(e.Name, "assets/")
	}
	isRule := strings.HasPrefix(e.Name, "META-INF/proguard/") || strings.HasPrefix(e.Name, "META-INF/com.android.tools/")
	isForBuild := isRule || e.Name == "META-INF/MANIFEST.MF" || path.Ext(e.Name) == ".kotlin_module"
	return !code.IsClass(e) && !code.IsUnpackaged(e.Name) && !code.IsSignature(e.Name) && !isForBuild
}

// packedSize returns the size of a file in the APK.
func packedSize(e *aar.Entry, isStored bool) (int64, error) {
	size := max(0, e.Content.Size())
	if isStored {
		return size, nil
	}
	if packed := archive.PackedSize(e.Content); packed < size { // its archive has it deflated already
		return packed, nil
	}
	var packed counter
	w, _ := flate.NewWriter(&packed, flate.DefaultCompression) // the level is valid
	if err := archive.Copy(w, e.Content); err != nil {
		return 0, &aar.EntryError{Entry: e, Err: err}
	}
	err := w.Close()
	return min(size, int64(packed)), err
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

// Deflated returns the bytes that files take in an APK.
func Deflated(files ...[]byte) int64 {
	var sum int64
	for _, data := range files {
		size, _ := packedSize(aar.NewFile("", data), false) // bytes in memory can be read
		sum += size
	}
	return sum
}
