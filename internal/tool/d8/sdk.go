package d8

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/properties"
)

// namedSDKs returns the Android SDKs that the environment names.
func namedSDKs() []string { return []string{os.Getenv("ANDROID_HOME"), os.Getenv("ANDROID_SDK_ROOT")} }

// likelySDKs returns the SDK of the Gradle project in or above the given folder, and Android Studio's.
func likelySDKs(project string) []string {
	return []string{projectSDK(project), studioSDK(runtime.GOOS)}
}

func projectSDK(project string) string {
	dir, err := filepath.Abs(project)
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		data, _ := os.ReadFile(filepath.Join(dir, "local.properties")) // most folders have none
		source, _, _ := text.Unicode(data)
		switch sdk := properties.Values(properties.Parse(source))["sdk.dir"]; {
		case filepath.IsAbs(sdk):
			return sdk
		case sdk != "":
			return filepath.Join(dir, sdk)
		}
	}
	return ""
}

// studioSDK returns where Android Studio installs the SDK on the given system.
func studioSDK(system string) string {
	switch system {
	case "windows":
		return below("LOCALAPPDATA", "Android/Sdk")
	case "darwin":
		return below("HOME", "Library/Android/sdk")
	}
	return below("HOME", "Android/Sdk")
}

// below returns a path in the folder that an environment variable names, or "" if it is not set.
func below(variable, path string) string {
	if dir := os.Getenv(variable); dir != "" {
		return filepath.Join(dir, path)
	}
	return ""
}

// sdkFolders lists the versions of one part of the SDKs, each SDK's newest first.
func sdkFolders(sdks []string, part string) []string {
	var dirs []string
	for _, sdk := range sdks {
		if sdk == "" {
			continue
		}
		versions, _ := os.ReadDir(filepath.Join(sdk, part))
		slices.SortStableFunc(versions, func(a, b os.DirEntry) int { return slices.Compare(numbers(b.Name()), numbers(a.Name())) })
		for _, v := range versions {
			dirs = append(dirs, filepath.Join(sdk, part, v.Name()))
		}
	}
	return dirs
}

// numbers returns the numbers in a name such as 34.0.0 or android-34.
func numbers(name string) []int {
	var list []int
	for digits := range strings.FieldsFuncSeq(name, func(r rune) bool { return r < '0' || r > '9' }) {
		n, _ := strconv.Atoi(digits)
		list = append(list, n)
	}
	return list
}
