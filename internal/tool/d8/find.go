// Package d8 finds and runs D8, Android's dex compiler.
package d8

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Tool is an installed D8.
type Tool struct {
	// Path is the d8 program, or a JAR that holds D8.
	Path string
}

// At returns the D8 at path.
func At(path string) (*Tool, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if info.IsDir() {
		return nil, errors.New("it is a folder")
	}
	path, err = filepath.Abs(path) // a bare name would be looked for on the PATH
	return &Tool{Path: path}, err
}

// Find returns the d8 on the PATH or, failing that, the newest in the Android SDK. It is nil if there is none.
func Find() *Tool {
	if path, err := exec.LookPath("d8"); err == nil && !isV8(path) {
		return &Tool{Path: path}
	}
	for _, dir := range sdkFolders("build-tools") {
		if path, err := exec.LookPath(filepath.Join(dir, "d8")); err == nil {
			return &Tool{Path: path}
		}
		if tool, err := At(filepath.Join(dir, "lib", "d8.jar")); err == nil {
			return tool
		}
	}
	return nil
}

// isV8 tells the shell of the V8 JavaScript engine, which is called d8 too, by the file that lies beside it.
func isV8(path string) bool {
	path, _ = filepath.EvalSymlinks(path)
	_, err := os.Stat(filepath.Join(filepath.Dir(path), "snapshot_blob.bin"))
	return err == nil
}

// Platform returns the newest android.jar of the Android SDK, or "".
func Platform() string {
	for _, dir := range sdkFolders("platforms") {
		path := filepath.Join(dir, "android.jar")
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// sdkFolders lists the versions of one part of the Android SDK, the newest first.
func sdkFolders(part string) []string {
	var dirs []string
	for _, variable := range []string{"ANDROID_HOME", "ANDROID_SDK_ROOT"} {
		root := os.Getenv(variable)
		if root == "" {
			continue
		}
		versions, _ := os.ReadDir(filepath.Join(root, part))
		slices.SortStableFunc(versions, func(a, b os.DirEntry) int { return slices.Compare(numbers(b.Name()), numbers(a.Name())) })
		for _, v := range versions {
			dirs = append(dirs, filepath.Join(root, part, v.Name()))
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

// command returns the program and the arguments that start D8.
func (t *Tool) command() ([]string, error) {
	if !strings.EqualFold(filepath.Ext(t.Path), ".jar") {
		return []string{t.Path}, nil
	}
	java := findJava()
	if java == "" {
		return nil, fmt.Errorf("%s needs Java, which is neither in JAVA_HOME nor on the PATH", filepath.Base(t.Path))
	}
	return []string{java, "-cp", t.Path, "com.android.tools.r8.D8"}, nil
}

// findJava returns the path of the java program, or "".
func findJava() string {
	if home := os.Getenv("JAVA_HOME"); home != "" {
		if java, err := exec.LookPath(filepath.Join(home, "bin", "java")); err == nil {
			return java
		}
	}
	java, _ := exec.LookPath("java")
	return java
}

// JavaHome returns the folder of the installed Java, if D8 can read the java.* classes from it, or "".
func JavaHome() string {
	java, err := filepath.EvalSymlinks(findJava())
	if err != nil {
		return ""
	}
	home := filepath.Dir(filepath.Dir(java))
	if _, err := os.Stat(filepath.Join(home, "lib", "jrt-fs.jar")); err != nil || !filepath.IsAbs(home) {
		return ""
	}
	return home
}
