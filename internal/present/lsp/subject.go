package lsp

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

// A subject is the form at a cursor, in the facts of one program.
type subject struct {
	*workspace.Facts
	form *outline.Form
	// binding, if valid, is where the variable that the form names is bound.
	binding cps.Pos
	// isStale says that the file has been edited since the analysis.
	isStale bool
}

// eachSubject visits the form at a cursor in each program that has it, with its facts locked.
func (r *request) eachSubject(at cursor, visit func(subject)) {
	binding := r.bindingAt(at)
	for _, facts := range r.workspace.Facts(at.path) {
		file := facts.File(at.path)
		if point, ok := at.in(facts.Text(file)); ok {
			withLock(facts, func() {
				if form := formAt(facts.Outlines(), point.In(file)); form != nil && form.Kind != outline.Comment {
					visit(subject{facts, form, placeIn(facts, binding), facts.Text(file) != at.Text})
				}
			})
		}
	}
}

func withLock(facts *workspace.Facts, use func()) {
	facts.Lock()
	defer facts.Unlock()
	use()
}

// formAt takes a cursor just after a name to be on it, as it is while the name is typed.
func formAt(outlines outline.Files, pos cps.Pos) *outline.Form {
	form := outlines.Around(pos)
	if pos.Col--; form == nil || form.Kind == outline.List && form.Pos.Col != pos.Col+1 {
		if before := outlines.Around(pos); before != nil && before.Kind == outline.Name {
			return before
		}
	}
	return form
}

// bindingAt returns the identifier that binds the name at a cursor, or a span without a Path.
func (r *request) bindingAt(at cursor) workspace.Span {
	if names, o, ok := r.occurrenceAt(at); ok && o.Symbol.Def.IsValid() {
		return names.WordSpan(o.Symbol.Def)
	}
	return workspace.Span{}
}

// placeIn returns the start of a span in the text that some facts are about, or no place.
func placeIn(facts *workspace.Facts, span workspace.Span) cps.Pos {
	if file := facts.File(span.Path); file != nil {
		if point, ok := workspace.NewShift(span.Text, facts.Text(file)).Move(span.Start); ok {
			return point.In(file)
		}
	}
	return cps.Pos{}
}

// places returns where the facts about a subject may be, the most telling first. The
// name that starts a list stands for the list: for the call, or for the lambda.
func (s subject) places() []cps.Pos {
	places := []cps.Pos{s.form.Pos}
	if parent := s.form.Parent; parent != nil && parent.Head() != "" && parent.Items[0] == s.form {
		places = []cps.Pos{parent.Pos, s.form.Pos}
	}
	if s.binding.IsValid() {
		places = append(places, s.binding)
	}
	return places
}

// explanationOf returns what is known of a place. Code that an error keeps from being
// reached has its facts in the analysis that looks past errors.
func explanationOf(facts *workspace.Facts, pos cps.Pos) (e *explain.Explanation, view workspace.View) {
	for _, view = range facts.Views {
		if e = view.Exactly(pos, false); e == nil || e.Reached {
			break
		}
	}
	return e, view
}

// procedures returns those of the source that a subject may be or may call.
func (s subject) procedures() []*cps.Lambda {
	for _, pos := range s.places() {
		for _, view := range s.Views {
			if found := view.ProceduresAt(pos); len(found) > 0 {
				return found
			}
		}
	}
	return nil
}

// nameSpan returns what to select of a procedure: its name in a definition or a
// named let, and otherwise its keyword.
func nameSpan(facts *workspace.Facts, pos cps.Pos) workspace.Span {
	form := facts.Outlines().At(pos)
	if form == nil || len(form.Items) < 2 {
		return facts.FormSpan(pos)
	}
	name, _ := workspace.Defined(form)
	if form.Head() == "let" {
		name = form.Items[1]
	}
	return facts.FormSpan(cmp.Or(name, form.Items[0]).Pos)
}

// signaturesOf returns those of the first analysis that enters the procedure at a place.
func signaturesOf(facts *workspace.Facts, pos cps.Pos) (signatures []explain.Signature) {
	for _, view := range facts.Views {
		if found := view.ProceduresAt(pos); len(found) > 0 {
			signatures = view.Signatures(found[0])
			if slices.ContainsFunc(signatures, func(s explain.Signature) bool { return s.Returns != "" }) {
				break
			}
		}
	}
	return signatures
}

// signatureLabel writes a signature as (name [x : type] ...) → type, and returns each parameter's part too.
func signatureLabel(s explain.Signature) (label string, params []string) {
	label = "(" + s.Name
	for i, p := range s.Params {
		text := cmp.Or(p.Name, p.Type)
		if p.Name != "" && p.Type != "" {
			text = "[" + p.Name + " : " + p.Type + "]"
		}
		switch {
		case !s.Rest || i < len(s.Params)-1:
			label += " " + text
		case p.Name == "":
			label += " " + text + " ..."
		default:
			label += " . " + text
		}
		params = append(params, text)
	}
	if label += ")"; s.Returns != "" {
		label += " → " + s.Returns
	}
	return label, params
}
