package classfile

// Retext gives every reference to a Utf8 constant the text that change returns
// for it, and reports whether anything changed. The first reference to a
// constant decides what that constant becomes; one that needs other text gets a
// new constant, so a name and a literal that share one can part ways. While
// change runs, the pool's Utf8 constants still hold their old texts.
func (c *Class) Retext(change func(site Site, text string) string) (bool, error) {
	type claim struct {
		text  string
		taken bool
	}
	claims := make([]claim, len(c.Pool))
	var added map[string]uint16
	err := c.Walk(func(site Site) uint16 {
		text := change(site, c.Pool[site.Index].Text)
		first := &claims[site.Index]
		if !first.taken {
			*first = claim{text: text, taken: true}
		}
		if first.text == text {
			return site.Index
		}
		index, ok := added[text]
		if !ok {
			if added == nil {
				added = map[string]uint16{}
			}
			index = c.Pool.Add(Constant{Tag: TagUtf8, Text: text})
			added[text] = index
		}
		return index
	})
	changed := len(added) > 0
	for i, first := range claims {
		if first.taken && first.text != c.Pool[i].Text {
			c.Pool[i].Text, changed = first.text, true
		}
	}
	return changed, err
}
