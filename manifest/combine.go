package manifest

import (
	"slices"
	"strconv"
	"strings"
)

func isTrue(value string) bool  { return strings.EqualFold(value, "true") }
func isFalse(value string) bool { return strings.EqualFold(value, "false") }

func isReference(value string) bool {
	return strings.HasPrefix(value, "@") || strings.HasPrefix(value, "?")
}

// either is a logical OR of values that may also be placeholders. Android's merger takes a resource for true.
func either(higher, lower string) (string, bool) {
	switch {
	case isReference(higher) || isReference(lower):
		return "true", true
	case isTrue(higher) || isFalse(lower):
		return higher, true
	case isTrue(lower) || isFalse(higher):
		return lower, true
	}
	return "", false
}

// widest is the rule for one end of a range of API levels: the lower end for -1, the upper for +1.
func widest(direction int) rule {
	return rule{bound: true, combine: func(higher, lower string) (string, bool) {
		h, errH := strconv.Atoi(higher)
		l, errL := strconv.Atoi(lower)
		return strconv.Itoa(direction * max(direction*h, direction*l)), errH == nil && errL == nil
	}}
}

func joinFlags(higher, lower string) (string, bool) {
	return strings.Join(union(split(higher, "|"), split(lower, "|")), "|"), true
}

func checkBoolean(value string) string {
	if isTrue(value) || isFalse(value) || isReference(value) {
		return ""
	}
	return "true or false"
}

func glVersion(value string) (version int64, ok bool) {
	digits, hex := strings.CutPrefix(strings.ToLower(value), "0x")
	version, err := strconv.ParseInt(digits, 16, 32)
	return version, hex && err == nil && version >= 0x10000
}

func checkGLVersion(value string) string {
	if _, ok := glVersion(value); ok {
		return ""
	}
	return "a hexadecimal number from 0x00010000 to 0x7FFFFFFF"
}

var protectionLevels = []string{
	"normal", "dangerous", "signature", "signatureOrSystem", "internal", "privileged", "system", "development",
	"appop", "pre23", "installer", "verifier", "preinstalled", "setup", "ephemeral", "instant", "runtime", "oem",
	"vendorPrivileged", "textClassifier", "wellbeing", "documenter", "configurator", "incidentReportApprover",
	"appPredictor", "companion", "retailDemo", "recents", "role", "knownSigner", "module",
}

func checkProtectionLevel(value string) string {
	levels := split(value, "|")
	if len(levels) > 0 && !slices.ContainsFunc(levels, func(l string) bool { return !slices.Contains(protectionLevels, l) }) {
		return ""
	}
	return "normal, dangerous, signature or another of Android's protection levels, joined by |"
}
