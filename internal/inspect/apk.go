package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/apksize"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// Share is what some libraries take in the APK.
type Share struct {
	apksize.Cost
	// MinifiedDex is what Minify leaves of the dex, if R8 has run.
	MinifiedDex int64 `json:"minified_dex,omitempty"`
}

// SDK is a plugin with the dependencies that only it brings.
type SDK struct {
	Name string `json:"name"`
	Share
	Libraries []string `json:"libraries"`
}

// APK is what the SDKs of a Unity project take in its release APK.
type APK struct {
	Share
	// Measured means that the sums of the dex are those of D8 and R8.
	Measured bool `json:"measured"`
	// ABIs are those that Native counts. If there are none, it counts all.
	ABIs []string `json:"abis,omitempty"`
	// SDKs has the most bytes first.
	SDKs []SDK `json:"sdks"`
}

// App is the libraries of a Unity project, weighed.
type App struct {
	// Libraries include the game's own, which are in no SDK.
	Libraries []*aar.Library
	SDKs      map[*aar.Library]string
	Target    apksize.Target
	Sizes     *apksize.Sizes
	// Minified is nil unless R8 has run.
	Minified map[*aar.Library]int64
}

// AddAPK adds the sizes by SDK to the result.
func (r *Result) AddAPK(app App) {
	r.APK = &APK{Measured: app.Minified != nil, ABIs: app.Target.ABIs, SDKs: []SDK{}}
	rows := map[string]int{}
	for _, lib := range app.Libraries {
		name := app.SDKs[lib]
		if name == "" {
			continue
		}
		if _, known := rows[name]; !known {
			rows[name] = len(r.APK.SDKs)
			r.APK.SDKs = append(r.APK.SDKs, SDK{Name: name})
		}
		sdk := &r.APK.SDKs[rows[name]]
		sdk.Libraries = append(sdk.Libraries, lib.Name)
		for _, share := range []*Share{&sdk.Share, &r.APK.Share} {
			share.Add(*app.Sizes.ByLibrary[lib])
			share.MinifiedDex += app.Minified[lib]
		}
	}
	slices.SortFunc(r.APK.SDKs, func(a, b SDK) int {
		return cmp.Or(cmp.Compare(b.Sum(), a.Sum()), strings.Compare(a.Name, b.Name))
	})
}

// AddReach adds the findings of what the game's roots reach, and of what consumer rules keep.
func (r *Result) AddReach(app App, reach *graph.Reach, kept []consumerrules.Kept) {
	r.Findings = addGroup(r.Findings, Group{
		Code: "unreached-libraries", Title: "Libraries whose classes nothing reaches", Likely: true, Items: app.unreached(reach),
		Advice: "No script, manifest or rule leads to them. Minify removes their code; leave one out to save the rest too.",
	})
	r.Findings = addGroup(r.Findings, Group{
		Code: "heavy-rules", Title: "Keep rules that hold much", Items: app.heavyRules(kept),
		Advice: "Minify cannot remove these classes. The size is their dex. proguard.drop takes a rule out of a plugin.",
	})
}

func (app App) unreached(reach *graph.Reach) []Finding {
	var found []Finding
	for _, lib := range app.Libraries {
		classes := code.Program(lib)
		if app.SDKs[lib] == "" || len(classes) == 0 || slices.ContainsFunc(classes, reach.Holds) {
			continue
		}
		found = append(found, Finding{
			Name: lib.Name, Detail: text.Count(len(classes), "class"), Bytes: app.Sizes.ByLibrary[lib].Sum(),
			Places: []diag.Place{{Input: app.SDKs[lib]}},
		})
	}
	return found
}

// heavyRules returns the rules that by themselves keep at least a fiftieth of the dex.
func (app App) heavyRules(kept []consumerrules.Kept) []Finding {
	const fewestClasses, part = 10, 50
	var all int64
	for _, size := range app.Sizes.ByClass {
		all += size
	}
	var found []Finding
	for _, k := range kept {
		var size int64
		for _, class := range k.Classes {
			size += app.Sizes.ByClass[class]
		}
		if len(k.If) == 0 && len(k.Classes) >= fewestClasses && size*part >= all {
			found = append(found, Finding{
				Name: k.Rule, Bytes: size, Places: []diag.Place{k.Place},
				Detail: fmt.Sprintf("%s, %d%% of the dex", text.Count(len(k.Classes), "class"), 100*size/max(all, 1)),
			})
		}
	}
	return found
}
