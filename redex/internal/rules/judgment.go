package rules

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// A Judgment is a judgment form or a define-relation: inference rules that
// compute every list of outputs for a list of inputs.
type Judgment struct {
	Name     *syntax.Form
	Language *pattern.Language
	// IsInput has the mode of each position. It is nil for a define-relation,
	// which has any number of positions, all inputs.
	IsInput []bool

	engine        *Engine
	base          *Judgment
	sources       []source
	inputs, whole *contract
	rules         []*Clause
	cache         term.Cache[[]*Derivation]
	epoch         Epoch
}

// A Derivation proves that a judgment form relates inputs to outputs.
type Derivation struct {
	Judgment        *Judgment
	Rule            *Usage
	Inputs, Outputs *term.Term
	// Premises is filled in only by Query.Derivations.
	Premises []*Derivation
}

// Conclusion returns what is proved, as the model would write it.
func (d *Derivation) Conclusion() *term.Term { return d.Judgment.Instance(d.Inputs, d.Outputs) }

// judgmentName returns the name that the body of a define-judgment-form defines.
func judgmentName(at *syntax.Form, body []*syntax.Form) *syntax.Form {
	i := slices.IndexFunc(body, isOneOf("#:mode"))
	if i < 0 || i+1 == len(body) || body[i+1].Head() == "" {
		at.Reject("a judgment form needs #:mode (NAME I-OR-O ...)")
	}
	return body[i+1].Items[0]
}

// NewJudgment reads the options and rules of a judgment form, which come after
// those of base if there is one.
func NewJudgment(at *syntax.Form, language *pattern.Language, base *Judgment, body []*syntax.Form, env *Env) *Judgment {
	j := &Judgment{Name: judgmentName(at, body), Language: language, engine: env.Engine, base: base, IsInput: []bool{}}
	var signature, invariant *syntax.Form
	for ; len(body) >= 2 && body[0].IsKeyword(); body = body[2:] {
		switch body[0].Name() {
		case "#:mode":
			for _, mode := range body[1].Items[1:] {
				if mode.Name() != "I" && mode.Name() != "O" {
					mode.Reject("expected the mode I or O, found %s", mode)
				}
				j.IsInput = append(j.IsInput, mode.Name() == "I")
			}
		case "#:contract":
			signature = body[1]
		case "#:inv":
			invariant = body[1]
		default:
			body[0].Reject("expected #:mode, #:contract or #:inv, found %s", body[0])
		}
	}
	if signature != nil {
		inputs, _ := j.Partition(signature)
		j.inputs = &contract{env: env, forms: []*syntax.Form{inputs}, arguments: true}
		j.whole = &contract{env: env, forms: []*syntax.Form{signature.List(signature.Items[1:]...)}, condition: invariant, arguments: true}
	}
	if base != nil {
		if !slices.Equal(base.IsInput, j.IsInput) {
			at.Reject("%s must have the same mode as %s", j.Name, base.Name)
		}
		j.sources = slices.Clone(base.sources)
	}
	j.readRules(body, env)
	return j
}

// DropOverridden removes each rule of the base that has the name of a new rule.
func (j *Judgment) DropOverridden() {
	own := j.sources[len(j.base.sources):]
	kept := slices.DeleteFunc(slices.Clone(j.base.sources), func(old source) bool {
		return old.usage.Name != "" && slices.ContainsFunc(own, func(s source) bool { return s.usage.Name == old.usage.Name })
	})
	j.sources = append(kept, own...)
}

// NewPredicate reads the contract and rules of a define-relation.
func NewPredicate(at *syntax.Form, language *pattern.Language, body []*syntax.Form, env *Env) *Judgment {
	j := &Judgment{Name: definedName(at, body), Language: language, engine: env.Engine}
	if body[0].Name() != "" {
		if len(body) < 3 || !isOneOf("⊂", "⊆")(body[1]) {
			j.Name.Reject("expected a contract such as %s ⊆ PATTERN × PATTERN", j.Name)
		}
		domain := j.Name.List(body[2])
		for body = body[3:]; len(body) >= 2 && isOneOf("x", "×")(body[0]); body = body[2:] {
			domain.Items = append(domain.Items, body[1])
		}
		j.inputs = &contract{env: env, forms: []*syntax.Form{domain}, arguments: true}
	}
	j.readRules(body, env)
	return j
}

func isBar(form *syntax.Form) bool {
	return len(form.Name()) > 1 && strings.Trim(form.Name(), "-") == ""
}

// readInference reads [PREMISE ... ---- NAME CONCLUSION] and [CONCLUSION PREMISE ... NAME].
// In the second, a last symbol is a name only if symbolsName.
func readInference(rule, judgment *syntax.Form, symbolsName bool) (usage *Usage, concluded *syntax.Form, premises []*syntax.Form) {
	var conclusion []*syntax.Form
	usage = &Usage{Pos: rule.Pos}
	if bar := slices.IndexFunc(rule.Items, isBar); bar >= 0 {
		conclusion, premises = rule.Items[bar+1:], rule.Items[:bar]
		if len(conclusion) == 2 {
			usage.Name, _ = nameOf(conclusion[0])
			conclusion = conclusion[1:]
		}
	} else if len(rule.Items) > 0 {
		conclusion, premises = rule.Items[:1], rule.Items[1:]
		if last := rule.Items[len(rule.Items)-1]; len(premises) > 0 && (symbolsName || last.Name() == "") {
			if name, ok := nameOf(last); ok {
				usage.Name, premises = name, premises[:len(premises)-1]
			}
		}
	}
	if len(conclusion) != 1 || conclusion[0].Head() != judgment.Name() {
		rule.Reject("expected a rule that concludes (%s ...)", judgment)
	}
	return usage, conclusion[0], premises
}

func (j *Judgment) readRules(rules []*syntax.Form, env *Env) {
	for _, rule := range rules {
		usage, conclusion, premises := readInference(rule, j.Name, j.IsInput != nil)
		if j.IsInput == nil {
			premises = extrasFirst(premises)
		}
		inputs, outputs := j.Partition(conclusion)
		j.sources = append(j.sources, source{usage: usage, env: env, left: inputs, premises: premises, right: outputs})
	}
	if j.sources == nil {
		j.Name.Reject("%s has no rule", j.Name)
	}
}

// extrasFirst orders the premises of a define-relation as Redex runs them: each
// where and side-condition before any other, so that those see what a where binds.
func extrasFirst(premises []*syntax.Form) []*syntax.Form {
	var extras, others []*syntax.Form
	last := &others
	for _, premise := range premises {
		switch premise.Head() {
		case "where", "where/hidden", "where/error", "side-condition", "side-condition/hidden":
			last = &extras
		default:
			if !premise.IsEllipsis() {
				last = &others
			}
		}
		*last = append(*last, premise)
	}
	return append(extras, others...)
}

// Partition returns the lists of the inputs and the outputs in (NAME ARGUMENT ...).
func (j *Judgment) Partition(form *syntax.Form) (inputs, outputs *syntax.Form) {
	inputs, outputs = form.List(), form.List()
	if len(form.Items) == 0 || j.IsInput != nil && len(form.Items)-1 != len(j.IsInput) {
		form.Reject("%s has %d positions, which %s does not fill", j.Name, len(j.IsInput), form)
	}
	for i, argument := range form.Items[1:] {
		if j.IsInput != nil && argument.IsEllipsis() {
			argument.Reject("an ellipsis cannot repeat a position of %s", j.Name)
		}
		if j.IsInput == nil || j.IsInput[i] {
			inputs.Items = append(inputs.Items, argument)
		} else {
			outputs.Items = append(outputs.Items, argument)
		}
	}
	return inputs, outputs
}

// Takes reports whether the judgment form can have so many inputs.
func (j *Judgment) Takes(inputs int) bool {
	for _, isInput := range j.IsInput {
		if isInput {
			inputs--
		}
	}
	return j.IsInput == nil || inputs == 0
}

// Instance returns (NAME ARGUMENT ...) for lists of inputs and outputs.
func (j *Judgment) Instance(inputs, outputs *term.Term) *term.Term {
	if j.IsInput == nil {
		return callOf(j.Name, inputs)
	}
	items, in, out := []*term.Term{j.Name.Atom}, inputs.Items(), outputs.Items()
	for _, isInput := range j.IsInput {
		if isInput {
			items, in = append(items, in[0]), in[1:]
		} else {
			items, out = append(items, out[0]), out[1:]
		}
	}
	return term.List(items...)
}

// InputsOf returns the list of the inputs in an Instance, or nil if it has the wrong length.
func (j *Judgment) InputsOf(instance *term.Term) *term.Term {
	if len(instance.Items()) == 0 || j.IsInput != nil && len(instance.Items())-1 != len(j.IsInput) {
		return nil
	}
	var inputs []*term.Term
	for i, argument := range instance.Items()[1:] {
		if j.IsInput == nil || j.IsInput[i] {
			inputs = append(inputs, argument)
		}
	}
	return term.List(inputs...)
}

// Check raises what is wrong with the judgment form's text.
func (j *Judgment) Check() { j.Rules() }

// Rules returns the compiled rules.
func (j *Judgment) Rules() []*Clause {
	if j.engine.Renew(&j.epoch) {
		j.rules, j.cache = nil, term.Cache[[]*Derivation]{}
	}
	if j.rules != nil {
		return j.rules
	}
	j.inputs, j.whole = j.inputs.in(j.Language), j.whole.in(j.Language)
	rules := make([]*Clause, len(j.sources))
	for i, s := range j.sources {
		c := s.begin(j.Language, pattern.Options{Arguments: true})
		c.self, c.termsArePremises = j, j.IsInput == nil
		c.addPremises(s.premises)
		if c.Right = c.cutShort; c.Right == nil {
			c.Right = s.env.compileArguments(s.right, s.right.Items, c.Scope, j.Language, nil)
		}
		c.checkModes()
		rules[i] = c.Clause
	}
	j.rules = rules
	return rules
}

// checkModes rejects a variable that is needed before anything has bound it.
// Left alone it would be taken for a symbol, and the rule would silently fail.
func (c *clauseCompiler) checkModes() {
	check := func(t *Template) {
		if t.Kind != Const {
			return
		}
		if name := c.unboundVariable(t.Form); name != nil {
			name.Reject("%s is needed here before an input or an earlier premise has bound it", name)
		}
	}
	for _, p := range c.Premises {
		if p.Kind == Judge {
			p.Template.Walk(check)
		}
	}
	c.Right.Walk(check)
}

func (c *clauseCompiler) unboundVariable(form *syntax.Form) *syntax.Form {
	if c.language.IsVariableName(form.Name()) && c.Env.Lookup(form) == nil {
		return form
	}
	for _, item := range form.Items {
		if name := c.unboundVariable(item); name != nil {
			return name
		}
	}
	return nil
}

// Accepts reports whether the contract allows this list of inputs.
func (j *Judgment) Accepts(inputs *term.Term) bool {
	j.Check()
	return j.inputs.allows(inputs)
}

// Outputs returns one derivation for each list of outputs that the inputs have.
func (j *Judgment) Outputs(inputs *term.Term) []*Derivation { return j.derive(inputs, false) }

// derive returns, if proves is set, every derivation in full.
func (j *Judgment) derive(inputs *term.Term, proves bool) []*Derivation {
	if found, ok := j.cache.Get(inputs); ok && !proves && !j.engine.Uncached && j.epoch == j.engine.epoch {
		return found
	}
	j.engine.enter(j.Name, inputs)
	if !j.Accepts(inputs) {
		complaint := "judgment input values do not match its contract"
		if j.IsInput == nil {
			complaint = "relation values do not match the contract"
		}
		j.Name.Reject("%s: %s: %s", j.Name, complaint, j.inputs.explain(inputs))
	}
	if trace := j.engine.Trace; trace.isFirstAsked(j) {
		trace.Inferences = append(trace.Inferences, j.rules...)
	}
	var found []*Derivation
	var seen term.Set
	for _, rule := range j.rules {
		if !rule.Left.Root.Fits(inputs) {
			continue
		}
		r := run{clause: rule, subject: inputs, proves: proves}
		r.each(inputs, func() {
			d := &Derivation{j, rule.Usage, inputs, rule.Right.Build(&r.frame), slices.Clone(r.proofs)}
			j.engine.applied(j, rule.Usage)
			if _, isNew := seen.Add(j.Language.Canonical(d.Outputs)); isNew || proves && !slices.ContainsFunc(found, d.same) {
				j.checkOutputs(d)
				found = append(found, d)
			}
		})
	}
	j.engine.leave()
	if !proves {
		j.cache.Put(inputs, found)
	}
	return found
}

func (d *Derivation) same(other *Derivation) bool {
	return d.Rule.Name == other.Rule.Name && term.Equal(d.Inputs, other.Inputs) && term.Equal(d.Outputs, other.Outputs) &&
		slices.EqualFunc(d.Premises, other.Premises, (*Derivation).same)
}

func (j *Judgment) checkOutputs(d *Derivation) {
	if j.whole == nil {
		return
	}
	if all := term.List(d.Conclusion().Items()[1:]...); !j.whole.allows(all) {
		j.Name.Reject("%s: judgment values do not match its contract (or invariant), by the rule %s: %s", j.Name, d.Rule.Label(), j.whole.explain(all))
	}
}
