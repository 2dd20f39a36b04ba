package unity

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
)

// Script is a file of the project's own that may name Java classes.
type Script struct {
	// Name is its path in the Tree, and File holds its bytes.
	Name, File string
	// ForEditor means that it does not run on the device. It may still write a class's name into the manifest.
	ForEditor bool
}

// Code is a project's own code.
type Code struct {
	Scripts []Script
	// Unreadable are errors for the files that it lacks, or that say where a script runs and cannot be read.
	Unreadable []diag.Diagnostic
}

// scriptKinds are the extensions of the code that Unity compiles or links.
var scriptKinds = map[string]bool{
	".cs": true, ".dll": true, ".java": true, ".kt": true, ".js": true, ".boo": true,
	".c": true, ".cc": true, ".cpp": true, ".cxx": true, ".h": true, ".hpp": true, ".a": true,
}

// codeSearch is the state of Project.Code.
type codeSearch struct {
	*Project
	Code
	// definitions has the assembly definition in each folder that has one, and editorOnly what each says.
	definitions map[string]string
	editorOnly  map[string]bool
}

// Code finds the project's own code.
func (p *Project) Code() Code {
	s := codeSearch{Project: p, definitions: map[string]string{}, editorOnly: map[string]bool{}}
	for _, rel := range p.paths {
		if ext := extension(rel); ext == ".asmdef" || ext == ".asmref" {
			s.definitions[path.Dir(rel)] = rel
		}
	}
	for _, rel := range p.paths {
		isCode, forEditor := s.classify(rel)
		if isCode && s.isReadable(rel, forEditor) {
			s.Scripts = append(s.Scripts, Script{Name: rel, File: p.Tree[rel], ForEditor: forEditor})
		}
	}
	return s.Code
}

// AddCode adds the code in a further folder to that of the project. For an export, the folder may be the Unity project
// that it was made from. That one's C# then takes the place of what Unity has compiled.
func (p *Project) AddCode(ctx context.Context, code *Code, dir string) error {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	at := Locate(abs)
	isOrigin := p.Layout == Exported && at.Layout == Editor && at.Scope == "."
	if !isOrigin {
		at = Location{Folder, abs, "."}
	}
	listing, err := List(ctx, at)
	if err != nil {
		return err
	}
	found := Read(listing, &diag.Sink{}).Code() // the folder's plugins and templates are no part of the app
	if isOrigin {
		code.Scripts = slices.DeleteFunc(code.Scripts, func(s Script) bool {
			return p.Tree[s.Name] == s.File && (path.Base(s.Name) == il2cppMetadata || extension(s.Name) == ".dll")
		})
		code.Unreadable = append(code.Unreadable, listing.problems...)
		p.absentPackages = addNew(p.absentPackages, listing.absentPackages...)
	}
	for _, s := range found.Scripts {
		s.Name = path.Join(filepath.Base(abs), s.Name)
		code.Scripts = append(code.Scripts, s)
	}
	for _, d := range found.Unreadable {
		d.Places[0].Input = path.Join(filepath.Base(abs), d.Places[0].Input)
		code.Unreadable = append(code.Unreadable, d)
	}
	return nil
}

func (s *codeSearch) classify(rel string) (isCode, forEditor bool) {
	switch ext := extension(rel); {
	case s.Layout == Exported && isEngineCode(rel):
		return false, false
	case s.Layout == Exported && path.Base(rel) == il2cppMetadata:
		return true, false
	case isNamed(rel, aar.ManifestName):
		// An SDK's editor script may copy from it.
		return s.Layout == Editor && !isOneOf(path.Dir(rel), pluginFolder) && s.moduleOf(rel) == "", true
	case !scriptKinds[ext]:
		return false, false
	case ext == ".cs":
		return true, s.forEditor(rel)
	case s.isBuiltForAndroid(rel):
		return true, false
	default:
		return ext == ".dll" && inFolderNamed(rel, "Editor"), true
	}
}

// isReadable records a file whose bytes are not there. Sources are checked where they are read.
func (s *codeSearch) isReadable(rel string, forEditor bool) bool {
	err := s.broken[rel]
	if ext := extension(rel); ext == ".dll" || ext == ".a" || ext == ".dat" {
		err = s.checkBinary(rel)
	}
	if err == nil {
		return true
	}
	d := s.problem(rel, err)
	// Neither the editor's DLLs nor those for Windows run on the device.
	if extension(rel) == ".dll" && (forEditor || strings.Contains(strings.ToLower(rel), "/x86")) {
		d.Severity = diag.Note
	}
	s.Unreadable = append(s.Unreadable, d)
	return false
}

// forEditor reports whether the assembly of the C# file at rel stays out of an Android build.
func (s *codeSearch) forEditor(rel string) bool {
	for dir := rel; strings.Contains(dir, "/"); {
		dir = dir[:strings.LastIndexByte(dir, '/')]
		// Below an assembly definition, a folder named Editor means nothing.
		if definition := s.definitions[dir]; definition != "" {
			return s.leavesOutAndroid(definition)
		}
	}
	return inFolderNamed(rel, "Editor")
}

func (s *codeSearch) leavesOutAndroid(definition string) bool {
	if answer, known := s.editorOnly[definition]; known {
		return answer
	}
	var assembly struct{ IncludePlatforms, ExcludePlatforms []string }
	if err := readJSON(s.Listing, definition, &assembly); err != nil {
		s.Unreadable = append(s.Unreadable, s.problem(definition, err))
	}
	isAndroid := func(platform string) bool { return isOneOf(strings.TrimSpace(platform), "Android") }
	included := len(assembly.IncludePlatforms) == 0 || slices.ContainsFunc(assembly.IncludePlatforms, isAndroid)
	s.editorOnly[definition] = !included || slices.ContainsFunc(assembly.ExcludePlatforms, isAndroid)
	return s.editorOnly[definition]
}

// isBuiltForAndroid is for code that Unity takes as a plugin. It counts whatever symbols the project defines.
func (s *codeSearch) isBuiltForAndroid(rel string) bool {
	settings, err := s.readMeta(rel)
	if err != nil {
		s.Unreadable = append(s.Unreadable, s.problem(rel+".meta", err))
	}
	if settings.stated && s.moduleOf(rel) == "" {
		return settings.onAndroid && settings.constraints.canHold()
	}
	return !inFolderNamed(rel, "Editor") && !inFolderNamed(rel, "Plugins/iOS") && !inFolderNamed(rel, "Plugins/tvOS")
}

// isEngineCode reports whether a file of an exported project is the engine's own, or made from the C# by IL2CPP.
func isEngineCode(rel string) bool {
	name := path.Base(rel)
	isGenerated := inFolderNamed(rel, il2cppFolder) && !inFolderNamed(rel, "CppPlugins") && name != il2cppMetadata
	isModule := strings.HasPrefix(name, "UnityEngine.") && strings.HasSuffix(name, "Module.dll")
	return isGenerated || isModule || name == "UnityEngine.dll"
}
