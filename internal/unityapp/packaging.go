package unityapp

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// CheckClashes reports what an app can hold only once. In a project the build scripts may have settled a clash,
// and can settle more.
func (app *App) CheckClashes(ctx context.Context, libs []*aar.Library) error {
	at := slices.IndexFunc(app.projects, (*unity.Project).IsApp)
	if at < 0 {
		return clash.Check(ctx, libs, app.Sink)
	}
	var found diag.Sink
	if err := clash.Check(ctx, libs, &found); err != nil {
		return err
	}
	files := map[string][]*aar.Entry{}
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if e.Jar != "" || strings.HasPrefix(e.Name, "jni/") {
				files[e.Name] = append(files[e.Name], e)
			}
		}
	}
	for _, d := range found.List() {
		d.Subjects = slices.DeleteFunc(d.Subjects, func(name string) bool { return app.projects[at].Gradle.Settles(packagedAs(name)) })
		d.Fix = "If they are versions of one library, remove the older."
		var picks []string
		for _, name := range d.Subjects {
			if worse := lessAligned(files[name]); worse != nil {
				// Gradle's pickFirst does not say which copy it takes.
				d.Fix += " The " + name + " of " + worse.Input.Name + " will not load on devices with 16 KB pages."
			} else if files[name] != nil {
				picks = append(picks, "pickFirst '"+packagedAs(name)+"'")
			}
		}
		if picks != nil {
			d.Fix += " If either copy of the files will do, add to launcherTemplate.gradle:\n" +
				"android { packagingOptions { " + strings.Join(picks, "; ") + " } }"
		}
		if len(d.Subjects) > 0 {
			app.Sink.Add(d)
		}
	}
	return nil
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
