package graph

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/report"
)

// Weigh says how much each root holds. A search for each root would be
// quadratic, so the roots go through the graph as the bits of a word, 64 at a
// time, in one pass over its cycles in topological order.
func (g *Graph) Weigh(roots []Root) []report.Root {
	cycles, cycleOf := g.cycles()
	sizes := make([]int64, len(cycles))
	counts := make([]int, len(cycles))
	counted := make(map[string]bool, len(g.classes))
	for n, c := range g.classes {
		sizes[cycleOf[n]] += c.Entry.Content.Size()
		// As in the output's total, a copy in another input or under META-INF/versions is no further class.
		if !counted[c.Name()] && !strings.HasPrefix(c.Entry.Name, "META-INF/") {
			counted[c.Name()] = true
			counts[cycleOf[n]]++
		}
	}
	weights := make([]report.Root, len(roots))
	holders, lastHolder := make([]int, len(cycles)), make([]int, len(cycles))
	masks := make([]uint64, len(cycles))
	for first := 0; first < len(roots); first += 64 {
		clear(masks)
		for bit, root := range roots[first:min(first+64, len(roots))] {
			weights[first+bit].Name = root.Name
			for _, seed := range root.Seeds {
				masks[cycleOf[g.node[seed.Class]]] |= 1 << bit
			}
		}
		for i, cycle := range slices.Backward(cycles) {
			g.spread(cycle, masks[i], masks, cycleOf)
			for mask := masks[i]; mask != 0; mask &= mask - 1 {
				root := first + bits.TrailingZeros64(mask)
				weights[root].Classes += counts[i]
				weights[root].Bytes += sizes[i]
				holders[i]++
				lastHolder[i] = root
			}
		}
	}
	for i := range cycles {
		if holders[i] == 1 {
			weights[lastHolder[i]].Alone += counts[i]
		}
	}
	return weights
}

// spread adds mask to the masks of the cycles that one cycle refers to.
func (g *Graph) spread(cycle []int32, mask uint64, masks []uint64, cycleOf []int) {
	if mask == 0 {
		return
	}
	for _, n := range cycle {
		for _, next := range g.edges[n] {
			masks[cycleOf[next]] |= mask
		}
	}
}

// cycles returns the strongly connected components by Tarjan's algorithm. Each
// comes after all that it refers to.
func (g *Graph) cycles() (cycles [][]int32, cycleOf []int) {
	const open = -1
	cycleOf = slices.Repeat([]int{open}, len(g.classes))
	low := make([]int, len(g.classes)) // the lowest height on the stack that a node leads back to
	var stack []int32
	var visit func(n int32)
	visit = func(n int32) {
		stack = append(stack, n)
		height := len(stack)
		low[n] = height
		for _, next := range g.edges[n] {
			if low[next] == 0 {
				visit(next)
			}
			if cycleOf[next] == open {
				low[n] = min(low[n], low[next])
			}
		}
		if low[n] == height {
			cycle := slices.Clone(stack[height-1:])
			for _, member := range cycle {
				cycleOf[member] = len(cycles)
			}
			cycles, stack = append(cycles, cycle), stack[:height-1]
		}
	}
	for n := range g.classes {
		if low[n] == 0 {
			visit(int32(n))
		}
	}
	return cycles, cycleOf
}
