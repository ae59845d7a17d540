package lsp

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// maxListed bounds the procedures that a hover lists.
const maxListed = 8

// A note is the text of a hover: lines of code, and then sentences.
type note struct {
	code, prose []string
	isReached   bool
}

func (n *note) say(format string, args ...any) {
	n.prose = append(n.prose, fmt.Sprintf(format, args...))
}

// hover answers from the latest facts, and waits only if they do not have the place.
func (r *request) hover(params *protocol.HoverParams) (*protocol.Hover, error) {
	at, err := r.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	isKnown := slices.ContainsFunc(r.workspace.Facts(at.path), func(facts *workspace.Facts) bool {
		_, ok := at.in(facts.Text(facts.File(at.path)))
		return ok
	})
	if !isKnown {
		if err := r.workspace.Settle(r.ctx); err != nil {
			return nil, err
		}
	}
	notes, covered := r.notesAt(at)
	var texts []string
	for _, n := range notes {
		if text := r.render(n); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	switch {
	case len(texts) == 0:
		return nil, nil
	case r.client.showsMarkdown: // each program that has the file has its say
		return &protocol.Hover{Range: covered, Contents: protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.Join(texts, "\n\n---\n\n")}}, nil
	}
	return &protocol.Hover{Range: covered, Contents: protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(texts, "\n\n")}}, nil
}

// notesAt returns what each program says, leaving out those that never get there if any does.
func (r *request) notesAt(at cursor) (notes []*note, covered *protocol.Range) {
	r.eachSubject(at, func(s subject) {
		if n := describe(s); n != nil {
			location, _ := r.locate(s.FormSpan(s.form.Pos))
			notes, covered = append(notes, n), &location.Range
		}
	})
	if slices.ContainsFunc(notes, func(n *note) bool { return n.isReached }) {
		return slices.DeleteFunc(notes, func(n *note) bool { return !n.isReached }), covered
	}
	if n := r.describeName(at); len(notes) == 0 && n != nil {
		notes = append(notes, n)
	}
	return notes, covered
}

func (r *request) render(n *note) string {
	code := strings.Join(n.code, "\n")
	if !r.client.showsMarkdown {
		return strings.Join(append([]string{code}, n.prose...), "\n")
	}
	parts := []string{"```scheme\n" + code + "\n```"}
	escaper := strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "<", `\<`, "`", "\\`")
	for _, sentence := range n.prose {
		parts = append(parts, escaper.Replace(sentence))
	}
	return strings.Join(parts, "\n\n")
}

// describe returns nil if the analysis knows nothing of a subject.
func describe(s subject) *note {
	for _, pos := range s.places() {
		e, view := explanationOf(s.Facts, pos)
		if e == nil {
			continue
		}
		n := &note{isReached: e.Reached}
		switch e.Subject {
		case explain.Procedure:
			n.procedure(s, e)
		case explain.Call:
			n.call(s, e, view)
		default:
			n.value(s, e, view)
		}
		if s.isStale {
			n.say("This is from before the latest edit.")
		}
		return n
	}
	return nil
}

func (n *note) signatures(signatures []explain.Signature) {
	for _, signature := range signatures {
		label, _ := signatureLabel(signature)
		n.code = append(n.code, label)
	}
}

func (n *note) procedure(s subject, e *explain.Explanation) {
	if n.signatures(signaturesOf(s.Facts, e.Pos)); !e.Reached {
		n.say("It is never called.")
	} else if len(e.Callers) > 0 {
		n.say("Called by %s.", listed(e.Callers, false))
	}
}

func (n *note) call(s subject, e *explain.Explanation, view workspace.View) {
	if !e.Reached {
		n.code = append(n.code, e.Title())
		return
	}
	line, result := "("+cmp.Or(e.Name, "call"), ""
	for _, arrival := range e.Values {
		if arrival.Label == "result" {
			result = " → " + arrival.Type
		} else if arrival.Label != "operator" {
			line += " " + arrival.Type
		}
	}
	n.code = append(n.code, line+")"+result)
	if len(e.Targets) == 1 && !e.Targets[0].Pos.IsValid() && s.binding.IsValid() && strings.HasPrefix(e.Targets[0].Text, e.Name+",") {
		e.Targets[0] = explain.Link{Text: e.Name, Pos: s.binding} // a record's procedure, which is a primitive to the analysis
	}
	if len(e.Targets) > 0 {
		n.say("Calls %s.", listed(e.Targets, true))
	}
	if !n.doubt(e.Pos, view) {
		n.say("No check can fail here.")
	}
}

// doubt says why a check stays at a place, and reports whether one does.
func (n *note) doubt(pos cps.Pos, view workspace.View) bool {
	doubt, ok := view.Doubts.At(pos)
	if ok {
		n.say("A check stays: %s.", doubt.Message)
	}
	return ok
}

func (n *note) value(s subject, e *explain.Explanation, view workspace.View) {
	if !e.Reached || len(e.Values) == 0 {
		n.code = append(n.code, e.Title())
		return
	}
	held := e.Values[0].Type
	n.code = append(n.code, cmp.Or(e.Name, "value")+" : "+held)
	if whole, _ := explanationOf(s.Facts, e.Binding); whole != nil && whole.Subject == explain.Variable && len(whole.Values) > 0 && whole.Values[0].Type != held {
		n.say("Where it is bound, it is %s.", whole.Values[0].Type)
	}
	if procedures := view.ProceduresAt(e.Pos); len(procedures) <= maxListed {
		for _, first := range procedures {
			n.signatures(signaturesOf(s.Facts, first.Pos))
		}
	}
	n.doubt(e.Pos, view)
}

func listed(links []explain.Link, withPlaces bool) string {
	var names []string
	for _, link := range links {
		name := link.Text
		if withPlaces && link.Pos.IsValid() {
			name += fmt.Sprintf(" (%s:%d)", path.Base(link.Pos.File.Name), link.Pos.Line)
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > maxListed {
		names = append(names[:maxListed], fmt.Sprintf("and %d more", len(names)-maxListed))
	}
	return strings.Join(names, "; ")
}

// describeName says what can be said without the analysis, as of a macro.
func (r *request) describeName(at cursor) *note {
	_, o, ok := r.occurrenceAt(at)
	if !ok {
		return nil
	}
	n := &note{code: []string{o.Spelling + " : " + kindName(o.Symbol.Kind)}}
	if def := o.Symbol.Def; def.IsValid() {
		n.say("Bound at %s:%d.", path.Base(def.File.Name), def.Line)
	}
	return n
}

func kindName(kind xref.Kind) string {
	return [...]string{xref.Global: "variable", xref.Local: "local variable", xref.Syntax: "syntax", xref.Module: "module"}[kind]
}
