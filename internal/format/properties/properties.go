// Package properties reads Java's .properties format as java.util.Properties does.
package properties

import (
	"strconv"
	"strings"
	"unicode/utf16"
)

const blanks = " \t\f"

// Line is one property, or one comment or blank line.
type Line struct {
	// Text is the line as written, with the lines that continue it and without the last line end.
	Text string
	// IsProperty is false for a comment or a blank line.
	IsProperty bool
	// Key and Value have their escapes resolved.
	Key, Value string
}

// Parse splits source into lines. The format has no syntax errors. Bytes above
// ASCII pass through, since the reader of a file decides on its encoding.
func Parse(source string) []Line {
	source = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)
	var lines []Line
	var written, joined []string
	finish := func() {
		key, value := split(strings.Join(joined, ""))
		lines = append(lines, Line{Text: strings.Join(written, "\n"), IsProperty: true, Key: unescape(key), Value: unescape(value)})
		written, joined = nil, nil
	}
	for line := range strings.Lines(source) {
		line = strings.TrimSuffix(line, "\n")
		content := strings.TrimLeft(line, blanks)
		if written == nil && (content == "" || content[0] == '#' || content[0] == '!') {
			lines = append(lines, Line{Text: line})
			continue
		}
		written = append(written, line)
		if backslashes := len(content) - len(strings.TrimRight(content, `\`)); backslashes%2 == 1 {
			joined = append(joined, content[:len(content)-1])
			continue
		}
		joined = append(joined, content)
		finish()
	}
	if written != nil {
		// An empty line ends the continuation, so that whatever is written after Text stays apart from it.
		written = append(written, "")
		finish()
	}
	return lines
}

// Values returns the value of each key. Of several lines with one key, the last counts.
func Values(lines []Line) map[string]string {
	values := map[string]string{}
	for _, line := range lines {
		if line.IsProperty {
			values[line.Key] = line.Value
		}
	}
	return values
}

// split cuts a line at its first blank, = or : that is not escaped.
func split(line string) (key, value string) {
	end := 0
	for end < len(line) && !strings.Contains("=:"+blanks, line[end:end+1]) {
		if line[end] == '\\' {
			end++
		}
		end++
	}
	end = min(end, len(line))
	value = strings.TrimLeft(line[end:], blanks)
	if value != "" && (value[0] == '=' || value[0] == ':') {
		value = strings.TrimLeft(value[1:], blanks)
	}
	return line[:end], value
}

var controls = map[byte]byte{'t': '\t', 'n': '\n', 'r': '\r', 'f': '\f'}

func unescape(s string) string {
	var b strings.Builder
	for s != "" {
		// One character may take two \u escapes.
		var units []uint16
		for len(s) >= 6 && strings.HasPrefix(s, `\u`) {
			unit, err := strconv.ParseUint(s[2:6], 16, 16)
			if err != nil {
				break
			}
			units = append(units, uint16(unit))
			s = s[6:]
		}
		switch {
		case units != nil:
			b.WriteString(string(utf16.Decode(units)))
		case s[0] != '\\' || len(s) == 1:
			b.WriteByte(s[0])
			s = s[1:]
		case controls[s[1]] != 0:
			b.WriteByte(controls[s[1]])
			s = s[2:]
		default:
			b.WriteByte(s[1])
			s = s[2:]
		}
	}
	return b.String()
}
