// Package trial runs a sample of the field trial.
package trial

import (
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// The sample has Java resources and a service loader of its own. The whole takes too long for CI.
func TestSampleGivesTheRecordedRows(t *testing.T) {
	binary := oracle.Binary(t)
	t.Log(oracle.Run(t, "../../scripts/trial", "-check", "-binary", binary, "tinylog"))
}
