//go:build linux

// Command bench runs aarmerge, the floor and the peers side by side as whole
// processes, and prints the tables of docs/performance.md. Run it from the root
// of the checkout, after scripts/install-tools:
//
//	go run ./internal/bench [-dir FOLDER] [-runs N] [-peers=false] [WORKLOAD...]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/aarmerge/aarmerge/internal/testkit/oracle"
)

// contender is one command line. It writes the file "out" plus an extension, if it writes any.
type contender struct {
	name string
	args []string
	peer bool
}

// workload is a job and those who do it. Times are shown as ratios to the first contender's.
type workload struct {
	name, title string
	// repeat multiplies the number of runs, for a job too short to time in a few.
	repeat     int
	contenders []contender
}

func main() {
	log.SetFlags(0)
	dir := flag.String("dir", filepath.Join(oracle.CacheDir(), "bench"), "where the generated inputs are kept; they take 1.7 GB")
	runs := flag.Int("runs", 7, "runs of each command; peers get at most 3")
	peers := flag.Bool("peers", true, "run the Java tools too")
	generating := flag.Bool("generate", false, "only generate the inputs")
	flag.Parse()
	*dir = must(filepath.Abs(*dir))
	check(os.MkdirAll(*dir, 0o777))
	if *generating {
		generate(*dir)
		return
	}
	// Linux counts a parent's memory in its child's peak, so this process must stay small.
	run(must(os.Executable()), "-generate", "-dir", *dir)
	check(os.Setenv("CGO_ENABLED", "0"))
	run("go", "build", "-o", *dir, "./cmd/aarmerge", "./internal/bench/floor", "./internal/bench/empty")
	run("javac", "-proc:none", "-cp", oracle.Classpath(shadeClasspath()...), "-d", *dir, "internal/bench/testdata/Shade.java")
	check(os.Chdir(*dir))
	for _, w := range workloads() {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), w.name) {
			w.contenders = slices.DeleteFunc(w.contenders, func(c contender) bool { return c.peer && !*peers })
			w.print(w.measure(*runs * max(1, w.repeat)))
		}
	}
}

type result struct {
	wall, cpu  []time.Duration
	peak, size int64
	err        error
}

// measure takes turns between the contenders, so that a change in the machine's load falls on all.
func (w workload) measure(runs int) []result {
	results := make([]result, len(w.contenders))
	for round := range runs {
		for i, c := range w.contenders {
			if r := &results[i]; r.err == nil && (!c.peer || round < 3) {
				r.err = r.add(c)
			}
		}
	}
	return results
}

func (r *result) add(c contender) error {
	cmd := exec.Command(c.args[0], c.args[1:]...)
	start := time.Now()
	out, err := cmd.CombinedOutput()
	r.wall = append(r.wall, time.Since(start))
	if err != nil {
		log.Printf("%s: %.2000s", c.name, out)
		return err
	}
	r.cpu = append(r.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	r.peak = max(r.peak, cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss<<10)
	for _, name := range must(filepath.Glob("out.*")) {
		r.size = must(os.Stat(name)).Size()
		check(os.Remove(name))
	}
	return nil
}

func (w workload) print(results []result) {
	median := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
	}
	fmt.Printf("\n### %s\n\n| Command | Time | Ratio | CPU time | Peak memory | Output |\n|---|--:|--:|--:|--:|--:|\n", w.title)
	for i, r := range results {
		if r.err != nil {
			fmt.Printf("| %s | failed: %v | | | | |\n", w.contenders[i].name, r.err)
			continue
		}
		size := ""
		if r.size > 0 {
			size = fmt.Sprintf("%.2f MiB", float64(r.size)/(1<<20))
		}
		fmt.Printf("| %s | %.3g s | %.2f | %.3g s | %d MiB | %s |\n", w.contenders[i].name,
			median(r.wall), median(r.wall)/median(results[0].wall), median(r.cpu), r.peak>>20, size)
	}
}

func run(program string, args ...string) {
	if out, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		log.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, out)
	}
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
