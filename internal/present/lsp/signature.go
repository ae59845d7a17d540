package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/diagnose/explain"
	"github.com/schemeflow/schemeflow/internal/syntax/xref"
)

// signatureHelp shows what the operator of the call that is being typed takes.
func (r *request) signatureHelp(params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	at, err := r.typing(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	call, _ := at.surroundings()
	if call.Head() == "" {
		return nil, nil
	}
	signatures, isVariable := r.signaturesOfOperator(at, call.Items[0].Text())
	if len(signatures) == 0 && isVariable { // the program may not have used it until now
		if err := r.workspace.Settle(r.ctx); err != nil {
			return nil, err
		}
		signatures, _ = r.signaturesOfOperator(at, call.Items[0].Text())
	}
	if len(signatures) == 0 {
		return nil, nil
	}
	offset, argument := at.Offset(at.point), 0
	for _, item := range call.Items[1:] {
		if item.End < offset {
			argument++
		}
	}
	fits := slices.IndexFunc(signatures, func(s explain.Signature) bool { return s.Rest || len(s.Params) > argument })
	help := &protocol.SignatureHelp{ActiveSignature: new(protocol.UInteger(max(fits, 0)))}
	for _, signature := range signatures {
		help.Signatures = append(help.Signatures, r.signatureInformation(signature, argument))
	}
	help.ActiveParameter = help.Signatures[*help.ActiveSignature].ActiveParameter
	return help, nil
}

func (r *request) signaturesOfOperator(at cursor, operator string) (signatures []explain.Signature, isVariable bool) {
	for _, names := range r.workspace.Names(at.path) {
		symbol, ok := names.Index.Lookup(scopeAt(at, names), operator)
		if !ok || symbol.Kind == xref.Syntax {
			continue
		}
		for _, facts := range r.workspace.Facts(at.path) {
			withLock(facts, func() {
				view := facts.Views[len(facts.Views)-1]
				if !symbol.Def.IsValid() {
					signatures = view.BuiltinSignatures(symbol.Name)
					return
				}
				procedures := view.ProceduresAt(placeIn(facts, names.WordSpan(symbol.Def)))
				for _, first := range procedures[:min(len(procedures), maxListed)] {
					signatures = append(signatures, signaturesOf(facts, first.Pos)...)
				}
			})
			if len(signatures) > 0 {
				return signatures, true
			}
		}
		isVariable = true
	}
	return nil, isVariable
}

func (r *request) signatureInformation(s explain.Signature, argument int) protocol.SignatureInformation {
	label, params := signatureLabel(s)
	if s.Rest {
		argument = min(argument, len(params)-1)
	}
	information := protocol.SignatureInformation{Label: label, ActiveParameter: new(protocol.UInteger(argument))}
	// Two parameters may read alike, so each is given by its offsets. Editors count those in UTF-16.
	units := func(text string) protocol.UInteger { return protocol.UInteger(len(utf16.Encode([]rune(text)))) }
	end := len("(" + s.Name)
	for _, param := range params {
		start := end + strings.Index(label[end:], param)
		end = start + len(param)
		information.Parameters = append(information.Parameters, protocol.ParameterInformation{Label: [2]protocol.UInteger{units(label[:start]), units(label[:end])}})
	}
	return information
}
