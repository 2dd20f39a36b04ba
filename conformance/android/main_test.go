package android

import (
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/androidbuild"
)

func TestMain(m *testing.M) { androidbuild.Main(m) }
