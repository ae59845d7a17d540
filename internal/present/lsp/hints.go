package lsp

import (
	"cmp"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/present/workspace"
)

type inlayHint struct {
	Position    protocol.Position `json:"position"`
	Label       string            `json:"label"`
	Tooltip     string            `json:"tooltip,omitempty"`
	PaddingLeft bool              `json:"paddingLeft"`
}

// maxHint is the length past which a hint is cut short, and left to its tooltip.
const maxHint = 32

// inlayHints shows the facts of the first program that has the file.
func (r *request) inlayHints(params *rangeParams) ([]inlayHint, error) {
	d, err := r.document(params.TextDocument)
	if err = cmp.Or(err, r.workspace.Settle(r.ctx)); err != nil {
		return nil, err
	}
	hints, all := []inlayHint{}, r.workspace.Facts(d.path)
	if len(all) == 0 {
		return hints, nil
	}
	facts := all[0]
	facts.Lock()
	defer facts.Unlock()
	for _, form := range facts.Outlines().Of(facts.File(d.path)).All() {
		location, ok := r.locate(facts.Span(form.Pos, form.After))
		if !ok || comparePositions(location.Range.End, params.Range.Start) < 0 || comparePositions(params.Range.End, location.Range.Start) < 0 {
			continue
		}
		hintsOf(facts, form, func(after *outline.Form, label, tooltip string) {
			location, _ := r.locate(facts.Span(after.Pos, after.After))
			if runes := []rune(label); len(runes) > maxHint {
				label, tooltip = string(runes[:maxHint-1])+"…", label
			}
			hints = append(hints, inlayHint{location.Range.End, label, tooltip, true})
		})
	}
	slices.SortStableFunc(hints, func(a, b inlayHint) int { return comparePositions(a.Position, b.Position) })
	return hints, nil
}

// hintsOf adds the hints of one form, each after that form or one of its items.
func hintsOf(facts *workspace.Facts, form *outline.Form, add func(after *outline.Form, label, tooltip string)) {
	e, view := explanationOf(facts, form.Pos)
	if e == nil || !e.Reached || len(e.Values) == 0 {
		return
	}
	switch last := e.Values[len(e.Values)-1]; {
	case e.Subject == explain.Variable && form.Is(e.Name) && last.Type != "any":
		add(form, ": "+last.Type, "")
	case e.Subject == explain.Procedure && len(form.Items) > 2 && form.Items[1].Kind == outline.List && last.Type != "any" && form.Head() != "case-lambda":
		add(form.Items[1], "→ "+last.Type, "")
	case e.Subject == explain.Call && len(form.Items) > 0:
		isDirect := len(e.Targets) == 1 && (!e.Targets[0].Pos.IsValid() || form.Items[0].Is(e.Targets[0].Text))
		if e.Values[0].Label == "operator" && !isDirect {
			add(form.Items[0], "⇒ "+listed(e.Targets, false), "")
		}
		if doubt, ok := view.Doubts.At(form.Pos); ok {
			add(form, "checked", doubt.Message)
		}
	}
}
