package rename_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// listing is what javap says of one class, less all that depends on the order of
// its constants: their indexes, and code offsets, which follow from ldc or ldc_w.
type listing struct {
	// code holds the instructions in order, and rest the other lines, each after the name of its attribute.
	code, rest []string
}

var (
	instruction = regexp.MustCompile(`^\d+: ([a-z]\w*)\s*(.*)`)
	switchCase  = regexp.MustCompile(`^(-?\d+|default): \d+$`)
	index       = regexp.MustCompile(`#\d+`)
	number      = regexp.MustCompile(`\b\d+\b`)
	heading     = regexp.MustCompile(`^([A-Z][A-Za-z ]+):`)
	// positional attributes hold offsets.
	positional = []string{"LineNumberTable", "LocalVariableTable", "LocalVariableTypeTable", "Exception table", "StackMapTable", "BootstrapMethods",
		"RuntimeVisibleTypeAnnotations", "RuntimeInvisibleTypeAnnotations"}
)

// javap lists the given classes of a JAR, in order.
func javap(t *testing.T, jar string, entries []string) []listing {
	t.Helper()
	args := []string{"-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-p", "-v", "-cp", jar}
	for _, name := range entries {
		args = append(args, strings.TrimSuffix(name, ".class"))
	}
	var listings []listing
	for _, class := range strings.Split("\n"+oracle.Run(t, "javap", args...), "\nClassfile ")[1:] {
		head, class, _ := strings.Cut(class, "\nConstant pool:\n")
		_, body, _ := strings.Cut("\n"+class, "\n{\n")
		listings = append(listings, parseListing(strings.SplitN(head, "\n", 4)[3]+"\n"+body))
	}
	if len(listings) != len(entries) {
		t.Fatalf("javap listed %d of %d classes", len(listings), len(entries))
	}
	return listings
}

func parseListing(text string) listing {
	var l listing
	section := ""
	for line := range strings.Lines(text) {
		line = strings.Join(strings.Fields(line), " ")
		if m := heading.FindStringSubmatch(line); m != nil {
			section = m[1]
		} else if line == "" || line == "}" && section != "Code" {
			section = ""
		}
		line = index.ReplaceAllString(line, "#")
		switch m := instruction.FindStringSubmatch(line); {
		case section == "Code" && m != nil:
			if strings.HasPrefix(m[1], "if") || m[1] == "goto" || m[1] == "jsr" {
				m[2] = ""
			}
			l.code = append(l.code, strings.TrimSuffix(m[1], "_w")+" "+m[2])
		case section == "Code" && switchCase.MatchString(line):
			l.code = append(l.code, "case "+line[:strings.IndexByte(line, ':')])
		case strings.Contains(line, "frame_type"), strings.HasPrefix(line, "offset_delta"), strings.HasPrefix(line, "interfaces: "), line == "", line == "}":
			// A frame's encoding depends on its offset. The counts are those of the lines themselves.
		case strings.HasPrefix(line, "LocalVariableTable:"), strings.HasPrefix(line, "Start Length Slot"):
			// jarjar leaves out an empty table.
		case slices.Contains(positional, section) && !strings.HasPrefix(line, "line "):
			l.rest = append(l.rest, section+": "+number.ReplaceAllString(line, "N"))
		case section == "LineNumberTable":
			l.rest = append(l.rest, section+": "+line[:strings.IndexByte(line, ':')])
		default:
			l.rest = append(l.rest, section+": "+line)
		}
	}
	return l
}
