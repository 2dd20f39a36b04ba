package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/config"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/transform/runprocessor"
	"github.com/aarmerge/aarmerge/processors"
)

// runProcessors runs the processors over the output, in order, until one fails.
func runProcessors(ctx context.Context, r *Run) error {
	for i, p := range r.Config.Processors {
		processor, name := r.processor(p)
		step := runprocessor.Step{Processor: processor, Name: cmp.Or(p.Name, name, fmt.Sprint("#", i+1))}
		if at := r.Config.Where(fmt.Sprintf("processor[%d]", i)); at.Line > 0 {
			step.Places = []diag.Place{at}
		}
		r.progress("running the processor " + step.Name)
		done, err := step.Run(ctx, r.Output, r.Sink)
		err = cmp.Or(err, r.Sink.Err(false))
		if err != nil {
			return err
		}
		r.Report.Processors = append(r.Report.Processors, done)
	}
	return nil
}

// processor returns what a [[processor]] table asks for, and its default name.
func (r *Run) processor(p config.Processor) (aar.Processor, string) {
	switch {
	case len(p.Command) > 0:
		command := processors.Command{Dir: r.Config.Dir}
		for _, arg := range p.Command {
			command.Args = append(command.Args, strings.ReplaceAll(arg, flavorMark, r.Config.Flavor))
		}
		return command, p.Command[0]
	case len(p.Exclude) > 0:
		return processors.Exclude(p.Exclude...), "exclude"
	case len(p.ABIs) > 0:
		return processors.KeepABIs(p.ABIs...), "abis"
	case len(p.Locales) > 0:
		return processors.KeepLocales(p.Locales...), "locales"
	case len(p.DropRules) > 0:
		return processors.DropRules(p.DropRules...), "drop_rules"
	}
	return p.Step, ""
}
