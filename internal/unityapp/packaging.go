package unityapp

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// checkFiles reports the files and authorities that two libraries have, and that the build scripts do not settle.
func (b build) checkFiles(ctx context.Context) error {
	found, err := clash.Find(ctx, b.libs)
	for pair, items := range found {
		isInModule := slices.ContainsFunc(pair[:], func(lib *aar.Library) bool {
			_, isDependency := b.Dependencies[lib]
			return !isDependency && lib.Format != aar.AAR
		})
		// The merge of the manifests and checkPackages judge the other kinds.
		items = slices.DeleteFunc(items, func(item clash.Item) bool {
			isSettled := stopsBuild(item) && b.project.Gradle.Settles(packagedAs(item.Name), isInModule)
			return isSettled || (!stopsBuild(item) && item.Kind != clash.Asset && item.Kind != clash.Authority)
		})
		if len(items) == 0 || b.twice[pairOf(pair[0], pair[1])] {
			continue
		}
		d := pair.Diagnostic(clash.Sort(items))
		d.Fix = b.fileAdvice(pair, items)
		// Gradle lets a module's own file take the place of a library's.
		areArchives := pair[0].Format != aar.Folder && pair[1].Format != aar.Folder
		if areArchives && slices.ContainsFunc(items, stopsBuild) {
			b.failUnlessPatched(d, diag.Warning)
		} else {
			b.Sink.Add(d)
		}
	}
	return err
}

func stopsBuild(item clash.Item) bool {
	return item.Kind == clash.JavaResource || item.Kind == clash.NativeLibrary
}

func (b build) fileAdvice(pair clash.Pair, items []clash.Item) string {
	sentences := []string{"Keep one of the two libraries."}
	var picks []string
	for _, item := range items {
		copies := slices.DeleteFunc(slices.Concat(pair[0].Entries(), pair[1].Entries()), func(e *aar.Entry) bool {
			return e.Name != item.Name
		})
		if worse := lessAligned(copies); worse != nil {
			// Gradle's pickFirst does not say which copy it takes.
			sentences = append(sentences,
				"The "+item.Name+" of "+worse.Input.Name+" will not load on devices with 16 KB pages.")
		} else if stopsBuild(item) {
			picks = append(picks, "pickFirst '"+packagedAs(item.Name)+"'")
		}
	}
	advice := strings.Join(sentences, " ")
	if picks != nil {
		advice += " If either copy of the files will do, add to " + b.project.InAppScript() + ":\n" +
			"android { packagingOptions { " + strings.Join(picks, "; ") + " } }"
	}
	return advice
}

// lessAligned returns a copy of a native library that is not aligned to 16 KB, if another is.
func lessAligned(copies []*aar.Entry) *aar.Entry {
	var worse *aar.Entry
	anyAligned := false
	for _, e := range copies {
		if misalignment, _ := jni.Misalignment(e); misalignment > 0 { // a later check reports a failure to read it
			worse = e
		} else {
			anyAligned = true
		}
	}
	if !anyAligned {
		return nil
	}
	return worse
}

// packagedAs returns the path that an entry of a library has in the app.
func packagedAs(name string) string {
	if native, ok := strings.CutPrefix(name, "jni/"); ok {
		return "lib/" + native
	}
	return name
}
