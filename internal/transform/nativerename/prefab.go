package nativerename

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"path"
	"strings"
)

// renamePrefabLibraries gives each Prefab module the new name of its library.
// Without one, the app's build looks for a file that is named after the module.
func (p *Plan) renamePrefabLibraries(libraries []*library) {
	for _, l := range libraries {
		// The path is prefab/modules/NAME/libs/android.ABI/FILE.
		folder, file := path.Split(l.entry.Name)
		if l.entry.Jar != "" || !strings.HasPrefix(folder, "prefab/modules/") || file == l.base {
			continue
		}
		e := l.entry.Input.File(path.Join(folder, "../../module.json"))
		if e == nil {
			continue // Prefab does not take the folder for a module
		}
		data, err := e.Bytes()
		if err == nil {
			data, err = withLibraryName(data, path.Base(path.Dir(e.Name)), l.base, file)
		}
		if err != nil {
			p.refuse(e, e.Name+" cannot be given the new name of "+l.base+": "+err.Error(), nil, "")
			continue
		}
		e.SetBytes(data)
	}
}

// withLibraryName returns a module.json in which the library for Android is the file to, if it was the file from.
func withLibraryName(data []byte, module, from, to string) ([]byte, error) {
	type platform struct {
		LibraryName string `json:"library_name"`
	}
	var named struct {
		platform
		Android platform `json:"android"`
	}
	var android struct {
		Fields map[string]json.RawMessage `json:"android"`
	}
	var all map[string]json.RawMessage
	err := errors.Join(json.Unmarshal(data, &named), json.Unmarshal(data, &android), json.Unmarshal(data, &all))
	if err != nil || all == nil || cmp.Or(named.Android.LibraryName, named.LibraryName, "lib"+module)+".so" != from {
		return data, err
	}
	fields := map[string]json.RawMessage{}
	maps.Copy(fields, android.Fields)
	// Neither can fail: one is a string, and the other was JSON before.
	fields["library_name"], _ = json.Marshal(strings.TrimSuffix(to, ".so"))
	all["android"], _ = json.Marshal(fields)
	return json.MarshalIndent(all, "", "  ")
}
