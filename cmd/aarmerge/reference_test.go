package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var update = flag.Bool("update", false, "write the generated part of docs/commands.md anew")

const referenceMark = "<!-- The rest is made from the commands' help by: go test ./cmd/aarmerge -run TestCommandReference -update -->\n"

func TestCommandReference(t *testing.T) {
	const path = "../../docs/commands.md"
	have, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, _, _ := strings.Cut(string(have), referenceMark)
	page := bytes.NewBufferString(head + referenceMark)
	for _, cmd := range rootCommand(&cli{}).Commands() {
		describe(page, cmd)
	}
	if *update {
		have = page.Bytes()
		if err := os.WriteFile(path, have, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(page.String(), string(have)); diff != "" {
		t.Errorf("run this test with -update:\n%s", diff)
	}
}

func describe(page *bytes.Buffer, cmd *cobra.Command) {
	if cmd.Hidden {
		return
	}
	if cmd.HasSubCommands() {
		for _, sub := range cmd.Commands() {
			describe(page, sub)
		}
		return
	}
	path := cmd.Parent().CommandPath()
	fmt.Fprintf(page, "\n## %s\n\n`%s %s`\n\n%s.\n", strings.TrimPrefix(cmd.CommandPath(), "aarmerge "), path, cmd.Use, cmd.Short)
	if cmd.HasAvailableLocalFlags() {
		page.WriteString("\n| Flag | Meaning |\n|---|---|\n")
	}
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if !strings.Contains(" false 0 [] ", " "+f.DefValue+" ") && f.DefValue != "" {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(page, "| `%s` | %s |\n", name, strings.NewReplacer("|", `\|`, "*", `\*`, "$", `\$`, "<", `\<`).Replace(usage))
	})
}
