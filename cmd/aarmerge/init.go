package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/atomicfile"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/input/load"
	"github.com/aarmerge/aarmerge/internal/pipeline"
	"github.com/aarmerge/aarmerge/internal/transform/shade"
	"github.com/aarmerge/aarmerge/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, initCommand) }

func initCommand(c *cli) *cobra.Command {
	var output, shadePackage string
	var force bool
	cmd := &cobra.Command{
		Use:   "init [INPUT...]",
		Short: "Write a commented " + config.FileName,
		Long: "Write a commented " + config.FileName + " for the given inputs, or for the AARs and JARs\n" +
			"in this folder and in libs. An input may also be a Maven coordinate.",
		Example: `  aarmerge init sdk.aar com.google.code.gson:gson:2.11.0 --shade com.acme.sdk.shaded
  aarmerge init                   # takes the archives nearby`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := os.Lstat(config.FileName); err == nil && !force {
				return c.fail(diag.Failure{{
					Severity: diag.Error, Code: diag.BadConfig, Message: config.FileName + " exists already",
					Fix: "Edit it, or pass --force to replace it.",
				}})
			}
			cfg := config.Config{Output: config.Output{Path: output}, Inputs: startingInputs(args)}
			if err := checkShadeFlag(shadePackage); err != nil {
				return c.fail(err)
			}
			cfg.Shade.Package = shadePackage
			libs, err := pipeline.Init(cmd.Context(), cfg)
			if err != nil {
				return c.fail(err)
			}
			if err := atomicfile.WriteBytes(config.FileName, []byte(startingConfig(&cfg, libs))); err != nil {
				return c.fail(diag.Failure{{Severity: diag.Error, Code: diag.WriteFailed, Message: "cannot write " + config.FileName + ": " + err.Error()}})
			}
			if c.json {
				printJSON(c, struct {
					Version int    `json:"version"`
					Path    string `json:"path"`
				}{report.Version, config.FileName})
			} else if !c.quiet {
				c.printf("wrote %s; check it, then run: aarmerge merge\n", config.FileName)
			}
			return nil
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "build/merged.aar", "the output `FILE` to put in the config")
	cmd.Flags().StringVar(&shadePackage, "shade", "", "the `PACKAGE` to move the library inputs beneath")
	cmd.Flags().BoolVar(&force, "force", false, "replace an existing "+config.FileName)
	return cmd
}

func startingInputs(args []string) []config.Input {
	if len(args) == 0 {
		for _, pattern := range []string{"*.{aar,jar}", "libs/*.{aar,jar}"} {
			found, _ := load.Glob(&config.Config{}, pattern) // an unreadable folder offers nothing
			args = append(args, found...)
		}
	}
	inputs := make([]config.Input, len(args))
	for i, arg := range args {
		if isCoordinate(arg) {
			inputs[i].Maven = arg
		} else {
			inputs[i].Path = filepath.ToSlash(arg)
		}
	}
	return inputs
}

func startingConfig(cfg *config.Config, libs []*aar.Library) string {
	var app *aar.Library
	for _, lib := range libs {
		if lib.Role == aar.App {
			app = lib
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, "# Run `aarmerge merge` in this folder. Paths are relative to this file.\n\n[output]\npath = %s\n",
		text.Quote(filepath.ToSlash(cfg.Output.Path)))
	pkg := "com.example.sdk"
	if app != nil {
		pkg = cmp.Or(app.Package, pkg)
	}
	fmt.Fprintf(&b, "# package = %s  # default: the app input's\n\n", text.Quote(pkg))
	shades := cfg.Shade.Package != ""
	b.WriteString(shadeTable(cfg.Shade.Package, pkg))
	// With [shade], the first input with a manifest may be a library to move. The merge works that out.
	if shades && app != nil && !shade.IsOwn(app, cfg.Shade.Package) {
		app = nil
	}
	b.WriteString("# Priority is flavor, then app, then library. Within a role, the first listed wins.\n")
	inputs := cfg.Inputs
	if len(inputs) == 0 {
		inputs = []config.Input{{Path: "libs/*.{aar,jar}"}}
	}
	repositories := "# [maven]\n# repositories = [\"https://maven.example.com/releases\"]  # for inputs with maven = \"group:artifact:version\"\n"
	for _, in := range inputs {
		if in.Maven != "" {
			fmt.Fprintf(&b, "[[input]]\nmaven = %s\ntransitive = true  # embed its dependencies too\n\n", text.Quote(in.Maven))
			repositories = "[maven]\nrepositories = []  # folders or URLs; the local Maven and Gradle caches are searched too\n"
			continue
		}
		fmt.Fprintf(&b, "[[input]]\npath = %s\n", text.Quote(in.Path))
		if app != nil && app.Path == cfg.Path(in.Path) {
			b.WriteString("role = \"app\"  # your own library: it wins conflicts and gives the output its package\n")
		}
		b.WriteString("\n")
	}
	return b.String() + optionalTables + repositories
}

// shadeTable returns [shade] for the given package. With none, it is a comment that proposes one beneath own.
func shadeTable(pkg, own string) string {
	const (
		purpose = "# Moves the libraries aside, so that an app can have its own copies of them too.\n"
		except  = "# except = [\"okhttp3.HttpUrl\"]  # classes that keep their names, such as types in your API\n\n"
	)
	if pkg == "" {
		return purpose + "# [shade]\n# package = " + text.Quote(own+".shaded") + "\n" + except
	}
	return purpose + "[shade]\npackage = " + text.Quote(pkg) + "\n" + except
}

const optionalTables = `# [manifest]
# min_sdk = 24
# remove = [{ element = "uses-permission", name = "android.permission.CAMERA" }]

# [resources]
# on_conflict = "error"  # default: "priority", the higher input wins
# prefix = "sdk_"        # renames the library inputs' resources
# locales = ["en", "de"]

# [packaging]
# pick_first = ["jni/*/libc++_shared.so"]
# abis = ["arm64-v8a", "armeabi-v7a"]

# [rewrite]
# rules = [
#   "zap com.example.ads.**",   # remove
#   "keep com.example.sdk.**",  # remove what this does not reach
# ]

# [proguard]
# drop = ["-dontwarn"]

# [api]
# enabled = true
# hide = ["com.example.sdk.internal.**"]

# [dex]
# multidex = true  # over 65,536 references is reported, not an error

`
