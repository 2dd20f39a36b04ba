package mention

import (
	"path"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

var (
	documentName = text.Regexp(`(?i)^(?:licen[cs]es?|notices?|readme|changelog|changes|copying|copyright|authors|` +
		`dependencies|third.?party\w*)(?:[-_][\w-]*)?(?:\.txt|\.html)?$|^(?:package|overview)\.html$|\.md$`)
	// prose matches three words in a row, or one that only a legal text has.
	prose      = text.Regexp(`(?i)(?:^|\s)(?:(?:[a-z]+[,.]? ){2}[a-z]+|copyright|licen[cs]e)(?:[\s,:]|$)`)
	sourceCode = text.Regexp(`(?m)^\s*(?:/\*|//|#\s*(?:include|if|define|pragma)|` +
		`(?:package|import|syntax|message|public|class|typedef|extern)\s|@file:)`)
)

// isForPeople recognises licences, documentation and source code, by a name and content that agree.
// A list of classes may be called third_party.txt too. The types of a .proto file have names of their own.
func isForPeople(e *aar.Entry) bool {
	const enough = 4 << 10
	base := path.Base(e.Name)
	switch path.Ext(base) {
	case ".java", ".kt", ".proto", ".h":
		sample, _ := readSample(e, enough) // whatever reads all of it reports a failure
		// The app compiles the headers of a Prefab package into its own native code.
		return !strings.HasPrefix(e.Name, "prefab/") && sourceCode().Match(sample)
	}
	if !documentName().MatchString(base) {
		return false
	}
	sample, _ := readSample(e, enough)
	sample, _ = encodingOf(sample).NewDecoder().Bytes(sample)
	for line := range strings.Lines(string(sample)) {
		// A list may start with its licence, in comments.
		isComment := strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//")
		if !isComment && prose().MatchString(line) {
			return true
		}
	}
	return false
}
