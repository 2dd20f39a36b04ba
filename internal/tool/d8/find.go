// Package d8 finds and runs D8, Android's dex compiler.
package d8

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/internal/tool/jvm"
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
	return &Tool{Path: withoutBatchFile(path)}, err
}

// withoutBatchFile returns the JAR that d8.bat starts, or any other path as it is.
// cmd.exe reads a batch file's arguments by rules of its own, which break paths with spaces.
func withoutBatchFile(path string) string {
	jar := filepath.Join(filepath.Dir(path), "lib", "d8.jar")
	if _, err := os.Stat(jar); err == nil && strings.EqualFold(filepath.Ext(path), ".bat") {
		return jar
	}
	return path
}

// Find returns the d8 on the PATH or, failing that, the newest in an Android SDK. It is nil if there is none.
// Project is the config's folder.
func Find(project string) *Tool {
	if path, err := exec.LookPath("d8"); err == nil && !isV8(path) {
		return &Tool{Path: withoutBatchFile(path)}
	}
	for _, dir := range sdkFolders(namedSDKs(), "build-tools") {
		if path, err := exec.LookPath(filepath.Join(dir, "d8")); err == nil {
			return &Tool{Path: withoutBatchFile(path)}
		}
		if tool, err := At(filepath.Join(dir, "lib", "d8.jar")); err == nil {
			return tool
		}
	}
	for _, dir := range sdkFolders(likelySDKs(project), "build-tools") {
		// Many have Android Studio and no Java outside it. A D8 that nobody asked for must not cost them a warning.
		if tool, err := At(filepath.Join(dir, "lib", "d8.jar")); err == nil && JavaHome() != "" {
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
func Platform(project string) string {
	for _, dir := range sdkFolders(append(namedSDKs(), likelySDKs(project)...), "platforms") {
		path := filepath.Join(dir, "android.jar")
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// command returns the program and the arguments that start D8.
func (t *Tool) command() ([]string, error) {
	if !strings.EqualFold(filepath.Ext(t.Path), ".jar") {
		return []string{t.Path}, nil
	}
	java := jvm.Find()
	if java == "" {
		return nil, fmt.Errorf("%s needs Java, which is neither in JAVA_HOME nor on the PATH", filepath.Base(t.Path))
	}
	return []string{java, "-cp", t.Path, "com.android.tools.r8.D8"}, nil
}

// JavaHome returns the folder of the installed Java, if D8 can read the java.* classes from it, or "".
func JavaHome() string {
	java, err := filepath.EvalSymlinks(jvm.Find())
	if err != nil {
		return ""
	}
	home := filepath.Dir(filepath.Dir(java))
	if _, err := os.Stat(filepath.Join(home, "lib", "jrt-fs.jar")); err != nil || !filepath.IsAbs(home) {
		return ""
	}
	return home
}
