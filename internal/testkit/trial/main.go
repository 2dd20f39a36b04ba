// Command trial is the field trial. It takes published libraries the way that docs/sdk.md describes,
// runs `aarmerge test` on the results, and prints a table. scripts/trial starts it in the root of the checkout.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// options are the flags.
type options struct {
	binary, keep       string
	quick, blame       bool
	update, check, pin bool
	jobs               int
}

func main() {
	log.SetFlags(0)
	if filepath.Base(os.Args[0]) == "java" {
		if err := actAsJava(os.Args[1:]); err != nil {
			log.Fatal(err)
		}
		return
	}
	var o options
	flag.StringVar(&o.binary, "binary", os.Getenv("AARMERGE_TEST_BINARY"), "the aarmerge `program` to try, in place of a new build")
	flag.StringVar(&o.keep, "keep", "", "a `folder` in which to leave each library's configs and messages")
	flag.BoolVar(&o.quick, "quick", false, "leave out the steps that run R8, which take most of the time")
	flag.BoolVar(&o.blame, "blame", false, "have the test command look for the cause of each break")
	flag.BoolVar(&o.update, "update", false, "write the rows into "+page)
	flag.BoolVar(&o.check, "check", false, "fail if the rows differ from those in "+page)
	flag.BoolVar(&o.pin, "pin", false, "fetch the files of all libraries with Maven, and write pins.tsv")
	flag.IntVar(&o.jobs, "j", runtime.NumCPU(), "the `number` of libraries to try at once")
	flag.Usage = func() {
		log.Print("usage: scripts/trial [FLAG...] [NAME...]")
		flag.PrintDefaults()
	}
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o, flag.Args())
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, o options, names []string) error {
	if o.pin {
		names = nil
	}
	libraries, err := chooseLibraries(names)
	if err != nil {
		return err
	}
	if o.pin {
		return pin(ctx, libraries, "internal/testkit/trial/pins.tsv")
	}
	work, err := os.MkdirTemp("", "aarmerge-trial")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	if o.binary == "" {
		o.binary = filepath.Join(work, "aarmerge")
		if out, err := exec.CommandContext(ctx, "go", "build", "-o", o.binary, "./cmd/aarmerge").CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w\n%s", err, out)
		}
	}
	o.binary, err = filepath.Abs(o.binary)
	if err != nil {
		return err
	}
	tools, err := install(ctx, libraries)
	if err != nil {
		return err
	}
	tools.env, err = startR8Server(work)
	if err != nil {
		return err
	}

	rows := make([]row, len(libraries))
	problems := make([]error, len(libraries))
	var group errgroup.Group
	group.SetLimit(max(1, o.jobs))
	for i, l := range libraries {
		group.Go(func() error {
			t := &trial{options: o, tools: tools, library: l, dir: filepath.Join(cmp.Or(o.keep, work), l.name)}
			rows[i], problems[i] = t.run(ctx)
			// A whole run is long, so each row is saved as it comes.
			if o.update && problems[i] == nil {
				problems[i] = updatePage(rows[i])
			}
			return nil
		})
	}
	_ = group.Wait() // one library's problem must not cost the rows of the others
	rows = slices.DeleteFunc(rows, func(r row) bool { return r == row{} })
	fmt.Print(table(rows))
	if o.check {
		problems = append(problems, checkPage(rows))
	}
	return errors.Join(problems...)
}
