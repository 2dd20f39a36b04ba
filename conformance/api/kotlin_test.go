package api_test

import (
	"errors"
	"flag"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge"
	"github.com/aarmerge/aarmerge/api"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

var update = flag.Bool("update", false, "rebuild the library that the unit tests of kotlinmeta and apijar read")

func TestKotlin(t *testing.T) {
	lib, stdlib := kotlinc.compile(t, "kotlin/lib"), oracle.File(t, "kotlin-stdlib.jar")
	if *update {
		fixture.Write(t, "../../testdata", "kit.jar", fixture.Read(t, lib))
	}
	m := merge(t, aarmerge.Config{API: config.API{
		Hide:          []string{"kit.internal.**", "kit.Store#debug*", "kit.Store#setLocked", "kit.Texts#debug*"},
		HideAnnotated: []string{"kit.Restricted"},
	}}, lib)
	m.reportsOnly(t, "kit.Gadget inherits from kit.internal.Part")

	t.Run("a client compiles, and finds the hidden members when it runs", func(t *testing.T) {
		prints(t, "ClientKt", "8 false k1 k 1 l 12 made\nfast > q> q\nA, B 6 3 2 3 read2 kotlin only\n42\na part a gadget\ntoken\n",
			kotlinc.compile(t, "kotlin/client", m.api), m.classes, stdlib)
	})
	t.Run("what is hidden is refused", func(t *testing.T) {
		javac.compile(t, "kotlin/refused", m.classes, stdlib)
		javac.refuses(t, "kotlin/refused/RefusedInJava.java", m.api, stdlib)
		kotlinc.refuses(t, "kotlin/refused/Refused.kt", m.api)
	})
	t.Run("hidden and private names are nowhere in api.jar", func(t *testing.T) {
		for name, content := range fixture.Read(t, m.api) {
			for _, word := range []string{"debug", "token", "Token", "Secret", "Cursor", "WiringKt", "unused"} {
				if strings.Contains(name+content, word) {
					t.Errorf("%s holds %q", name, word)
				}
			}
		}
	})
	t.Run("an editor's changes reach Kotlin callers", func(t *testing.T) {
		edited := merge(t, aarmerge.Config{Strict: true, Processors: []config.Processor{{Step: api.Editor(func(s *api.Classes) error {
			for _, name := range []string{"kit.Store#setSize", "kit.Store#debugCreate", "kit.Texts#debugText"} {
				member(t, s, name).Remove()
			}
			class(t, s, "kit.Store$Secret").Remove()
			class(t, s, "kit.internal.WiringKt").Remove()
			gone := api.Annotation{Type: "kotlin.Deprecated", Runtime: true, Values: map[string]api.Value{
				"message": api.String("gone"), "level": api.Enum{Type: "kotlin.DeprecationLevel", Name: "ERROR"},
			}}
			return errors.Join(
				class(t, s, "kit.Store").Rename("kit.Shop"),
				class(t, s, "kit.Point").SetVisibility(api.PackagePrivate),
				member(t, s, "kit.Store#put").Rename("insert"),
				member(t, s, "kit.Store#create").Rename("make"),
				member(t, s, "kit.Store#LIMIT").Rename("MAXIMUM"),
				member(t, s, "kit.Source#read").Rename("take"),
				member(t, s, "kit.Texts#quote").Rename("cite"),
				member(t, s, "kit.Store#raw").SetVisibility(api.Public),
				member(t, s, "kit.Store#setLocked").SetVisibility(api.Private),
				member(t, s, "kit.Store#debugDump").SetVisibility(api.Private),
				member(t, s, "kit.Registry#count").Annotate(gone),
			)
		})}}}, lib)
		prints(t, "EditedKt", "k 1 none read2 > q 12 r1 0\n", kotlinc.compile(t, "kotlin/edited/Edited.kt", edited.api), edited.classes, stdlib)
		kotlinc.refuses(t, "kotlin/edited/Refused.kt", edited.classes)
	})
}
