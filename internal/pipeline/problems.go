package pipeline

import "github.com/aarmerge/aarmerge/diag"

// badConfigBecause is badConfig for a value that an error shows to be wrong, such as the path of a missing file.
func (r *Run) badConfigBecause(cause error, key, message, fix string) {
	d := diag.Diagnostic{Severity: diag.Error, Code: diag.BadConfig, Message: message, Fix: fix, Cause: cause}
	if at := r.Config.Where(key); at.Line > 0 {
		d.Places = []diag.Place{at}
	}
	r.Sink.Add(d)
}
