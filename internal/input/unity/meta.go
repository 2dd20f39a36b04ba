package unity

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// importSettings is what a .meta file says of its asset.
type importSettings struct {
	// stated means that the file lists platforms, and onAndroid that Android is among those switched on.
	stated, onAndroid bool
	// cpu is Unity's name for a native library's ABI.
	cpu string
	// managed means that the External Dependency Manager put the asset there.
	managed bool
	// overridable means that a plugin of the same name takes its place.
	overridable bool
	constraints Constraints
}

// importSettings reads the .meta file of a plugin. Without one, Unity's defaults apply.
func (p *Project) importSettings(rel string) importSettings {
	settings, err := p.readMeta(rel)
	if err != nil {
		p.refuse(p.problem(rel+".meta", err), diag.Note)
	}
	return settings
}

// readMeta reads the .meta file of rel. Unity has nested the platforms in four ways
// over the years, but in each a platform's name is followed by its one "enabled".
// With an error it returns what could be read, as a conflict is seldom about the platforms.
func (l *Listing) readMeta(rel string) (importSettings, error) {
	source, err := l.text(rel + ".meta")
	var (
		settings               importSettings
		list, named, current   string
		android, all, excluded bool
	)
	switches := map[string]*bool{"Exclude Android": &excluded, "isOverridable": &settings.overridable}
	for i, line := range text.Lines(source) {
		key, value, isItem := yamlLine(line)
		if isItem {
			settings.addItem(list, value)
		} else if key != "" {
			list = key
		}
		var on bool
		if key == "enabled" || switches[key] != nil {
			on = isOneOf(value, "1", "true")
			if !on && !isOneOf(value, "0", "false") {
				err = cmp.Or(err, fmt.Errorf("line %d sets %s to %q, and not to 0 or 1", i+1, key, value))
			}
		}
		switch key {
		case "Android", "Any":
			named = key
		case "enabled":
			current = named
			named = ""
			settings.stated = true
			android = android || (current == "Android" && on)
			all = all || (current == "Any" && on)
		case "Exclude Android", "isOverridable":
			*switches[key] = on
		case "CPU":
			if current == "Android" {
				settings.cpu = value
			}
		case "labels", "defineConstraints":
			for item := range strings.SplitSeq(strings.Trim(value, "[]"), ",") {
				settings.addItem(key, yamlScalar(item))
			}
		}
	}
	settings.onAndroid = android || (all && !excluded)
	return settings, err
}

func (s *importSettings) addItem(list, item string) {
	switch {
	case list == "labels" && item == "gpsr":
		s.managed = true
	case list == "defineConstraints" && item != "":
		s.constraints = append(s.constraints, strings.Join(strings.Fields(item), ""))
	}
}

// yamlLine splits a line of one of Unity's YAML files. An item is a plain value in a list, and has no key.
func yamlLine(line string) (key, value string, isItem bool) {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "#") {
		return "", "", false
	}
	line, isItem = strings.CutPrefix(line, "-")
	key, value, hasKey := strings.Cut(line, ":")
	if !hasKey {
		return "", yamlScalar(line), isItem
	}
	return yamlScalar(key), yamlScalar(value), false
}

// yamlScalar takes the quotes off a value, and a comment that follows it.
func yamlScalar(s string) string {
	s = strings.TrimSpace(s)
	for _, quote := range []string{`"`, `'`} {
		if inside, quoted := strings.CutPrefix(s, quote); quoted {
			if end := strings.LastIndex(inside, quote); end >= 0 {
				return inside[:end]
			}
		}
	}
	s, _, _ = strings.Cut(" "+s, " #")
	return strings.TrimSpace(s)
}
