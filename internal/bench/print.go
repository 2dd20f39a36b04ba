//go:build linux

package main

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

func printRow(out io.Writer, cells ...string) {
	must(fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")))
}

// printMachine starts the part of docs/performance.md that the tables go on with.
func printMachine(out io.Writer, runs int) {
	field := func(file, name string) string {
		_, rest, _ := strings.Cut(string(must(os.ReadFile(file))), name)
		line, _, _ := strings.Cut(rest, "\n")
		return strings.Trim(line, ": \t")
	}
	memory := must(strconv.Atoi(strings.TrimSuffix(field("/proc/meminfo", "MemTotal"), " kB")))
	must(fmt.Fprintf(out, "## Figures\n\nThese are from `-runs %d` on %d cores (%s) with %d GiB, built with %s.\n",
		runs, runtime.NumCPU(), field("/proc/cpuinfo", "model name"), memory>>20, runtime.Version()))
}

func printHead(out io.Writer, w workload, columns ...string) {
	must(fmt.Fprintf(out, "\n### %s\n\n", w.title))
	if w.about != "" {
		must(fmt.Fprintf(out, "%s\n\n", w.about))
	}
	printRow(out, columns...)
	must(fmt.Fprintf(out, "|---|%s\n", strings.Repeat("--:|", len(columns)-1)))
}

// figures returns a result's time, CPU time and memory.
func (r result) figures() (wall, cpu, memory string) {
	if r.err != nil {
		return r.err.Error(), "", ""
	}
	return fmt.Sprintf("%.3g s", median(r.wall)), fmt.Sprintf("%.3g s", median(r.cpu)), fmt.Sprintf("%d MiB", r.peak>>20)
}

// ratios returns those figures as ratios to another result's. They are empty if either has none.
func (r result) ratios(base result) (wall, cpu, memory string) {
	if r.err != nil || base.err != nil {
		return "", "", ""
	}
	ratio := func(a, b float64) string { return fmt.Sprintf("%.2f", a/b) }
	wall = ratio(median(r.wall), median(base.wall))
	cpu = ratio(median(r.cpu), median(base.cpu))
	return wall, cpu, ratio(float64(r.peak), float64(base.peak))
}

// printTable gives times as ratios to the first result's.
func printTable(out io.Writer, w workload, results []result) {
	printHead(out, w, "Command", "Time", "Ratio", "CPU time", "Peak memory", "Output")
	for _, r := range results {
		size := ""
		if r.size >= 1<<20/100 && r.err == nil {
			size = fmt.Sprintf("%.2f MiB", float64(r.size)/(1<<20))
		}
		wall, cpu, memory := r.figures()
		ratio, _, _ := r.ratios(results[0])
		printRow(out, r.name, wall, ratio, cpu, memory, size)
	}
	printGrowth(out, w, results)
}

// printComparison takes results in pairs, and gives the first of each as ratios to the second, which
// is of an old commit.
func printComparison(out io.Writer, w workload, commit string, results []result) {
	to := "Ratio to " + commit
	printHead(out, w, "Command", "Time", to, "CPU time", to, "Peak memory", to)
	var current []result
	for pair := range slices.Chunk(results, 2) {
		now, old := pair[0], pair[1]
		wall, cpu, memory := now.figures()
		wallRatio, cpuRatio, memoryRatio := now.ratios(old)
		if old.err != nil {
			wallRatio = commit + " " + old.err.Error()
		}
		printRow(out, now.name, wall, wallRatio, cpu, cpuRatio, memory, memoryRatio)
		current = append(current, now)
	}
	printGrowth(out, w, current)
}

func printGrowth(out io.Writer, w workload, results []result) {
	if !w.tenfold {
		return
	}
	if wall, cpu, memory := results[1].ratios(results[0]); wall != "" {
		const line = "\nTen times the input takes %s times the time, %s times the CPU time and %s times the memory.\n"
		must(fmt.Fprintf(out, line, wall, cpu, memory))
	}
}
