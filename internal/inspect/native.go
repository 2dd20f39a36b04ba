package inspect

import (
	"io"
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
	const page, headers = 16 << 10, 64 << 10
	libraries := s.sharedObjects()
	alignments, err := readEach(s.ctx, libraries, func(r io.Reader) (uint64, error) {
		head, err := io.ReadAll(io.LimitReader(r, headers))
		if alignment, ok := jni.PageAlignment(head); ok {
			return alignment, err
		}
		return page, err
	})
	if err != nil {
		return nil, err
	}
	var found byName
	for i, e := range libraries {
		if alignments[i] < page {
			found.add(e.Name, "aligned to "+text.Size(int64(alignments[i])), 0, placeOf(e))
		}
	}
	return found.list, nil
}
