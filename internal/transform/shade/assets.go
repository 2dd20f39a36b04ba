package shade

import (
	"context"
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/clash"
	"github.com/aarmerge/aarmerge/internal/analysis/flow"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

const assetsFolder = "assets/"

// moveAssets moves the assets of which every use can be followed. A folder at the top moves as one,
// and by a prefix to its name, so that the relative paths in it hold.
func (m *mover) moveAssets(ctx context.Context) error {
	prefix := ResourcePrefix(m.Package)
	s := &space{
		mover: m, kind: clash.Asset, root: assetsFolder, end: flow.Asset,
		place: func(name string) string { return prefix + name },
	}
	var assets, searched []*aar.Entry
	for _, lib := range m.Inputs {
		for _, e := range lib.Entries() {
			isAsset := e.Jar == "" && strings.HasPrefix(e.Name, assetsFolder) && !e.Gone()
			if isAsset && !strings.HasPrefix(e.Name, assetsFolder+prefix) {
				assets = append(assets, e)
			}
			if isAsset || e.Name == aar.ManifestName || strings.HasPrefix(e.Name, "res/") || jni.IsLibrary(e) {
				searched = append(searched, e)
			}
		}
	}
	s.gather(assets)
	if !s.anyMayMove() {
		s.apply()
		return nil
	}
	if err := s.findUses(ctx); err != nil {
		return err
	}
	s.settleBuilt(func(*file, *aar.Library) bool { return true })
	s.tieAssets()
	s.spread()
	err := s.exemptMentioned(ctx, searched, func(f *file, e *aar.Entry) string {
		top := topOf(f.path)
		if e.Jar == "" && topOf(strings.TrimPrefix(e.Name, assetsFolder)) == top {
			return "android_asset/" + top
		}
		return top
	})
	s.apply()
	return err
}

// topOf returns the first folder of a path with its slash, or all of a path that has none.
func topOf(name string) string {
	if slash := strings.IndexByte(name, '/'); slash >= 0 {
		return name[:slash+1]
	}
	return name
}

// tieAssets ties the files of each top folder together, and holds those that no literal leads to.
func (s *space) tieAssets() {
	type group struct {
		top string
		// Files at the top that have one extension may be opened by one computed name.
		input     *aar.Library
		extension string
	}
	groups := map[group]int{}
	var tied [][]*file
	for _, f := range s.files {
		key := group{top: topOf(f.path)}
		if key.top == f.path && !f.asked && !f.forced {
			key = group{input: f.entries[0].Input, extension: path.Ext(f.path)}
		}
		if _, seen := groups[key]; !seen {
			groups[key] = len(tied)
			tied = append(tied, nil)
		}
		tied[groups[key]] = append(tied[groups[key]], f)
	}
	for _, files := range tied {
		folderUsed := false
		for _, f := range files {
			folderUsed = folderUsed || f.used && strings.Contains(f.path, "/")
		}
		for _, f := range files {
			if !f.used && !folderUsed {
				f.hold("no literal gives its path, so its uses cannot be followed")
			}
		}
	}
	s.ties = append(s.ties, tied...)
}
