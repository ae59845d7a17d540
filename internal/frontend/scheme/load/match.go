package load

import (
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/match"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

func (l *loader) expandMatch(s *expand.Scope, form *reader.Syntax) core.Expr {
	return s.Expand(l.matchLanguage().Rewrite(s, form))
}

func (l *loader) expandMatchLetrec(s *expand.Scope, form *reader.Syntax) core.Expr {
	return s.Expand(l.matchLanguage().RewriteLetrec(s, form))
}

func (l *loader) matchLanguage() match.Language {
	return match.Language{
		Expander: l.expander,
		Name:     func(name string) expand.Binding { return l.inCollection("match", name) },
		Record:   l.recordPattern,
	}
}

func (l *loader) recordPattern(s *expand.Scope, name *reader.Syntax) (match.Record, bool) {
	r := l.recordTypes[s.Resolve(name)]
	if r == nil {
		return match.Record{}, false
	}
	operator := func(code operation) expand.Binding {
		return &expand.Special{Name: "match", Expand: func(s *expand.Scope, form *reader.Syntax) core.Expr {
			return code(s, s.Site(form), "match", s.ExpandEach(form.Items[1:]))
		}}
	}
	return match.Record{
		Test: operator(r.isInstance), FieldNames: r.fieldNames,
		Field: func(index int) expand.Binding { return operator(r.fieldOperation("%record-ref", index)) },
	}, true
}
