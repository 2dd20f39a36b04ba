package merge

import (
	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/transform/consumerrules"
)

// mergeConsumerRules goes by the inputs and not by their proguard.txt files,
// because rules inside an input's JARs can take the place of that file.
func mergeConsumerRules(j *job, _ []*aar.Entry) ([]*aar.Entry, error) {
	var joined *aar.Entry
	joined, j.report.Rules = consumerrules.Join(j.inputs, j.out.Package, j.cfg, j.sink)
	if joined == nil {
		return nil, nil
	}
	return []*aar.Entry{joined}, nil
}
