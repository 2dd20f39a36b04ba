package gradle

import (
	"cmp"

	"github.com/aarmerge/aarmerge/internal/format/maven"
)

// Request is how a dependency or a constraint asks for its module.
type Request struct {
	Strictly string   `json:"strictly,omitempty"`
	Requires string   `json:"requires,omitempty"`
	Prefers  string   `json:"prefers,omitempty"`
	Rejects  []string `json:"rejects,omitempty"`

	Platform     bool     `json:"platform,omitempty"`
	Enforced     bool     `json:"enforced,omitempty"`
	Capabilities []Module `json:"capabilities,omitempty"`
}

func requestOf(d maven.Dependency) Request {
	r := Request{Requires: d.Version, Prefers: d.Prefers, Rejects: d.Rejects, Platform: d.Platform, Enforced: d.Enforced}
	if d.Strict {
		r.Strictly = d.Version
	}
	for _, m := range d.Capabilities {
		r.Capabilities = append(r.Capabilities, moduleOf(m))
	}
	return r
}

// on returns the request as a dependency on m.
func (r Request) on(m Module, api bool) maven.Dependency {
	d := maven.Dependency{
		Coordinate: maven.Coordinate{Module: m.maven(), Version: cmp.Or(r.Strictly, r.Requires)},
		Scope:      maven.Runtime, Strict: r.Strictly != "", Prefers: r.Prefers, Rejects: r.Rejects,
		Platform: r.Platform, Enforced: r.Enforced, Endorses: r.Platform && !r.Enforced,
	}
	if api {
		d.Scope = maven.Compile
	}
	for _, c := range r.Capabilities {
		d.Capabilities = append(d.Capabilities, c.maven())
	}
	return d
}
