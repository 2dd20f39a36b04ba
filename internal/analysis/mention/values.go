package mention

import (
	"bytes"

	"github.com/aarmerge/aarmerge/internal/analysis/document"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
)

// values walks a file under res/values. Most hold only translations, and are passed over without being parsed.
func (f file) values() error {
	if document.IsParsed(f.entry) || mayHoldName(f.bytes()) {
		return f.resource()
	}
	return nil
}

// mayHoldName reports whether the whole text of some element may be a dotted name.
func mayHoldName(xml []byte) bool {
	// These can hide a name from a look at the bytes.
	if bytes.IndexByte(xml, 0) >= 0 || bytes.Contains(xml, []byte("<![CDATA[")) || bytes.Contains(xml, []byte("&quot;")) {
		return true
	}
	for part := range bytes.SplitSeq(xml, []byte("</")) {
		text := bytes.Trim(part[bytes.LastIndexByte(part, '>')+1:], " \t\r\n\"")
		if bytes.IndexByte(text, ' ') >= 0 {
			continue
		}
		if bytes.Contains(text, []byte("&#")) || bytes.IndexByte(text, '.') > 0 && names.IsDotted(string(text)) {
			return true
		}
	}
	return false
}
