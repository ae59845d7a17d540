package workspace

import (
	"strings"

	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

// A Definition is a form that looks like one. Going by the text alone, it is found in
// a file that does not load, and for a macro such as define-pass.
type Definition struct {
	Name string
	Kind DefinitionKind
	// Start and End are those of the form, and NameStart and NameEnd those of the name.
	Start, End, NameStart, NameEnd Point
	Inner                          []Definition
}

// A DefinitionKind says what a definition makes.
type DefinitionKind uint8

// The kinds of definition.
const (
	Variable DefinitionKind = iota
	Procedure
	Macro
	Record
	Library
)

// maxNesting bounds the search for definitions inside other forms.
const maxNesting = 100

// Definitions returns those of a file, each with the ones inside it.
func Definitions(o *outline.Outline) []Definition { return definitionsIn(o.Forms, 0) }

func definitionsIn(forms []*outline.Form, depth int) (found []Definition) {
	for _, form := range forms {
		if form.Kind != outline.List || depth > maxNesting {
			continue
		}
		name, kind := Defined(form)
		var inner []Definition
		if kind != Macro {
			inner = definitionsIn(form.Items, depth+1)
		}
		if name == nil {
			found = append(found, inner...)
			continue
		}
		if kind == Record {
			inner = recordProcedures(form)
		}
		found = append(found, definitionOf(form, name, kind, inner))
	}
	return found
}

func definitionOf(form, name *outline.Form, kind DefinitionKind, inner []Definition) Definition {
	return Definition{
		Name: strings.Clone(strings.Join(strings.Fields(name.Text()), " ")), Kind: kind, Inner: inner,
		Start: PointOf(form.Pos), End: PointOf(form.After), NameStart: PointOf(name.Pos), NameEnd: PointOf(name.After),
	}
}

// Defined returns the name that a form seems to define, or nil.
func Defined(form *outline.Form) (*outline.Form, DefinitionKind) {
	head := form.Head()
	if len(form.Items) < 2 {
		return nil, Variable
	}
	name, kind := form.Items[1], Variable
	switch value := form.Items[len(form.Items)-1].Head(); {
	case IsLibrary(form) || head == "module" && name.Kind == outline.Name || head == "define-structure" && name.Kind == outline.Name:
		return name, Library
	case !strings.HasPrefix(head, "define") && head != "defmacro" || head == "define-values":
		return nil, Variable
	case strings.Contains(head, "syntax") || strings.Contains(head, "macro"):
		kind = Macro
	case strings.Contains(head, "record") || strings.Contains(head, "struct") || strings.Contains(head, "type"):
		kind = Record
	case name.Kind == outline.List || value == "lambda" || value == "case-lambda":
		kind = Procedure
	}
	for name.Kind == outline.List && len(name.Items) > 0 {
		name = name.Items[0]
	}
	if name.Kind != outline.Name {
		return nil, Variable
	}
	return name, kind
}

// recordProcedures returns the constructor, predicate, accessors and modifiers of a
// record type in R7RS's notation.
func recordProcedures(form *outline.Form) (found []Definition) {
	if len(form.Items) < 4 || form.Items[3].Kind != outline.Name {
		return nil
	}
	names := []*outline.Form{form.Items[2], form.Items[3]}
	if len(names[0].Items) > 0 {
		names[0] = names[0].Items[0]
	}
	for _, field := range form.Items[4:] {
		names = append(names, field.Items[min(1, len(field.Items)):]...)
	}
	for _, name := range names {
		if name.Kind == outline.Name {
			found = append(found, definitionOf(name, name, Procedure, nil))
		}
	}
	return found
}
