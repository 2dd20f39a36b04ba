package load

import (
	"bytes"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/glob"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/projectlayout"
)

// EarlierOutput is Entry.Dropped for a file in a folder input that an earlier run wrote.
const EarlierOutput = "an earlier output"

// IsOwnOutput reports whether a file looks as if aarmerge wrote it.
func IsOwnOutput(name string) bool {
	f, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head, _ := io.ReadAll(io.LimitReader(f, 2048))
	if bytes.HasPrefix(head, []byte("PK")) {
		return archive.IsOwn(name)
	}
	return bytes.Contains(head, []byte("<title>aarmerge report</title>"))
}

// isForeignArchive reports whether a file is a zip archive that aarmerge did not write.
func isForeignArchive(name string) bool {
	zip, err := archive.Open(name)
	if err != nil {
		return false
	}
	_ = zip.Close() // it was only read
	return !archive.IsOwn(name)
}

// dropOutputs keeps an earlier output that lies in a folder input out of this
// one. A part of the library at an output's path stays, and the run refuses to replace it.
func dropOutputs(lib *aar.Library, outputs []os.FileInfo) {
	for _, e := range lib.Inventory {
		file, onDisk := e.Content.(archive.DiskFile)
		if !onDisk || !slices.ContainsFunc(outputs, func(o os.FileInfo) bool { return o != nil && o.Size() == file.Length }) {
			continue
		}
		info, err := os.Stat(file.Path)
		if err != nil || !among(info, outputs) {
			continue
		}
		isPlaceholder := projectlayout.IsOtherLibrary(e.Name) && !isForeignArchive(file.Path)
		if !isPlaceholder && !IsOwnOutput(file.Path) {
			continue
		}
		for _, part := range lib.Inventory {
			if part == e || part.Jar != "" && part.Source == e.Source+"!/"+part.Name {
				part.MergedInto = nil
				part.Drop(EarlierOutput)
			}
		}
	}
}

// reportLeftOut says which files of a folder are not in the library, where the user may expect them to be.
func reportLeftOut(lib *aar.Library, s Source, sink *diag.Sink) {
	left := map[string][]string{}
	for _, e := range lib.Inventory {
		if e.Dropped != "" && glob.First(s.Settings.Exclude, e.Source) < 0 {
			left[e.Dropped] = append(left[e.Dropped], e.Source)
		}
	}
	at := []diag.Place{{Input: lib.Name}}
	if sources := left[aar.NotCompiled]; len(sources) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.SourcesNotCompiled, Places: at, Details: text.Examples(sources),
			Message: text.Count(len(sources), "source file") + " left out: aarmerge does not compile",
			Fix:     "Compile them and add the JAR as an input.",
		})
	}
	if strays := left[projectlayout.Stray]; len(strays) > 0 {
		sink.Add(diag.Diagnostic{
			Severity: diag.Note, Code: diag.StrayFiles, Places: at, Details: text.Examples(strays),
			Message: text.Count(len(strays), "file") + " left out as no part of a library",
		})
	}
}

// refuseOtherLibraries reports a folder that holds several libraries, whose archives would be dead files in the output.
func refuseOtherLibraries(lib *aar.Library, s Source, sink *diag.Sink) {
	if lib.Format != aar.Folder {
		return
	}
	isUnpacked := slices.ContainsFunc(lib.Inventory, func(e *aar.Entry) bool { return e.Source == aar.ClassesJar })
	var archives []string
	for _, e := range lib.Files {
		switch ext := strings.ToLower(path.Ext(e.Name)); {
		case e.Gone() || !projectlayout.IsOtherLibrary(e.Name) || glob.First(s.Settings.Exclude, e.Source) >= 0:
		case isUnpacked && ext != ".aar": // an AAR may carry JARs for tools
		case ext == ".aar" || ext == ".jar":
			archives = append(archives, e.Source)
		default:
			e.Drop(projectlayout.Stray)
		}
	}
	if len(archives) > 0 {
		pattern := path.Join(glob.Quote(strings.ReplaceAll(s.Settings.Path, `\`, "/")), "**/*.{aar,jar}")
		sink.Add(diag.Diagnostic{
			Severity: diag.Error, Code: diag.BadInput, Places: []diag.Place{{Input: lib.Name}}, Details: text.Examples(archives),
			Message: "the folder is not one library: it holds " + text.Count(len(archives), "archive") + " outside libs/",
			Fix: "To merge the archives, name them in place of the folder:\npath = " + text.Quote(pattern) +
				"\nTo leave them out, add to the folder's [[input]]:\nexclude = " + text.QuoteList(quoteAll(archives)...),
		})
	}
}

func quoteAll(names []string) []string {
	patterns := make([]string, len(names))
	for i, name := range names {
		patterns[i] = glob.Quote(name)
	}
	return patterns
}
