package merge

import (
	"bytes"
	"encoding/binary"
	"path"
	"unicode/utf16"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

var modulePackage = text.Regexp(`("module_package"\s*:\s*")[^"]*"`)

// mergeBindingLogs carries the lists of the binding classes that each layout has. The code
// that an app generates for an <include> of such a layout reads the R class of the
// package in the list, so that becomes the output's: the app has an R class for no other.
func mergeBindingLogs(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	for _, e := range entries {
		if path.Ext(e.Name) != ".json" {
			continue
		}
		data, err := e.Bytes()
		if err != nil {
			return nil, &aar.EntryError{Entry: e, Err: err}
		}
		log, _, err := text.Unicode(data)
		if err != nil {
			j.fail(e, err)
			continue
		}
		changed := modulePackage().ReplaceAllStringFunc(log, func(pair string) string {
			return modulePackage().FindStringSubmatch(pair)[1] + j.out.Package + `"`
		})
		switch {
		case changed == log:
		case bytes.IndexByte(data, 0) >= 0:
			e.SetBytes(encodeUTF16(changed))
		default:
			e.SetBytes([]byte(changed))
		}
	}
	return mustAgree(j, entries)
}

// encodeUTF16 encodes as the Android Gradle plugin does: big-endian, with a byte-order mark.
func encodeUTF16(s string) []byte {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
		data = binary.BigEndian.AppendUint16(data, unit)
	}
	return data
}
