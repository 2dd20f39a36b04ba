package load

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
)

// androidABIs are the folders under lib/ that the Android Gradle plugin takes for native code.
var androidABIs = []string{"armeabi", "armeabi-v7a", "arm64-v8a", "x86", "x86_64", "riscv64", "mips", "mips64"}

// FitForAAR changes what an app would treat otherwise inside an AAR than it does in lib.
func FitForAAR(lib *aar.Library) {
	for _, e := range lib.Code {
		version, _ := code.SplitVersion(e.Name)
		switch {
		case e.Gone():
		case version != "" && strings.HasSuffix(e.Name, ".class"):
			e.Drop("Android ignores the classes in META-INF/versions")
		case isPlainJar(lib, e.Jar) && slices.Contains(androidABIs, ABIOf(e)):
			// An app takes native libraries from a plain JAR's lib/, but from an AAR only those in jni/.
			e.Name = "jni/" + strings.TrimPrefix(e.Name, "lib/")
			e.Jar = ""
			lib.Add(e)
		}
	}
	lib.Code = slices.DeleteFunc(lib.Code, func(e *aar.Entry) bool { return e.Jar == "" })
}

// isPlainJar reports whether an app's build would meet the given JAR of lib as a file of its own.
func isPlainJar(lib *aar.Library, jar string) bool {
	return lib.Format == aar.JAR || lib.Format == aar.Folder && jar != aar.ClassesJar
}
