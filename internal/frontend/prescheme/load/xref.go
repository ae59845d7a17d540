package load

import (
	"github.com/schemeflow/schemeflow/internal/frontend/prescheme/config"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
)

// finishRecord completes the cross-reference with the names that the configuration
// passes from one package to another.
func (l *loader) finishRecord() {
	for p := range l.packages {
		for _, structure := range p.Opens {
			if home := l.packages[structure.Package]; home != nil {
				for _, export := range structure.Exports {
					l.mention(export, home.Lookup(datum.Intern(export.Inner)))
				}
			}
		}
	}
	// Opening a structure has bound all its names.
	l.record.Finish(func(*expand.Env) []string { return nil })
}

func (l *loader) mention(export config.Export, binding expand.Binding) {
	for _, id := range export.Mentions {
		l.expander.Mention(id, binding, id.Name() != export.Inner)
	}
}
