package rules

import (
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
)

// A Clause is a compiled rule of any kind: match Left, satisfy the premises in
// order, build Right. For a metafunction or a judgment form, Left matches the
// list of inputs; for a judgment form, Right builds the list of outputs.
type Clause struct {
	*Usage
	Env      *Env
	Left     *pattern.Pattern
	Premises []*Premise
	Right    *Template
	// Scope holds all its variables.
	Scope *syntax.Scope

	computedName *Template
}

// A PremiseKind says what a Premise asks.
type PremiseKind uint8

// The kinds of premise.
const (
	Where PremiseKind = iota // the term of Template matches Pattern
	Guard                    // it is not #f
	Judge                    // Judgment, given it as inputs, has outputs that match Pattern
	Fresh                    // Pattern binds new names; Template, if set, says how many
)

// A Premise is a condition of a clause.
type Premise struct {
	Kind     PremiseKind
	Form     *syntax.Form
	Template *Template
	Pattern  *pattern.Pattern
	Judgment *Judgment
	// Repeats says that an ellipsis follows. Template and Pattern then stand for
	// lists, with an element for each round.
	Repeats bool

	mustMatch bool
	stems     *Template // what fresh names should look like, if not like Form
}

// A source is the text of a clause. An extension compiles it anew, so that its
// patterns are read in the extended language.
type source struct {
	usage    *Usage
	env      *Env
	left     *syntax.Form
	premises []*syntax.Form
	right    *syntax.Form
	// owner, if set, is given to the scopes of the clause.
	owner syntax.Owner
}

// A clauseCompiler threads the scope through the parts of one clause.
type clauseCompiler struct {
	*Clause
	language *pattern.Language
	// self is the judgment form being defined, which also answers for those it extends.
	self *Judgment
	// termsArePremises says that any term may be a premise, as in define-relation.
	termsArePremises bool
	// cutShort, once set, stands for all the rest of the clause.
	cutShort *Template
}

func (s source) begin(language *pattern.Language, options pattern.Options) *clauseCompiler {
	c := &clauseCompiler{Clause: &Clause{Usage: s.usage, Env: s.env, Scope: s.env.Scope}, language: language}
	if s.owner != nil {
		c.Scope = c.Scope.OwnedBy(s.owner)
	}
	c.Left = c.pattern(s.left, options)
	return c
}

func (c *clauseCompiler) pattern(form *syntax.Form, options pattern.Options) *pattern.Pattern {
	options.Scope, options.Shared = c.Scope, c.Scope.Size()-c.Env.Scope.Size()
	p := c.language.Compile(form, options)
	c.Scope = p.Scope
	return p
}

func (c *clauseCompiler) template(form *syntax.Form) *Template {
	if c.cutShort != nil {
		return c.cutShort
	}
	return c.Env.Compile(form, c.Scope, c.language)
}

func (c *clauseCompiler) addPremises(forms []*syntax.Form) {
	for i := 0; i < len(forms) && c.cutShort == nil; i++ {
		form := forms[i]
		var ellipsis *syntax.Form
		if i+1 < len(forms) && forms[i+1].IsEllipsis() {
			i++
			ellipsis = forms[i]
		}
		c.addPremise(form, ellipsis)
	}
}

// repeated returns (form ...), or form if the ellipsis is nil.
func repeated(form, ellipsis *syntax.Form) *syntax.Form {
	if ellipsis == nil {
		return form
	}
	return form.List(form, ellipsis)
}

func (c *clauseCompiler) addPremise(form, ellipsis *syntax.Form) {
	p := &Premise{Form: form, Repeats: ellipsis != nil}
	switch form.Head() {
	case "where", "where/hidden", "where/error":
		operands := form.Operands("PATTERN", "TERM")
		p.Kind, p.mustMatch = Where, form.Head() == "where/error"
		p.Template = c.template(repeated(operands[1], ellipsis))
		p.Pattern = c.pattern(repeated(operands[0], ellipsis), pattern.Options{})
	case "side-condition", "side-condition/hidden":
		for _, condition := range form.Items[1:] {
			c.addGuard(condition, ellipsis)
		}
		return
	case "judgment-holds":
		if c.awaits(form.Operands("JUDGMENT")[0]) {
			return
		}
		c.judge(p, form.Items[1], ellipsis)
	case "fresh":
		for _, names := range form.Items[1:] {
			c.addFresh(names)
		}
		return
	case "computed-name":
		c.computedName = c.template(form.Operands("EXPRESSION")[0])
		return
	default:
		if c.awaits(form) {
			return
		}
		if _, isJudgment := c.definitionAt(form).(*Judgment); !isJudgment && c.termsArePremises {
			c.addGuard(form, ellipsis)
			return
		}
		c.judge(p, form, ellipsis)
	}
	c.Premises = append(c.Premises, p)
}

func (c *clauseCompiler) addGuard(form, ellipsis *syntax.Form) {
	c.Premises = append(c.Premises,
		&Premise{Kind: Guard, Form: form, Repeats: ellipsis != nil, Template: c.template(repeated(form, ellipsis))})
}

// addFresh takes NAME or (NAME STEM), or for as many names as a template has
// items, ((NAME ...) (TERM ...)) or ((NAME ...) (TERM ...) STEMS).
func (c *clauseCompiler) addFresh(form *syntax.Form) {
	p := &Premise{Kind: Fresh, Form: form}
	var stems []*syntax.Form
	var ellipsis *syntax.Form
	switch items := form.Items; {
	case form.Name() != "":
	case len(items) == 2 && form.Head() != "":
		p.Form, stems = items[0], items[1:]
	case (len(items) == 2 || len(items) == 3) && len(items[0].Items) == 2 && items[0].Items[1].IsEllipsis():
		p.Form, ellipsis, stems = items[0].Items[0], items[0].Items[1], items[2:]
		p.Repeats, p.Template = true, c.template(items[1])
	default:
		form.Reject("fresh: expected a name, or ((NAME ...) (TERM ...))")
	}
	if len(stems) > 0 {
		p.stems = c.template(stems[0])
	}
	binder := form.List(form.Symbol("name"), p.Form, form.Symbol("_"))
	// As in Redex, a fresh name hides a variable of the rule, and a later pattern hides it in turn.
	p.Pattern = c.language.Compile(repeated(binder, ellipsis), pattern.Options{Scope: c.Scope})
	c.Scope = p.Pattern.Scope
	for _, v := range p.Pattern.Vars {
		v.Yields = true
		c.Scope = c.Scope.With(v)
	}
	c.Premises = append(c.Premises, p)
}

func (c *clauseCompiler) definitionAt(form *syntax.Form) Definition {
	if form.Head() == "" {
		return nil
	}
	return c.Env.Lookup(form.Items[0])
}

func (c *clauseCompiler) judge(p *Premise, form, ellipsis *syntax.Form) {
	j, ok := c.definitionAt(form).(*Judgment)
	if !ok {
		form.Reject("expected a judgment, a where or a side-condition, found %s", form)
	}
	for base := c.self; base != nil; base = base.base {
		if base == j {
			j = c.self
		}
	}
	inputs, outputs := j.Partition(form)
	p.Kind, p.Judgment = Judge, j
	p.Template = c.Env.compileArguments(form, inputs.Items, c.Scope, c.language, ellipsis)
	p.Pattern = c.pattern(repeated(outputs, ellipsis), pattern.Options{Arguments: true})
}
