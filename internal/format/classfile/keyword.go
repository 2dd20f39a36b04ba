package classfile

import (
	"slices"
	"strings"
)

const keywords = `_ abstract assert boolean break byte case catch char class const continue default do double else enum
	extends false final finally float for goto if implements import instanceof int interface long native new null package
	private protected public return short static strictfp super switch synchronized this throw throws transient true try
	void volatile while`

// IsKeyword reports whether Java reserves word. A class file may have it in a name, but source code may not.
func IsKeyword(word string) bool { return slices.Contains(strings.Fields(keywords), word) }
