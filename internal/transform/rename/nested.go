package rename

import (
	"bytes"
	"context"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// editJar opens a JAR that lies in an AAR beside its code, and saves it if edit reports a change.
func (m *nameMap) editJar(ctx context.Context, e *aar.Entry, edit func(context.Context, *aar.Library) (bool, error)) error {
	zip, err := archive.Read(e.Content)
	if err != nil {
		return err
	}
	jar := &aar.Library{Format: aar.JAR}
	for _, member := range zip.Members {
		if !strings.HasSuffix(member.Name, "/") {
			jar.Add(&aar.Entry{Name: member.Name, Jar: e.Name, Content: member, Input: e.Input, Source: e.Source + "!/" + member.Name})
		}
	}
	if err := code.Parse(ctx, []*aar.Library{jar}, m.sink); err != nil {
		return err
	}
	if changed, err := edit(ctx, jar); !changed || err != nil {
		return err
	}
	taken := map[string]bool{}
	for _, inner := range jar.Code {
		if taken[inner.Name] { // a clash is reported for the real classes
			inner.Drop("repeated")
		}
		taken[inner.Name] = true
	}
	var packed bytes.Buffer
	if err := jar.Write(ctx, &packed); err != nil {
		return err
	}
	e.SetBytes(packed.Bytes())
	return nil
}

// renameAPI renames within an input's api.jar, which stands in for its classes when an app is compiled.
func (m *nameMap) renameAPI(ctx context.Context, jar *aar.Library) (bool, error) {
	if err := m.renameClasses(ctx, code.All(jar)); err != nil {
		return false, err
	}
	for _, stub := range jar.Code {
		if c := code.Of(stub); c != nil {
			version, _ := code.SplitVersion(stub.Name)
			stub.Name = version + classfile.ToUTF8(c.Name()) + ".class"
		} else if kotlinmeta.IsModule(stub.Name) {
			m.renameKotlinModule(stub)
		}
	}
	return true, nil
}

// renameLint rewrites the literals by which lint checks know the library's
// classes. The checks themselves run inside lint, so their classes stay.
func (m *nameMap) renameLint(_ context.Context, jar *aar.Library) (changed bool, err error) {
	classes, own := code.All(jar), map[string]bool{}
	for _, c := range classes {
		own[c.Name()] = true
	}
	for _, c := range classes {
		e := editor{nameMap: m, c: c}
		changes := e.plan(nil, func(_ uint16, text string) string {
			if own[code.Slashed(text)] {
				return text
			}
			return m.className(text)
		})
		if len(changes) == 0 {
			continue
		}
		if err := e.setLiterals(changes, c.Retext); err != nil {
			return false, err
		}
		c.Edited()
		changed = true
	}
	return changed, nil
}
