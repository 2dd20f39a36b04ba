package aar

import (
	"bytes"
	"path"
	"strings"
)

// What parsing takes in memory, in bytes, as measured on the costliest input of each kind.
const (
	costOfClassByte = 8
	costOfMarkup    = 400 // an element or attribute
	costOfWord      = 400 // a line or word of a rule file or list
)

// largestScanned is the size up to which free-form text is searched for names and then let go, at no lasting cost.
const largestScanned = 1 << 20

// parsingCost estimates the memory that the entry takes once it is parsed. It is 0 for what is never parsed.
func (e *Entry) parsingCost(data []byte) int64 {
	count := func(marks string) (n int64) {
		for i := range len(marks) {
			n += int64(bytes.Count(data, []byte{marks[i]}))
		}
		return n
	}
	ext := path.Ext(e.Name)
	freeForm := e.Jar != "" || strings.HasPrefix(e.Name, "assets/") || strings.HasPrefix(e.Name, "res/raw")
	switch {
	case ext == ".class":
		return costOfClassByte * int64(len(data))
	case ext == ".xml" && (!freeForm || len(data) > largestScanned):
		return costOfMarkup * count("<=")
	case e.Jar != "" && strings.HasPrefix(e.Name, "META-INF/"),
		!freeForm && (ext == ".txt" || ext == ".json" || ext == ".properties"):
		return costOfWord * count("\n\r,;-")
	}
	return 0
}
