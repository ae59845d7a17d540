package main

import (
	"os"
	"strings"
	"testing"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

func compileGreeting(t *testing.T, time cfa.TimeAbstraction) string {
	t.Helper()
	text, err := os.ReadFile("greeting.quill")
	if err != nil {
		t.Fatal(err)
	}
	code, err := compile(t.Context(), &cps.File{Name: "greeting.quill", Text: string(text)}, time)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestOnlyTypedTextIsEscaped(t *testing.T) {
	const want = `const twice = ((f, text) => f(f(text)));
const loudly = ((text) => (text + "!"));
const politely = ({/* never called */});
const either = ((text, fallback) => (text ? text : fallback));
show(twice(loudly, "<b>Welcome</b>"));
show(escapeHTML(twice(loudly, either(ask(), "stranger"))));
`
	if got := compileGreeting(t, byStatement{}); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestWithoutOurTimeAbstractionBothLinesAreEscaped(t *testing.T) {
	if got := compileGreeting(t, nil); strings.Count(got, "escapeHTML") != 2 {
		t.Errorf("0CFA should merge the two calls of twice:\n%s", got)
	}
}

func TestMistakesHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		`show("a")`:                            "q:1:10: expected ;",
		`show(x);`:                             "q:1:6: x is not defined",
		`show();`:                              "q:1:5: in main_0: show: the primitive does not take 0 operands",
		`let id = fn(x) x; show(id(fn() ""));`: "q:1:23: this always fails",
	} {
		if _, err := compile(t.Context(), &cps.File{Name: "q", Text: text}, byStatement{}); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
