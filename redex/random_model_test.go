package redex_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// A modelWriter writes the text of a random model. The model is well formed,
// and every recursion in it is on a smaller term.
type modelWriter struct {
	*rand.Rand
	// bound has the depth of ellipses of each variable of the rule at hand, and
	// smaller says which are proper parts of its input.
	bound   map[string]int
	smaller map[string]bool
	// callable holds the metafunctions so far, and recursive the one being defined.
	callable  []string
	recursive string
	// namesEllipsis says that a production has a named ellipsis.
	namesEllipsis bool
}

func (w *modelWriter) oneIn(n int) bool { return w.IntN(n) == 0 }

func (w *modelWriter) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// several joins from one to most texts.
func (w *modelWriter) several(most int, write func() string) string {
	texts := make([]string, 1+w.IntN(most))
	for i := range texts {
		texts[i] = write()
	}
	return strings.Join(texts, " ")
}

func (w *modelWriter) production() string {
	item := func() string {
		return w.pick("e", "e", "v", "x", "n", "e ...", "v ...", "x ...", "(x e) ...", "(x ...)", "e_1", "x_1", "x_!_1", "e ..._1")
	}
	text := "(" + w.pick("a ", "b ", "c ", "") + w.several(3, item) + ")"
	w.namesEllipsis = w.namesEllipsis || strings.Contains(text, "..._")
	return text
}

func (w *modelWriter) context() string {
	return "(" + w.pick("a ", "b ", "") + w.pick("", "v ", "v ... ", "e ... ", "x ") + w.pick("E", "E", "(E)", "(in-hole E (c hole))") + w.pick("", " e", " e ...") + ")"
}

// languages defines L, and M, which extends it.
func (w *modelWriter) languages() string {
	return fmt.Sprintf(`(define-language L (e ::= v x %s) (v ::= n %s) (x ::= %s) (n ::= %s) (E ::= hole %s))
(define-extended-language M L (e ::= .... %s) (v ::= %s) (E ::= .... %s))
`,
		w.several(4, w.production), w.pick("a", "(b v v)", "(v ...)", "boolean", "(c x e)"),
		w.pick("p q", "variable-not-otherwise-mentioned", "(variable-except a b c)", "(variable-prefix p)"),
		w.pick("0 1", "natural", "(side-condition natural_1 (even? (term natural_1)))"), w.several(3, w.context),
		w.production(), w.pick(".... d", "n", ".... (d v)"), w.context())
}

func (w *modelWriter) beginRule() { w.bound, w.smaller = map[string]int{}, map[string]bool{} }

// variable names a pattern variable. One must always be under as many ellipses, so that number is in its name.
func (w *modelWriter) variable(stem string, depth int, isSmaller bool) string {
	name := fmt.Sprintf("%s_%dd%d", stem, w.IntN(3), depth)
	if _, isBound := w.bound[name]; !isBound {
		w.bound[name], w.smaller[name] = depth, isSmaller
	}
	return name
}

// pattern returns one that stands under depth ellipses.
func (w *modelWriter) pattern(size, depth int, isSmaller bool) string {
	if size == 0 || w.oneIn(4) {
		if w.oneIn(4) {
			return w.pick("a", "b", "0", "_", fmt.Sprint("x_!_", depth))
		}
		return w.variable(w.pick("e", "e", "e", "v", "x", "n", "any"), depth, isSmaller)
	}
	switch w.IntN(10) {
	case 0:
		return "(in-hole " + w.variable("E", depth, false) + " " + w.pattern(size-1, depth, isSmaller) + ")"
	case 1:
		name := fmt.Sprintf("whole%dd%d", size, depth)
		w.bound[name] = depth
		return "(name " + name + " " + w.pattern(size-1, depth, isSmaller) + ")"
	}
	return "(" + w.pick("a ", "b ", "", "") + w.several(3, func() string {
		if !w.oneIn(3) {
			return w.pattern(size-1, depth, true)
		}
		return w.pattern(size-1, depth+1, true) + w.pick(" ...", " ...", fmt.Sprintf(" ..._%dd%d", w.IntN(2), depth))
	}) + ")"
}

// boundVariable returns one that passes a test, or "".
func (w *modelWriter) boundVariable(passes func(name string) bool) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(w.bound)), func(name string) bool { return !passes(name) })
	if len(names) == 0 {
		return ""
	}
	return w.pick(names...)
}

func isContext(name string) bool { return strings.HasPrefix(name, "E") }

// under puts a template under as many ellipses as a variable needs.
func (w *modelWriter) under(name, template string) string {
	for range w.bound[name] {
		template = "(" + template + " ...)"
	}
	return template
}

func (w *modelWriter) template(size int) string {
	name := w.boundVariable(func(string) bool { return true })
	switch {
	case size > 0 && w.oneIn(2):
		return "(" + w.several(3, func() string { return w.template(size - 1) }) + ")"
	case name == "" || w.oneIn(6):
		return w.pick("a", "0", "()", "p")
	case isContext(name):
		return w.under(name, "(in-hole "+name+" "+w.pick("a", "0")+")")
	case w.recursive != "" && w.smaller[name] && w.oneIn(2):
		return w.under(name, "("+w.recursive+" "+name+")")
	case len(w.callable) > 0 && w.oneIn(3):
		return w.under(name, "("+w.pick(w.callable...)+" "+name+")")
	}
	other := w.boundVariable(func(other string) bool { return w.bound[other] <= w.bound[name] && !isContext(other) })
	switch w.IntN(6) {
	case 0:
		return w.under(name, "("+name+" "+other+")")
	case 1:
		return "(b ,@(list (term " + w.under(name, name) + ") 1))"
	case 2:
		return "(c " + name + strings.Repeat(" ...", w.bound[name]) + ")"
	}
	return w.under(name, name)
}

// extras returns a few premises. In a judgment form a side condition is a term, and elsewhere host code.
func (w *modelWriter) extras(unquote string) string {
	text := ""
	for w.oneIn(3) {
		template := w.template(1)
		if w.oneIn(3) {
			text += " (side-condition " + unquote + "(" + w.pick("pair?", "symbol?", "list?") + " (term " + template + ")))"
			continue
		}
		smaller := maps.Clone(w.smaller)
		text += " (where " + w.pattern(w.IntN(2), 0, false) + " " + template + ")"
		w.smaller = smaller
	}
	return text
}

func (w *modelWriter) clauses(name string) string {
	w.recursive = name
	defer func() { w.recursive, w.callable = "", append(w.callable, name) }()
	return w.several(3, func() string {
		w.beginRule()
		left, extras := w.pattern(2, 0, false), w.extras("")
		return "\n  [(" + name + " " + left + ") " + w.template(2) + extras + "]"
	})
}

// metafunctions defines f in L, and g, which extends it to M.
func (w *modelWriter) metafunctions() string {
	return "(define-metafunction L" + w.pick("", "", " f : any -> any", " f : e -> any", " f : any -> e or (any ...)") + w.clauses("f") +
		w.pick("", " [(f any) any]", " [(f _) 1]") + ")\n(define-metafunction/extension f M" + w.clauses("g") + ")\n"
}

func (w *modelWriter) inference(name string) string {
	w.beginRule()
	input, premises := w.pattern(2, 0, false), ""
	smaller := maps.Clone(w.smaller)
	for range w.IntN(3) {
		part := w.boundVariable(func(name string) bool { return smaller[name] && w.bound[name] <= 1 })
		if part != "" {
			premises += " (" + name + " " + part + " " + w.pattern(w.IntN(3)/2, w.bound[part], false) + ")" + strings.Repeat(" ...", w.bound[part])
		}
	}
	premises += w.extras(",")
	return "\n  [(" + name + " " + input + " " + w.template(2) + ")" + premises + "]"
}

// judgments defines j in L, and k, which extends it to M.
func (w *modelWriter) judgments() string {
	return "(define-judgment-form L #:mode (j I O) [(j " + w.pick("v v", "x x", "n a", "any 0") + ")]" + w.several(3, func() string { return w.inference("j") }) +
		")\n(define-extended-judgment-form M j #:mode (k I O)" + w.inference("k") + ")\n"
}

func (w *modelWriter) reduction() string {
	w.beginRule()
	left, extras := w.pattern(2, 0, false), w.extras("")
	if input := w.boundVariable(func(name string) bool { return w.bound[name] == 0 && !isContext(name) }); input != "" && w.oneIn(4) {
		extras += " (judgment-holds (j " + input + " " + w.pattern(0, 0, false) + "))"
	}
	if w.oneIn(6) {
		extras += " (fresh p)"
	}
	right := w.template(2)
	if w.oneIn(3) {
		left, right = "(in-hole E "+left+")", "(in-hole E "+right+")"
	}
	return "\n  (--> " + left + " " + right + extras + ")"
}

// relations defines r in L, and s, which is made from it.
func (w *modelWriter) relations() string {
	derived := []string{"(context-closure r L E)", "(extend-reduction-relation r M" + w.reduction() + ")"}
	if !w.namesEllipsis { // Redex would find a context only in the very middle of such a sequence
		derived = append(derived, "(compatible-closure r L e)")
	}
	return "(define r (reduction-relation L" + w.several(3, w.reduction) + "))\n(define s " +
		w.pick(derived...) + ")\n"
}
