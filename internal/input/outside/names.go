package outside

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Service is a file in META-INF/services of a library outside. Its names are internal ones.
type Service struct {
	Library   *Library
	Name      string
	Providers []string
}

// Services returns the services that the libraries provide, apart from the platform.
func (s *Set) Services() []Service {
	var services []Service
	for _, lib := range s.libraries() {
		for _, j := range lib.jars {
			for at, file := range j.members() {
				name, isService := strings.CutPrefix(file, "META-INF/services/")
				if !isService || !names.IsDotted(name) {
					continue
				}
				e := j.entry(at)
				data, err := e.Bytes()
				if err != nil {
					s.unreadable(lib.Origin, e.Place(), err)
				}
				services = append(services, Service{lib, code.Slashed(name), providersIn(string(data))})
			}
		}
	}
	return services
}

func providersIn(file string) []string {
	var providers []string
	for line := range strings.Lines(file) {
		provider, _, _ := strings.Cut(line, "#")
		if provider = strings.TrimSpace(provider); provider != "" {
			providers = append(providers, code.Slashed(provider))
		}
	}
	return providers
}

// libraries returns all but the platform.
func (s *Set) libraries() []*Library {
	return slices.DeleteFunc(slices.Clone(s.All()), (*Library).IsPlatform)
}

// Spelling returns all classes of the libraries that have the dotted name of a wanted class as a string.
// Its first call reads every class, apart from the platform's. The error is ctx's.
func (s *Set) Spelling(ctx context.Context, wanted func(class string) bool) ([]*code.Class, error) {
	libs := s.libraries()
	found := make([][]*code.Class, len(libs))
	err := parallel.For(ctx, len(libs), func(i int) error {
		lib := libs[i]
		if lib.spelled == nil {
			lib.spelled = []string{}
			if err := lib.eachClass(ctx, lib.noteSpelled); err != nil {
				return err
			}
		}
		if !slices.ContainsFunc(lib.spelled, wanted) {
			return nil
		}
		return lib.eachClass(ctx, func(c *code.Class) { found[i] = append(found[i], c) })
	})
	return slices.Concat(found...), err
}

func (l *Library) noteSpelled(c *code.Class) {
	for i := range c.Pool {
		if c.Pool[i].Tag != classfile.TagString {
			continue
		}
		if text := c.Pool.Utf8(c.Pool[i].A); strings.Contains(text, ".") && names.IsDotted(text) {
			l.spelled = append(l.spelled, code.Slashed(text)) // a copy, which does not hold the class in memory
		}
	}
}

// eachClass parses the classes one by one, and keeps none. The error is ctx's.
func (l *Library) eachClass(ctx context.Context, visit func(*code.Class)) error {
	for _, e := range l.Classes() {
		if err := ctx.Err(); err != nil {
			return err
		}
		// A malformed class cannot run, so it needs nothing.
		if c, err := parse(e); err == nil {
			visit(&code.Class{Class: c, Entry: e})
		}
	}
	return nil
}
