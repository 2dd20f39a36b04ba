package variant

import (
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

var lib = maven.Coordinate{Module: maven.Module{Group: "g", Artifact: "a"}, Version: "1-jre"}

const module = `{"variants": [
	{"attributes": {"org.gradle.usage": "java-runtime", "org.gradle.category": "documentation"}, "files": [{"url": "a-1-jre-sources.jar"}]},
	{"attributes": {"org.gradle.usage": "java-runtime", "org.gradle.jvm.version": 8}, "files": [{"url": "a-1-jre.jar"}]},
	{"attributes": {"org.gradle.usage": "java-runtime", "org.gradle.jvm.environment": "android"},
	 "capabilities": [{"group": "g", "name": "a-test-fixtures"}], "files": [{"url": "a-1-jre-fixtures.jar"}]},
	{"attributes": {"org.gradle.usage": "java-runtime", "org.gradle.jvm.environment": "android",
	 "com.android.build.api.attributes.BuildTypeAttr": "debug"}, "files": [{"url": "a-1-jre-debug.aar"}]},
	{"attributes": {"org.gradle.usage": "java-runtime", "org.gradle.jvm.environment": "android"},
	 "files": [{"url": "../1-android/a-1-android.jar"}],
	 "dependencies": [{"group": "g", "module": "b", "version": {"strictly": "2"}, "excludes": [{"group": "*", "module": "c"}]}]}
]}`

func TestTheAndroidReleaseVariantIsChosen(t *testing.T) {
	v, err := Choose([]byte(module), lib.Module, Wish{})
	if err != nil {
		t.Fatal(err)
	}
	if c, ok := v.Files[0].Coordinate(lib); !ok || c.String() != "g:a:1-android@jar" {
		t.Errorf("the file is %v", c)
	}
	if d := v.Dependencies[0]; d.String() != "g:b:2" || !d.Exclusions.Has(maven.Module{Group: "any", Artifact: "c"}) {
		t.Errorf("the dependency is %+v", d)
	}
}

func TestAVariantWithoutAUsageFits(t *testing.T) {
	v, err := Choose([]byte(`{"variants": [{"dependencies": [{"group": "g", "module": "b"}]}]}`), lib.Module, Wish{})
	if err != nil || len(v.Dependencies) != 1 {
		t.Errorf("got %v, %v", v, err)
	}
}

func TestAFileStaysInItsModule(t *testing.T) {
	for _, url := range []string{"../../b/1/a-1.jar", "other.jar", "../../../../a-1-jre.jar", "", "a-1-jre"} {
		if c, ok := (File{URL: url}).Coordinate(lib); ok {
			t.Errorf("%q is taken as %v", url, c)
		}
	}
}

func FuzzChoose(f *testing.F) {
	f.Add([]byte(module))
	f.Add([]byte(`{"variants": [{"attributes": {"org.gradle.usage": "java-api"}, "available-at": {}}, null]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		v, _ := Choose(data, lib.Module, Wish{})
		if v == nil {
			return
		}
		for _, file := range v.Files {
			if c, ok := file.Coordinate(lib); ok && !strings.HasPrefix(c.Dir(), "g/a/") {
				t.Errorf("%q is in %s", file.URL, c.Dir())
			}
		}
	})
}
