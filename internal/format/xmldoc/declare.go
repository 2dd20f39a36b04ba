package xmldoc

import "github.com/beevik/etree"

// Declare returns the prefix that a root element has for a namespace. If it has none, it gets the usual one.
func Declare(root *etree.Element, usual, uri string) string {
	for _, a := range root.Attr {
		if a.Space == "xmlns" && a.Value == uri {
			return a.Key
		}
	}
	root.CreateAttr("xmlns:"+usual, uri)
	return usual
}
