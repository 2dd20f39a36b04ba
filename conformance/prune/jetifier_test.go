package prune

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
	"github.com/google/go-cmp/cmp"
)

func TestSuccessorsAreJetifiers(t *testing.T) {
	source := fixture.Read(t, oracle.File(t, "jetifier-core-1.0.0-beta10.jar"))["default.generated.config"]
	type module struct{ GroupID, ArtifactID, Version string }
	var config struct {
		POMRules []struct{ From, To module }
		Versions struct{ LatestReleased map[string]string }
	}
	_, afterComments, _ := strings.Cut(source, "\n{")
	if err := json.Unmarshal([]byte("{"+afterComments), &config); err != nil {
		t.Fatal(err)
	}
	want := map[string]string{}
	for _, rule := range config.POMRules {
		version := rule.To.Version
		if name, isVariable := strings.CutPrefix(version, "{"); isVariable {
			version = config.Versions.LatestReleased[strings.TrimSuffix(name, "}")]
		}
		if version != "undefined" { // the Android Gradle plugin gives Data Binding its own
			want[rule.From.GroupID+":"+rule.From.ArtifactID] = rule.To.GroupID + ":" + rule.To.ArtifactID + ":" + version
		}
	}
	got := map[string]string{}
	for _, s := range known.Successors() {
		got[s.Module] = s.Coordinate
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
