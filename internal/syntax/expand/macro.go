package expand

import (
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// List returns a list that a macro made.
func List(pos cps.Pos, items ...*Syntax) *Syntax {
	return &Syntax{Kind: reader.List, Generated: true, Pos: pos, Items: items}
}

// Constant returns syntax that evaluates to a value, whatever that is.
func Constant(pos cps.Pos, value datum.Value) *Syntax {
	return &Syntax{Kind: reader.Constant, Generated: true, Pos: pos, Value: value}
}

// transformer returns what the right side of a macro's definition stands for.
func (s *Scope) transformer(source *Syntax) Binding {
	evaluates := s.x.config.Runner != nil && (s.x.evaluatesTransformers || s.env.Library)
	form, head := s.expandHead(source)
	switch named := s.Resolve(form).(type) {
	case *Macro, *Special:
		s.noteUseOf(form, named)
		return named
	}
	var macro *Macro
	special, _ := head.(*Special)
	isLambda := special != nil && special.Name == "lambda"
	if special != nil && special.Transformer != nil {
		RequireList(form)
		macro = special.Transformer(s, form)
	}
	switch {
	case macro != nil:
	case s.x.config.BareTransformers:
		macro = s.procedural(form, true)
	case evaluates:
		macro = s.evaluatedMacro(form, isLambda)
	case isLambda:
		Fail(form.Pos, "a procedure as a transformer needs syntax-case, which R7RS lacks; import (rnrs syntax-case), or use --dialect chez")
	default:
		Fail(form.Pos, "%s is not a supported transformer; use syntax-rules or er-macro-transformer", Brief(firstOf(form)))
	}
	macro.scope, macro.Env, macro.Source = s, s.env, source
	return macro
}

func firstOf(form *Syntax) *Syntax {
	if len(form.Items) > 0 {
		return form.Items[0]
	}
	return form
}

func defineSyntax(b *Body, form *Syntax) {
	if len(form.Items) >= 3 && len(form.Items[1].Items) == 2 && b.scope.env.R6RS { // Chez Scheme's (define-syntax (name form) body ...)
		start := []*Syntax{Fixed(form.Pos, "lambda", Standard("lambda")), after(form.Items[1], 1)}
		b.DefineSyntax(form.Items[1].Items[0], b.scope.transformer(List(form.Pos, append(start, form.Items[2:]...)...)))
		return
	}
	// Scheme 48 lets a list of the names that a transformer inserts follow it.
	Require(form, len(form.Items) == 3 || len(form.Items) == 4 && b.scope.x.config.BareTransformers, "(define-syntax name transformer)")
	b.DefineSyntax(form.Items[1], b.scope.transformer(form.Items[2]))
}

func expandSyntaxError(_ *Scope, form *Syntax) core.Expr {
	const shape = `(syntax-error "message" form ...)`
	Require(form, len(form.Items) >= 2, shape)
	message, ok := form.Items[1].Value.(*datum.String)
	Require(form, ok, shape)
	words := []string{message.String()}
	for _, irritant := range form.Items[2:min(len(form.Items), 10)] {
		words = append(words, Brief(irritant))
	}
	Fail(form.Pos, "%s", strings.Join(words, " "))
	return nil
}
