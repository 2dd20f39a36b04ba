package inspect

import (
	"path"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

// sharedObjects returns the native libraries that an app gets for some ABI.
func (s *survey) sharedObjects() []*aar.Entry {
	return s.entries(func(item Item) bool {
		return item.Kind == NativeLibrary && path.Ext(item.Entry.Name) == ".so" && load.ABIOf(item.Entry) != ""
	})
}

// wideABI returns the 64-bit counterpart of a 32-bit ABI, or "".
func wideABI(abi string) string {
	switch abi {
	case "armeabi", "armeabi-v7a":
		return "arm64-v8a"
	case "x86":
		return "x86_64"
	}
	return ""
}

// missingABIs counts a library as present if any input has it: one SDK may ship an AAR for each ABI.
func (s *survey) missingABIs() ([]Finding, error) {
	libraries := s.sharedObjects()
	present := map[[2]string]bool{}
	for _, e := range libraries {
		present[[2]string{load.ABIOf(e), path.Base(e.Name)}] = true
	}
	var found byName
	for _, e := range libraries {
		if wide, name := wideABI(load.ABIOf(e)), path.Base(e.Name); wide != "" && !present[[2]string{wide, name}] {
			found.add(name, "no "+wide, 0, placeOf(e))
		}
	}
	return found.list, nil
}

func (s *survey) unaligned() ([]Finding, error) {
	var found byName
	for _, e := range s.sharedObjects() {
		alignment, err := jni.Misalignment(e)
		if err != nil {
			return nil, err
		}
		if alignment > 0 {
			found.add(e.Name, "aligned to "+text.Size(alignment), 0, placeOf(e))
		}
	}
	return found.list, nil
}
