package rename

import (
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

func (m *nameMap) renameMentions(ctx context.Context) error {
	return mention.Walk(ctx, m.Libraries, m.sink, func(at mention.Mention) string {
		name := at.Class
		switch {
		case at.Kind == mention.DataBinding, at.Kind == mention.AIDL:
			m.checkFixed(at)
			return name
		case at.Kind == mention.Text && (m.Jarjar || m.Strings == NoStrings):
			return name
		case !at.Kind.Loads():
			if _, defined := m.classes[name]; defined || at.Certain || at.Kind == mention.Annotations {
				return m.class(name)
			}
			return name
		case at.Certain:
			return m.foreign(name)
		}
		return m.known(name)
	})
}

// renameFiles renames within the files that have a format of their own.
func (m *nameMap) renameFiles(ctx context.Context) error {
	consumerrules.Rename(m.Libraries, slices.Collect(maps.Keys(m.classes)), len(m.Libraries) < len(m.inputs), m.inPattern)
	for _, lib := range m.Libraries {
		for _, e := range lib.Entries() {
			var err error
			switch {
			case e.Gone():
			case e.Jar == "" && e.Name == "api.jar":
				err = m.editJar(ctx, e, m.renameAPI)
			case e.Jar == "" && e.Name == "lint.jar" && m.Strings != NoStrings:
				err = m.editJar(ctx, e, m.renameLint)
			case e.Jar != "" && kotlinmeta.IsModule(e.Name):
				m.renameKotlinModule(e)
			case m.Jarjar && code.IsModuleInfo(e.Name):
				_, err = code.Load(e) // it is then renamed like any class
			}
			if err != nil {
				return &aar.EntryError{Entry: e, Err: err}
			}
		}
	}
	return nil
}

func (m *nameMap) renameKotlinModule(e *aar.Entry) {
	data, err := e.Bytes()
	if err != nil {
		m.sink.Fail(diag.BadInput, e.Place(), err)
	} else if data, err = kotlinmeta.RenameModule(data, m.class); err != nil {
		m.findings.add(topic{code: diag.UnreadableMetadata, input: e.Place().Input}, e.Name)
	} else if data != nil {
		e.SetBytes(data)
	}
}
