package filejoin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// joinJSON merges objects by key, at any depth, and lists by their distinct items.
// A list inside an object is not merged: it may be a pair or a colour as well as a set.
func joinJSON(files [][]byte) ([]byte, error) {
	var merged []byte
	for _, data := range files {
		var next bytes.Buffer
		err := json.Compact(&next, withoutMark(data))
		switch {
		case err != nil:
			err = fmt.Errorf("one is not JSON: %w", err)
		case merged == nil:
			merged = next.Bytes()
		case merged[0] == '[' && next.Bytes()[0] == '[':
			merged, err = mergeLists(merged, next.Bytes())
		default:
			merged, err = mergeValues("", merged, next.Bytes())
		}
		if err != nil {
			return nil, err
		}
	}
	var indented bytes.Buffer
	err := json.Indent(&indented, merged, "", "  ")
	return append(indented.Bytes(), '\n'), err
}

func mergeLists(a, b []byte) ([]byte, error) {
	var first, second []json.RawMessage
	if err := errors.Join(json.Unmarshal(a, &first), json.Unmarshal(b, &second)); err != nil {
		return nil, err
	}
	var items [][]byte
	inFirst := map[string]bool{}
	for _, item := range first {
		inFirst[string(item)] = true
		items = append(items, item)
	}
	for _, item := range second {
		if !inFirst[string(item)] {
			items = append(items, item)
		}
	}
	return enclose("[", items, "]"), nil
}

// mergeValues takes two values without blanks. At is the keys that lead to them.
func mergeValues(at string, a, b []byte) ([]byte, error) {
	if bytes.Equal(a, b) {
		return a, nil
	}
	if a[0] != '{' || b[0] != '{' {
		return nil, fmt.Errorf("they differ in %s", cmp.Or(at, "their kind of value"))
	}
	first, errA := membersOf(a)
	second, errB := membersOf(b)
	if err := errors.Join(errA, errB); err != nil {
		return nil, err
	}
	position := map[string]int{}
	for i, m := range first {
		position[m.key] = i
	}
	for _, m := range second {
		i, shared := position[m.key]
		if !shared {
			first = append(first, m)
			continue
		}
		value, err := mergeValues(at+"/"+m.key, first[i].value, m.value)
		if err != nil {
			return nil, err
		}
		first[i].value = value
	}
	var members [][]byte
	for _, m := range first {
		key, _ := json.Marshal(m.key) // a string cannot fail
		members = append(members, slices.Concat(key, []byte(":"), m.value))
	}
	return enclose("{", members, "}"), nil
}

type member struct {
	key   string
	value json.RawMessage
}

// membersOf keeps the order of the keys and the spelling of the numbers, which a map would lose.
func membersOf(object []byte) ([]member, error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	_, err := decoder.Token() // the brace
	var members []member
	for err == nil && decoder.More() {
		var m member
		key, keyErr := decoder.Token()
		m.key, _ = key.(string)
		err = errors.Join(keyErr, decoder.Decode(&m.value))
		members = append(members, m)
	}
	return members, err
}

func enclose(opening string, items [][]byte, closing string) []byte {
	return slices.Concat([]byte(opening), bytes.Join(items, []byte(",")), []byte(closing))
}
