package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Metafunction is a function on terms, whose first applicable clause gives the result.
type Metafunction struct {
	Name     *syntax.Form
	Language *pattern.Language

	engine         *Engine
	sources        []source
	domain, result *contract
	post           *contract // on the list of the arguments' list and the result
	clauses        []*Clause
	cache          term.Cache[*term.Term]
	epoch          Epoch
}

// An inheritance owns the scopes of a clause that an extension has taken over.
// Where that calls the metafunction that it was written for, it calls the extension.
type inheritance struct{ from, by *Metafunction }

func (*inheritance) OwnsScopes() {}

// definedName returns the name in a contract or a first clause.
func definedName(at *syntax.Form, body []*syntax.Form) *syntax.Form {
	switch {
	case len(body) > 0 && body[0].Name() != "":
		return body[0]
	case len(body) == 0 || len(body[0].Items) == 0 || body[0].Items[0].Head() == "":
		at.Reject("expected a contract or a clause such as [(NAME PATTERN ...) TERM]")
	}
	return body[0].Items[0].Items[0]
}

// NewMetafunction reads the contract and clauses of a metafunction. Those of
// base, if there is one, come after its own.
func NewMetafunction(at *syntax.Form, language *pattern.Language, base *Metafunction, body []*syntax.Form, env *Env) *Metafunction {
	f := &Metafunction{Name: definedName(at, body), Language: language, engine: env.Engine}
	if body[0].Name() != "" {
		body = f.readContract(body, env)
	}
	for _, clause := range body {
		f.readClause(clause, env)
	}
	if base != nil {
		for _, s := range base.sources {
			from := base
			if earlier, ok := s.owner.(*inheritance); ok {
				from = earlier.from
			}
			s.owner = &inheritance{from, f}
			f.sources = append(f.sources, s)
		}
	}
	return f
}

func isOneOf(names ...string) func(*syntax.Form) bool {
	return func(form *syntax.Form) bool { return slices.Contains(names, form.Name()) }
}

// readContract reads NAME : PATTERN ... -> PATTERN or ..., and returns what follows.
func (f *Metafunction) readContract(body []*syntax.Form, env *Env) []*syntax.Form {
	arrow := 1 + slices.IndexFunc(body[1:], isOneOf("->", "→")) // the name may be an arrow too
	if arrow < 2 || arrow+1 == len(body) || body[1].Name() != ":" {
		f.Name.Reject("expected a contract such as %s : PATTERN ... -> PATTERN", f.Name)
	}
	domain, rest := body[2:arrow], body[arrow+2:]
	f.domain, f.result = &contract{env: env, arguments: true}, &contract{env: env, forms: body[arrow+1 : arrow+2 : arrow+2]}
	if n := len(domain); n >= 2 && domain[n-2].Name() == "#:pre" {
		domain, f.domain.condition = domain[:n-2], domain[n-1]
	}
	f.domain.forms = []*syntax.Form{f.Name.List(domain...)}
	for ; len(rest) >= 2 && rest[0].Name() != ""; rest = rest[2:] {
		switch rest[0].Name() {
		case "or", "∨", "∪":
			f.result.forms = append(f.result.forms, rest[1])
		case "#:pre":
			f.domain.condition = rest[1]
		case "#:post":
			f.post = &contract{env: env, condition: rest[1]}
			for _, result := range f.result.forms {
				f.post.forms = append(f.post.forms, result.List(f.domain.forms[0], result))
			}
		default:
			rest[0].Reject("expected a clause of %s, found %s", f.Name, rest[0])
		}
	}
	return rest
}

// readClause reads [(NAME PATTERN ...) TERM PREMISE ... or TERM PREMISE ...].
func (f *Metafunction) readClause(clause *syntax.Form, env *Env) {
	if len(clause.Items) < 2 || clause.Items[0].Head() != f.Name.Name() {
		clause.Reject("expected a clause such as [(%s PATTERN ...) TERM]", f.Name)
	}
	left := clause.List(clause.Items[0].Items[1:]...)
	for rest := clause.Items; len(rest) > 0; {
		if len(rest) < 2 {
			rest[0].Reject("expected a term after or")
		}
		s := source{usage: &Usage{Pos: rest[0].Pos}, env: env, left: left, right: rest[1]}
		for rest = rest[2:]; len(rest) > 0 && rest[0].Name() != "or"; rest = rest[1:] {
			if rest[0].Head() == "clause-name" {
				s.usage.Name, _ = nameOf(rest[0].Operands("NAME")[0])
			} else {
				s.premises = append(s.premises, rest[0])
			}
		}
		f.sources = append(f.sources, s)
	}
}

// Check raises what is wrong with the metafunction's text.
func (f *Metafunction) Check() { f.Clauses() }

// Clauses returns the compiled clauses, in order.
func (f *Metafunction) Clauses() []*Clause {
	if f.engine.Renew(&f.epoch) {
		f.clauses, f.cache = nil, term.Cache[*term.Term]{}
	}
	if f.clauses != nil {
		return f.clauses
	}
	f.domain, f.result, f.post = f.domain.in(f.Language), f.result.in(f.Language), f.post.in(f.Language)
	clauses := make([]*Clause, len(f.sources))
	for i, s := range f.sources {
		c := s.begin(f.Language, pattern.Options{Arguments: true})
		c.addPremises(s.premises)
		c.Right = c.template(s.right)
		clauses[i] = c.Clause
	}
	f.clauses = clauses
	return clauses
}

// Accepts reports whether the contract allows this list of arguments.
func (f *Metafunction) Accepts(args *term.Term) bool {
	f.Check()
	return f.domain.allows(args)
}

// Apply returns the result for a list of arguments.
func (f *Metafunction) Apply(args *term.Term) *term.Term {
	if result, ok := f.cache.Get(args); ok && !f.engine.Uncached && f.epoch == f.engine.epoch {
		return result
	}
	f.engine.enter(f.Name, args)
	if !f.Accepts(args) {
		f.Name.Reject("%s: %s is not in my domain: %s", f.Name, callOf(f.Name, args).Brief(), f.domain.explain(args))
	}
	result := f.firstResult(args)
	if !f.result.allows(result) {
		f.Name.Reject("%s: codomain test failed for %s, call was %s: %s", f.Name, result.Brief(), callOf(f.Name, args).Brief(), f.result.explain(result))
	}
	if f.post != nil && !f.post.allows(term.List(args, result)) {
		f.Name.Reject("%s: codomain test failed for %s, call was %s: the condition %s is false", f.Name, result.Brief(), callOf(f.Name, args).Brief(), f.post.condition)
	}
	f.engine.leave()
	f.cache.Put(args, result)
	return result
}

func (f *Metafunction) firstResult(args *term.Term) *term.Term {
	var result *term.Term
	for _, clause := range f.Clauses() {
		if !clause.Left.Root.Fits(args) {
			continue
		}
		r := run{clause: clause, subject: args}
		r.each(args, func() {
			next := clause.Right.Build(&r.frame)
			if result != nil && !f.Language.Equivalent(result, next) {
				clause.Left.Root.Form.Reject("%s: %s matched this clause in several ways, and returned different results: %s and %s",
					f.Name, callOf(f.Name, args).Brief(), result.Brief(), next.Brief())
			}
			result = next
		})
		if result != nil {
			f.engine.applied(f, clause.Usage)
			return result
		}
	}
	f.Name.Reject("%s: no clauses matched for %s", f.Name, callOf(f.Name, args).Brief())
	return nil
}
