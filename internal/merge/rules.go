package merge

import "github.com/aarmerge/aarmerge/aar"

func mergeConsumerRules(j *job, entries []*aar.Entry) ([]*aar.Entry, error) {
	return mustAgree(j, entries)
}
