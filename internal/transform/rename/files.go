package rename

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/find"
	"github.com/aarmerge/aarmerge/internal/analysis/mention"
	"github.com/aarmerge/aarmerge/internal/format/jarjarrules"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

func (m *nameMap) renameMentions(ctx context.Context) error {
	if !m.followsStrings() {
		hasFormat := func(kind mention.Kind) bool { return kind != mention.Text }
		return mention.WalkKinds(ctx, m.Libraries, m.sink, hasFormat, m.mention)
	}
	if err := m.findPrefixes(ctx); err != nil {
		return err
	}
	if err := mention.Walk(ctx, m.Libraries, m.sink, m.mention); err != nil {
		return err
	}
	for _, class := range m.texts.identities {
		m.tokens[class] = true
	}
	m.texts.sort()
	return m.planPlaces(ctx)
}

// mention returns the new name for a mention.
func (m *nameMap) mention(at mention.Mention) string {
	name := at.Class
	_, defined := m.classes[name]
	if !defined && !at.Certain && at.Kind.Loads() {
		m.texts.note(&m.texts.words, name)
	}
	switch at.Kind {
	case mention.DataBinding, mention.AIDL:
		m.checkFixed(at)
		return name
	case mention.Identity:
		m.texts.note(&m.texts.identities, name)
		return name
	case mention.Text, mention.Package, mention.Path, mention.FileName, mention.StoredClass:
		if !m.followsStrings() {
			return name
		}
		return m.freeMention(at)
	}
	switch {
	case at.Kind == mention.Plugin && m.Jarjar:
		return name
	case !at.Kind.Loads():
		if defined || at.Certain || at.Kind == mention.Annotations {
			return m.class(name)
		}
		return name
	case at.Certain:
		return m.foreign(name)
	}
	return m.known(name)
}

// renameRules makes the consumer rules follow the classes.
func (m *nameMap) renameRules(ctx context.Context) error {
	if !m.Rules.Has(jarjarrules.Rename) {
		return nil
	}
	partial := len(m.Libraries) < len(m.inputs)
	if err := consumerrules.Rename(ctx, m.Libraries, slices.Collect(maps.Keys(m.classes)), partial, m.inPattern); err != nil {
		return err
	}
	for _, lib := range m.Libraries {
		for _, e := range lib.Entries() {
			if len(m.hashes) == 0 || e.Gone() || e.Name != "baseline-prof.txt" && !consumerrules.IsRuleFile(e) {
				continue
			}
			if err := m.renameHashes(e); err != nil {
				return &aar.EntryError{Entry: e, Err: err}
			}
		}
	}
	return nil
}

// renameFiles renames within the other files that have a format of their own.
func (m *nameMap) renameFiles(ctx context.Context) error {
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

// renameHashes gives the methods that a profile or a rule file lists their new hashes.
func (m *nameMap) renameHashes(e *aar.Entry) error {
	data, err := e.Bytes()
	if err != nil {
		return err
	}
	// A hash follows a method's name and a hyphen, and its new form has the same length.
	edited := slices.Clone(data)
	for at := 1; at+kotlinmeta.HashLength < len(data); at++ {
		if data[at] != '-' || !find.IsIdentifierByte(data[at-1]) {
			continue
		}
		if to, changes := m.hashes[string(data[at+1:][:kotlinmeta.HashLength])]; changes {
			at += copy(edited[at+1:], to)
		}
	}
	if !bytes.Equal(edited, data) {
		e.SetBytes(edited)
	}
	return nil
}

func (m *nameMap) renameKotlinModule(e *aar.Entry) {
	data, err := e.Bytes()
	if err != nil {
		m.sink.Fail(diag.BadInput, e.Place(), err)
		return
	}
	data, err = kotlinmeta.RenameModule(data, m.class)
	if err != nil {
		m.findings.add(topic{code: diag.UnreadableMetadata, input: e.Place().Input}, e.Name)
	} else if data != nil {
		e.SetBytes(data)
	}
}
