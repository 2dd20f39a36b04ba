package resolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/version"
	"github.com/aarmerge/aarmerge/internal/input/maven/repo"
)

// choice is the version that a module's requests come to. With an error, it is the request at fault.
type choice struct {
	version string
	// classifier picks among the module's variants.
	classifier string
	// movedTo is set if a later version has another name.
	movedTo *maven.Coordinate
	err     error
}

// choose picks the highest version asked for. A range is content with a version that
// another request names or prefers, and otherwise asks for the newest that it can have.
func (g *Graph) choose(ctx context.Context, n *node, requests []*edge) choice {
	if n.local {
		return choice{version: n.in[0].Version} // roots are connected first
	}
	var (
		named, preferred string
		dynamic          []*edge
		ranges           []version.Selector
	)
	for _, e := range requests {
		preferred = higher(preferred, e.Prefers)
		if e.Version == "" {
			continue
		}
		s, err := version.Parse(e.Version)
		err = errors.Join(err, e.Check())
		if err != nil {
			return choice{version: e.Version, err: err}
		}
		if s.Dynamic {
			dynamic = append(dynamic, e)
		} else {
			named = higher(named, s.Floor)
		}
		if s.Range() {
			ranges = append(ranges, s)
		}
	}
	if named == "" && !slices.ContainsFunc(dynamic, func(e *edge) bool { return !accepts(e.Version, preferred) }) {
		named = preferred
	}
	best := named
	for _, e := range dynamic {
		s, _ := version.Parse(e.Version) // it parsed above
		if s.Range() && named != "" && version.Compare(named, s.Floor) >= 0 && (s.Accepts(named) || named != s.Floor) {
			continue // in the range, or above all of it
		}
		newest, err := g.newest(ctx, e, ranges, requests)
		if err != nil {
			return choice{version: e.Version, err: err}
		}
		best = higher(best, newest)
	}
	if best == "" {
		return choice{err: errors.New("no POM gives it a version")}
	}
	return choice{version: best}
}

func higher(a, b string) string {
	if a == "" || b != "" && version.Compare(b, a) > 0 {
		return b
	}
	return a
}

// newest returns the highest published version that e accepts. If it can, it
// takes one that no request forbids and, for a range, one that all the ranges hold.
func (g *Graph) newest(ctx context.Context, e *edge, ranges []version.Selector, requests []*edge) (string, error) {
	asked := e.Version
	s, _ := version.Parse(asked) // choose has parsed it
	published, err := g.job.Store.Versions(ctx, e.Module)
	if err != nil {
		return "", err
	}
	snapshots := strings.Contains(asked, "SNAPSHOT") || asked == "latest.integration" || asked == "LATEST"
	var own, allowed, common string
	for _, v := range published {
		if !s.Accepts(v) || (maven.Coordinate{Version: v}).Snapshot() && !snapshots {
			continue
		}
		own = higher(own, v)
		if slices.ContainsFunc(requests, func(r *edge) bool { return r.forbids(v) }) {
			continue
		}
		allowed = higher(allowed, v)
		if !slices.ContainsFunc(ranges, func(r version.Selector) bool { return !r.Accepts(v) }) {
			common = higher(common, v)
		}
	}
	switch {
	case own == "":
		return "", fmt.Errorf("a version that matches: %w", repo.ErrNotFound)
	case common != "" && s.Range():
		return common, nil
	}
	return cmp.Or(allowed, own), nil
}

// Conflict is a module of which some library or input asked for another version than the one in use.
type Conflict struct {
	maven.Coordinate
	Overruled []Request
}

// Request is a version that something asked for. By is a coordinate, or empty for an input of the config.
type Request struct{ Version, By string }

// Conflicts lists those of the embedded modules, by name.
func (g *Graph) Conflicts() []Conflict {
	var list []Conflict
	for _, n := range g.order {
		c := Conflict{Coordinate: n.Coordinate}
		for _, e := range n.overruled() {
			r := Request{Version: e.Version}
			if e.from != nil {
				r.By = e.from.String()
			}
			if !slices.Contains(c.Overruled, r) {
				c.Overruled = append(c.Overruled, r)
			}
		}
		if c.Overruled != nil && n.embedded {
			list = append(list, c)
		}
	}
	slices.SortFunc(list, func(a, b Conflict) int { return maven.CompareModules(a.Module, b.Module) })
	return list
}

// overruled returns the requests that n's version does not meet.
func (n *node) overruled() []*edge {
	return slices.DeleteFunc(slices.Clone(n.in), func(e *edge) bool {
		s, err := version.Parse(e.Version)
		return err != nil || e.Version == "" || e.Version == n.Version || s.Accepts(n.Version)
	})
}
