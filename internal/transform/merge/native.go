package merge

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
)

func mergeNative(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	j.warnOfUnevenABIs(entries)
	if err := j.checkNativeCopies(entries); err != nil {
		return nil, err
	}
	return j.byPath(slices.DeleteFunc(entries, (*aar.Entry).Gone), "native library", true)
}

func (j *job) warnOfUnevenABIs(entries []*aar.Entry) {
	// A library counts as present if any input has it: one SDK may ship an AAR for each ABI.
	present := map[string]bool{}
	abis := map[string]int{}
	for _, e := range entries {
		if abi := load.ABIOf(e); abi != "" && strings.HasSuffix(e.Name, ".so") {
			present[e.Name], abis[abi] = true, 0
		}
	}
	all := slices.Sorted(maps.Keys(abis))
	lacks := map[*aar.Library][]string{}
	for _, e := range entries {
		if !present[e.Name] {
			continue
		}
		file := strings.TrimPrefix(e.Name, "jni/"+load.ABIOf(e))
		for _, abi := range all {
			if !present["jni/"+abi+file] && !slices.Contains(lacks[e.Input], abi) {
				lacks[e.Input] = append(lacks[e.Input], abi)
				abis[abi]++
			}
		}
	}
	var fix string
	if complete := slices.DeleteFunc(all, func(abi string) bool { return abis[abi] > 0 }); len(complete) > 0 {
		fix = "To ship only the ABIs that every library has:\n[packaging]\nabis = " + text.QuoteList(complete...)
	}
	for lib, missing := range lacks {
		slices.Sort(missing)
		j.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.UnevenABIs, Places: []diag.Place{{Input: lib.Name}}, Fix: fix,
			Message: fmt.Sprintf("%s lacks native libraries for %s, an ABI that the output has; on such a device they will not load",
				lib.Name, strings.Join(missing, ", ")),
		})
	}
}
