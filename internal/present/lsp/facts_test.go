package lsp_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/schemeflow/schemeflow/internal/present/lsp/lsptest"
)

func TestHover(t *testing.T) {
	s := start(t, map[string]string{"a.scm": `(define (inc n) (+ n 1))
(define (use f x) (f x))
(define (size x) (if (string? x) (string-length x) 0))
(define-syntax nothing (syntax-rules () ((_) #f)))
(use inc 1)
(use (lambda (y) 'same) 1)
(size "abc")
(size 'a)
(car (if (read) (list 1) #f))
(nothing)`}, "a.scm")
	for marked, want := range map[string]string{
		"(define (^inc":      "(inc [n : 1]) → 2\nCalled by use.",
		"x) (^f x)":          "(f 1) → (or 'same 2)\nCalls inc (a.scm:1); lambda (a.scm:6).\nNo check can fail here.",
		"(use ^f x)":         "f : procedure\n(inc [n : 1]) → 2\n(lambda [y : 1]) → 'same",
		"(string-length ^x)": "x : string\nWhere it is bound, it is (or 'a string).",
		"(^car":              "(car (or #f (list-of integer))) → 1\nCalls car, built in.\nA check stays: car needs a pair, but may get #f.",
		"\n(^nothing)":       "nothing : syntax\nBound at a.scm:4.",
	} {
		assert.Equal(t, want, s.hover("a.scm", marked), marked)
	}
}

func TestInlayHints(t *testing.T) {
	s := start(t, map[string]string{"a.scm": "(define (use f x) (f x))\n(define (inc n) (+ n 1))\n(use inc 1)\n(car (read))"}, "a.scm")
	text := s.Text("a.scm")
	hints := ask[[]struct {
		Position protocol.Position
		Label    string
	}](s, "textDocument/inlayHint", protocol.CodeActionParams{TextDocument: s.Document("a.scm"), Range: protocol.Range{End: protocol.Position{Line: 9}}})
	for _, hint := range slices.Backward(hints) {
		offset := lsptest.Offset(s.Text("a.scm"), hint.Position)
		text = text[:offset] + "{" + hint.Label + "}" + text[offset:]
	}
	assert.Equal(t, "(define (use f{: (procedure inc)} x{: 1}){→ 2} (f{⇒ inc} x))\n(define (inc n{: 1}){→ 2} (+ n 1))\n(use inc 1)\n(car (read)){checked}", text)
}

func TestCompletionHasTheNamesInScopeWhileTheTextIsBroken(t *testing.T) {
	s := startShapes(t, "main.scm")
	complete := func(marked string) (labels []string) {
		for _, item := range ask[struct{ Items []struct{ Label string } }](s, "textDocument/completion", s.at("main.scm", marked)).Items {
			labels = append(labels, item.Label)
		}
		return labels
	}
	require.NoError(t, s.Settle())
	s.change("main.scm", "(list area size", "(list (siz area size")
	assert.Equal(t, []string{"size"}, complete("(siz^ "), "before the edit is taken in")
	require.NoError(t, s.Settle())
	assert.Equal(t, []string{"size"}, complete("(siz^ "), "and after")
	assert.NotContains(t, complete("(* n ^2"), "size")
	assert.Subset(t, complete("(* n ^2"), []string{"n", "double", "total", "twice", "vector-map", "display"})
	assert.NotContains(t, complete("(* n ^2"), "side-of", "it is not exported")
	assert.NotContains(t, complete("(* n ^2"), "sqrt", "it is not imported")
	assert.Empty(t, complete(`"sha^dow"`))
}

func TestSignatureHelp(t *testing.T) {
	s := startShapes(t, "main.scm")
	help := func(marked string) string {
		got := ask[struct {
			Signatures []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
			ActiveParameter int
		}](s, "textDocument/signatureHelp", s.at("main.scm", marked))
		require.NotEmpty(t, got.Signatures, marked)
		signature := got.Signatures[0]
		active := signature.Parameters[got.ActiveParameter].Label
		return signature.Label[:active[0]] + "*" + signature.Label[active[0]:]
	}
	assert.Equal(t, "(scale [factor : 2] *[size : 3]) → 6", help("(scale 2 ^3"))
	assert.Equal(t, "(car *pair)", help("(car ^items"))
	s.change("main.scm", "(* n 2))", "(* n (string-ref \"a\" ")
	assert.Contains(t, help(`"a" ^`), "(string-ref ")
}
