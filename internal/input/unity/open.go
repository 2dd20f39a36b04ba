package unity

import (
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Stage returns a path at which a plugin can be opened as a library. Unless it is an archive
// under its own name, its files are linked into the folder stage: some may lie in a backup.
func (p *Project) Stage(plugin Plugin, stage string) (string, error) {
	name := path.Base(plugin.Path)
	if file := p.Tree[plugin.Path]; plugin.Kind == Archive && filepath.Base(file) == name {
		return file, nil
	}
	staged := filepath.Join(stage, name)
	if plugin.Kind == AppRules {
		return staged, p.stageRules(plugin, staged)
	}
	for source, rel := range plugin.Files {
		to := filepath.Join(staged, source)
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return "", err
		}
		if os.Symlink(p.Tree[rel], to) == nil {
			continue
		}
		// Windows lets few users make links.
		err := atomicfile.Write(to, func(w io.Writer) error { return archive.Copy(w, archive.DiskFile{Path: p.Tree[rel]}) })
		if err != nil {
			return "", err
		}
	}
	if plugin.LacksManifest() && !p.IsLoose(plugin) {
		return staged, stageManifest(plugin, staged)
	}
	return staged, nil
}

// stageManifest stands in an empty manifest, as the Android Gradle plugin does. It tells where the other parts lie.
func stageManifest(plugin Plugin, staged string) error {
	for name := range plugin.Files {
		if strings.HasPrefix(name, mainSources) {
			staged = filepath.Join(staged, mainSources)
			break
		}
	}
	return atomicfile.WriteBytes(filepath.Join(staged, aar.ManifestName), []byte("<manifest/>"))
}

// stageRules leaves out the rules that an earlier run wrote, or they would keep what the scripts no longer use.
func (p *Project) stageRules(plugin Plugin, staged string) error {
	rules := p.read(plugin.Path)
	if p.Layout != Exported || !p.onlyReported { // in an export, they are the best that is known of the scripts
		rules = GradleRules.blank(KeepRules.blank(rules))
	}
	if err := atomicfile.WriteBytes(filepath.Join(staged, "proguard.txt"), []byte(rules)); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(staged, "R.txt"), nil, 0o666) // a rules file alone is no library
}
