//go:build release

package dex_test

import (
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func TestEstimateOfAndroidXAndPlayServicesIsWithinThreeInAThousand(t *testing.T) {
	var names []string
	var jobs []job
	for _, set := range []string{"ui", "gms"} {
		classes := classesOf(t, oracle.Set(t, set)...)
		names = append(names, set, set)
		jobs = append(jobs, job{input: classes, minAPI: 21}, job{input: classes, minAPI: 26})
	}
	compare(t, names, jobs, func(count, estimate int) bool { return 1000*max(count-estimate, estimate-count) <= 3*count })
}
