package pipeline

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/input/unity"
)

// checkClashesInApp is checkClashes, except that in a Unity project the build scripts may have settled a clash, and can settle more.
func checkClashesInApp(ctx context.Context, r *Run) error {
	at := slices.IndexFunc(r.projects, (*unity.Project).IsApp)
	if at < 0 {
		return checkClashes(ctx, r)
	}
	var found diag.Sink
	if err := clash.Check(ctx, r.Inputs, &found); err != nil {
		return err
	}
	files := map[string]bool{}
	for _, lib := range r.Inputs {
		for _, e := range lib.Entries() {
			files[e.Name] = e.Jar != "" || strings.HasPrefix(e.Name, "jni/")
		}
	}
	for _, d := range found.List() {
		d.Subjects = slices.DeleteFunc(d.Subjects, func(name string) bool { return r.projects[at].Gradle.Settles(packagedAs(name)) })
		d.Fix = "If they are versions of one library, remove the older."
		var picks []string
		for _, name := range d.Subjects {
			if files[name] {
				picks = append(picks, "pickFirst '"+packagedAs(name)+"'")
			}
		}
		if picks != nil {
			d.Fix += " If either copy of the files will do, add to launcherTemplate.gradle:\n" +
				"android { packagingOptions { " + strings.Join(picks, "; ") + " } }"
		}
		if len(d.Subjects) > 0 {
			r.Sink.Add(d)
		}
	}
	return nil
}

// packagedAs returns the path that an entry of a library has in the app.
func packagedAs(name string) string {
	if native, ok := strings.CutPrefix(name, "jni/"); ok {
		return "lib/" + native
	}
	return name
}
