//go:build linux

// Command bench runs aarmerge, the floor and the peers side by side as whole
// processes, and prints the tables of docs/performance.md. Run it from the root
// of the checkout, after scripts/install-tools:
//
//	go run ./internal/bench [-dir FOLDER] [-runs N] [-peers=false] [-against COMMIT [-limit TIME]] [WORKLOAD...]
package main

import (
	"flag"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

func main() {
	log.SetFlags(0)
	dir := flag.String("dir", filepath.Join(oracle.CacheDir(), "bench"), "where the inputs are kept; all take 2 GB")
	runs := flag.Int("runs", 5, "runs of each command; the large workloads and the peers get a fifth as many")
	peers := flag.Bool("peers", true, "run the Java tools too")
	against := flag.String("against", "", "compare with this `commit`, in place of the floor and the peers")
	limit := flag.Duration("limit", time.Minute, "how long one run of that commit may take")
	generating := flag.Bool("generate", false, "only generate the inputs")
	flag.Parse()
	if *runs < 1 {
		log.Fatal("-runs must be at least 1")
	}
	selected := selectWorkloads(flag.Args())
	*dir = must(filepath.Abs(*dir))
	check(os.MkdirAll(*dir, 0o777))
	if *generating {
		generate(*dir, selected)
		return
	}
	check(os.Setenv("CGO_ENABLED", "0"))
	var old string
	if *against != "" {
		old = buildCommit(*against, *dir)
	}
	// Linux counts a parent's memory in its child's peak, so this process must stay small.
	run(must(os.Executable()), append([]string{"-generate", "-dir", *dir}, flag.Args()...)...)
	run("go", "build", "-o", *dir, "./cmd/aarmerge", "./internal/bench/floor", "./internal/bench/empty")
	withPeers := *peers && old == "" && slices.ContainsFunc(selected, func(w workload) bool { return w.peers != nil })
	if withPeers {
		classpath := oracle.Classpath(shadeClasspath()...)
		run("javac", "-proc:none", "-cp", classpath, "-d", *dir, "internal/bench/testdata/Shade.java")
	}
	check(os.Chdir(*dir))
	printMachine(os.Stdout, *runs)
	failed := false
	for _, w := range selected {
		contenders := w.contenders()
		if withPeers && w.peers != nil {
			contenders = append(contenders, w.peers()...)
		}
		if old != "" {
			contenders = inPairs(contenders, old, *limit)
		}
		results := measure(contenders, w.runs(*runs), fewRuns(*runs))
		if old != "" {
			printComparison(os.Stdout, w, *against, results)
		} else {
			printTable(os.Stdout, w, results)
		}
		failed = failed || slices.ContainsFunc(results, func(r result) bool { return r.err != nil && r.isCheckout() })
	}
	if failed {
		log.Fatal("this checkout's aarmerge failed in a workload")
	}
}

// selectWorkloads returns the workloads of those names, or all if there are none.
func selectWorkloads(names []string) []workload {
	all := workloads()
	var known []string
	for _, w := range all {
		known = append(known, w.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			log.Fatalf("there is no workload %q; there are: %s", name, strings.Join(known, " "))
		}
	}
	return slices.DeleteFunc(all, func(w workload) bool { return len(names) > 0 && !slices.Contains(names, w.name) })
}

// buildCommit builds a commit's aarmerge in dir, unless an earlier run has, and returns its path.
func buildCommit(commit, dir string) string {
	hash := strings.TrimSpace(run("git", "rev-parse", "--verify", "--end-of-options", commit+"^{commit}"))
	program := filepath.Join(dir, "aarmerge-"+hash)
	if _, err := os.Stat(program); err == nil {
		return program
	}
	source := must(os.MkdirTemp(dir, "source-"))
	archive := filepath.Join(source, "source.tar")
	run("git", "archive", "-o", archive, hash)
	run("tar", "-xf", archive, "-C", source)
	run("go", "build", "-C", source, "-buildvcs=false", "-o", program, "./cmd/aarmerge")
	check(os.RemoveAll(source))
	return program
}

// run returns what a program prints.
func run(program string, args ...string) string {
	cmd := exec.Command(program, args...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		log.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, out)
	}
	return string(out)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
