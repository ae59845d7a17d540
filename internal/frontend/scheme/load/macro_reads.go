package load

import (
	"path/filepath"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/port"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// readProcedure returns the get-datum that macros use, if that is what name is. R6RS has no
// include, so libraries read files with their own macros. This keeps the places of that code.
func (l *loader) readProcedure(name string) *machine.Builtin {
	if name != "get-datum" {
		return nil
	}
	getDatum := prim.Lookup(chezName("%get-datum")).Run
	unread := map[*port.Port][]*reader.Syntax{}
	return &machine.Builtin{Name: name, Run: func(m *machine.Machine, args []datum.Value) (datum.Value, error) {
		if len(args) != 1 {
			return nil, machine.Fail(cps.CheckCallee, "takes one argument")
		}
		from, ok := args[0].(*port.Port)
		if !ok {
			return nil, machine.WrongType(0, "a port", args[0])
		}
		value, err := getDatum(m, args)
		if err != nil || from.Device().Name == "" {
			return value, err
		}
		forms, isOpen := unread[from]
		if !isOpen {
			forms = l.formsReadByMacro(from.Device().Name)
		}
		// A macro that also reads in other ways gets out of step, and then has no places.
		if len(forms) > 0 && prim.Equal(value, forms[0].Datum()) {
			l.expander.NoteRead(value, forms[0])
			unread[from] = forms[1:]
		} else {
			unread[from] = nil
		}
		return value, nil
	}}
}

// formsReadByMacro returns those of a file, or none if it is not source text.
func (l *loader) formsReadByMacro(name string) []*reader.Syntax {
	file, forms, err := l.readAs(true, filepath.Clean(name), nil, false)
	if err != nil {
		return nil
	}
	if use := l.expander.RunningAt(); use.IsValid() && use.File != file {
		l.includers[file], file.Dependency = use.File, use.File.Dependency
	}
	return forms
}
