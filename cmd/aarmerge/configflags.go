package main

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/spf13/cobra"
)

// configFlags are the flags of the commands that a config drives.
type configFlags struct {
	file, flavor, rules, shade string
	repositories               []string
	offline                    bool
}

func (f *configFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.file, "config", "c", "", "the config `FILE` (default "+config.FileName+", if no input is named)")
	cmd.Flags().StringVar(&f.flavor, "flavor", "", "also use the inputs of the flavor `NAME`")
	cmd.Flags().StringVar(&f.rules, "rules", "", "a jarjar rules `FILE`, in place of rewrite.rules_file")
	cmd.Flags().StringVar(&f.shade, "shade", "", "move the library inputs beneath `PACKAGE`, in place of shade.package")
	cmd.Flags().StringArrayVar(&f.repositories, "repository", nil, "a folder or `URL` to add to maven.repositories")
	cmd.Flags().BoolVar(&f.offline, "offline", false, "resolve Maven inputs from folders and caches only")
}

// load returns the config that the flags name, with inputs added to its own.
func (f *configFlags) load(inputs []string) (cfg config.Config, err error) {
	if err := checkShadeFlag(f.shade); err != nil {
		return cfg, err
	}
	if f.file != "" || len(inputs) == 0 {
		cfg, err = config.Load(cmp.Or(f.file, config.FileName))
		if err != nil {
			return cfg, err
		}
	}
	for _, arg := range inputs {
		if isCoordinate(arg) {
			cfg.Inputs = append(cfg.Inputs, config.Input{Maven: arg, Transitive: true})
		} else {
			cfg.Inputs = append(cfg.Inputs, config.Input{Path: fromHere(&cfg, arg)})
		}
	}
	for _, repository := range f.repositories {
		if !strings.Contains(repository, "://") {
			repository = fromHere(&cfg, repository)
		}
		cfg.Maven.Repositories = append(cfg.Maven.Repositories, repository)
	}
	cfg.Shade.Package = cmp.Or(f.shade, cfg.Shade.Package)
	cfg.Flavor = f.flavor
	cfg.Rewrite.RulesFile = cmp.Or(fromHere(&cfg, f.rules), cfg.Rewrite.RulesFile)
	cfg.Maven.Offline = cfg.Maven.Offline || f.offline
	return cfg, nil
}

// checkShadeFlag holds --shade to the rules of shade.package, and speaks of the flag, which is in no config.
func checkShadeFlag(pkg string) error {
	var found, reworded diag.Sink
	alone := config.Config{Shade: config.Shade{Package: pkg}}
	alone.Validate(&found)
	for _, d := range found.List() {
		d.Places = nil
		d.Message = strings.Replace(d.Message, "shade.package", "--shade", 1)
		d.Fix = "--shade com.example.sdk.shaded"
		reworded.Add(d)
	}
	return reworded.Err(false)
}

// isCoordinate reports whether an argument is group:artifact:version and not a file.
func isCoordinate(arg string) bool {
	_, err := os.Stat(arg)
	return err != nil && strings.Count(arg, ":") >= 2 && !strings.ContainsAny(arg, `/\`)
}

// fromHere makes a path of the command line mean the same in cfg, whose paths start at its own folder.
func fromHere(cfg *config.Config, path string) string {
	if path == "" || filepath.Clean(cfg.Dir) == "." {
		return path
	}
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}
