package aar

import (
	"bytes"
	"path"
	"strings"
)

// markCosts has the memory, in bytes, that a parser takes for each occurrence of a character.
// The figures are rounded from inputs that repeat nothing else.
type markCosts map[byte]int64

var (
	// Each element and each attribute becomes a node.
	markupCosts = markCosts{'<': 500, '=': 500}
	// Rule files take most: a dash starts a rule, and a semicolon ends a member. Lists of names fit under the same figures.
	lineCosts = markCosts{
		'-': 1000, ';': 1000, '\n': 200, '\r': 200, ',': 200, '@': 200, '{': 200,
		'*': 128, '?': 128, '%': 128, '<': 128, ' ': 32, '\t': 32,
	}
)

const (
	classCostPerByte = 4
	// largestScanned is the size up to which free-form text is searched for names and then let go, at no lasting cost.
	largestScanned = 1 << 20
)

// parsingCost estimates the memory that the entry takes once it is parsed. It is 0 for what is never parsed.
func (e *Entry) parsingCost(data []byte) int64 {
	ext := path.Ext(e.Name)
	freeForm := e.Jar != "" || strings.HasPrefix(e.Name, "assets/") || strings.HasPrefix(e.Name, "res/raw")
	switch {
	case ext == ".class":
		return classCostPerByte * int64(len(data))
	case ext == ".xml" && (!freeForm || len(data) > largestScanned):
		return markupCosts.of(data)
	case e.Jar != "" && strings.HasPrefix(e.Name, "META-INF/"),
		!freeForm && (ext == ".txt" || ext == ".json" || ext == ".properties"):
		return lineCosts.of(data)
	}
	return 0
}

func (costs markCosts) of(data []byte) (total int64) {
	for mark, cost := range costs {
		total += cost * int64(bytes.Count(data, []byte{mark}))
	}
	return total
}
