package generate

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/rules"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// The bounds on one search for a derivation.
const (
	maxBacktracks = 60
	maxGoals      = 5000
	extraDepth    = 12 // how far past the depth bound a derivation may go to finish
	guessTries    = 4  // for a rule that had to guess
)

// A search looks for one random derivation, depth first. Each step takes a
// continuation, and backtracks if that fails.
type search struct {
	store
	language *pattern.Language
	bound    int
	// byPremises says to prefer rules with many premises near the root and few
	// near the bound; otherwise every order of the rules is as likely.
	byPremises bool
	// shuffles says to solve a rule's premises in any order.
	shuffles          bool
	goals, backtracks int
	// favoured, unless nil, says which rules this search tries first. As in swarm
	// testing, rules that are rare together are common in a search that favours few.
	favoured map[*rules.Clause]bool
	// failure is the last error that evaluating the model raised.
	failure error
}

func (g *Generator) newSearch(language *pattern.Language, bound int) *search {
	s := &search{store: store{Generator: g}, language: language, bound: bound, byPremises: g.oneIn(2), shuffles: g.oneIn(2)}
	if g.oneIn(2) {
		s.favoured = map[*rules.Clause]bool{}
	}
	return s
}

func (s *search) exhausted() bool {
	return s.backtracks > maxBacktracks || s.goals > maxGoals || s.parses > maxParses
}

// clauseFacts is what the search needs to know of a rule.
type clauseFacts struct {
	// cost counts the judgments and calls in it.
	cost int
	// flat says that it has no ellipsis, so that all its equations can be
	// stated at once, before any premise is solved.
	flat bool
	// computes says that it runs host code, which needs its inputs solved first.
	computes bool
}

func (g *Generator) factsOf(c *rules.Clause) clauseFacts {
	facts, ok := g.clauses[c]
	if ok {
		return facts
	}
	facts.flat = true
	inTemplate := func(t *rules.Template) {
		if t.Kind == rules.Call || t.Kind == rules.Holds {
			facts.cost++
		}
		facts.computes = facts.computes || t.Kind == rules.Escape || t.Kind >= rules.Plug
		facts.flat = facts.flat && !slices.ContainsFunc(t.Items, func(e rules.Element) bool { return len(e.Ellipses) > 0 })
	}
	c.Right.Walk(inTemplate)
	for _, p := range c.Premises {
		if p.Kind == rules.Judge {
			facts.cost++
		}
		if p.Template != nil {
			p.Template.Walk(inTemplate)
		}
		if p.Pattern != nil {
			p.Pattern.Root.Walk(func(n *pattern.Node) {
				_, repeats := n.Fixed()
				facts.flat = facts.flat && repeats == 0
			})
		}
	}
	g.clauses[c] = facts
	return facts
}

// order returns the indices of the rules in the order in which to try them.
func (s *search) order(clauses []*rules.Clause, depth int) []int {
	order := s.random.Perm(len(clauses))
	if depth < s.bound && s.favoured != nil {
		return s.favouredFirst(clauses, order)
	}
	if depth < s.bound && !s.byPremises {
		return order
	}
	costs := make([]int, len(clauses))
	for i, c := range clauses {
		costs[i] = s.factsOf(c).cost
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	if depth >= s.bound {
		return order
	}
	// Each next rule is drawn from those left by a binomial distribution, whose
	// mode moves from the costliest at the root to the cheapest at the bound.
	toCostly := 1 - (float64(depth)+0.5)/float64(s.bound+1)
	for i := range order {
		at := i
		for range len(order) - i - 1 {
			if s.random.Float64() < toCostly {
				at++
			}
		}
		chosen := order[at]
		copy(order[i+1:at+1], order[i:at])
		order[i] = chosen
	}
	return order
}

func (s *search) favouredFirst(clauses []*rules.Clause, order []int) []int {
	first := 0
	for i, index := range order {
		if _, isDecided := s.favoured[clauses[index]]; !isDecided {
			s.favoured[clauses[index]] = s.oneIn(3)
		}
		if s.favoured[clauses[index]] {
			order[first], order[i] = order[i], order[first]
			first++
		}
	}
	return order
}

// derive finds a rule that takes in to out. If the rules are ordered, as a
// metafunction's are, no earlier one may apply.
func (s *search) derive(clauses []*rules.Clause, ordered bool, in, out *node, depth int, then func() bool) bool {
	s.engine.Tick()
	if s.goals++; depth <= s.bound+extraDepth {
		for _, index := range s.order(clauses, depth) {
			var earlier []*rules.Clause
			if ordered {
				earlier = clauses[:index]
			}
			if s.tryRule(clauses[index], earlier, in, out, depth, then) {
				return true
			}
			if s.exhausted() {
				break
			}
		}
	}
	s.backtracks++
	return false
}

func (s *search) tryRule(c *rules.Clause, earlier []*rules.Clause, in, out *node, depth int, then func() bool) bool {
	if s.test(c.Left.Root, in, nil) == no {
		return false
	}
	for range guessTries {
		before := s.mark()
		for _, e := range earlier {
			// A clause with premises may fail after matching: the final check decides.
			if len(e.Premises) == 0 {
				s.open = &constraint{kind: avoids, x: in, pattern: e.Left, rest: s.open}
			}
		}
		use := ruleUse{s, s.instantiate(c.Scope, &c.Env.Env, c.Left.Language), depth + 1}
		if use.apply(c, in, out, then) {
			return true
		}
		s.undo(before)
		if !use.instance.guessed || s.exhausted() {
			break
		}
	}
	return false
}

// A task solves one thing, and then what follows.
type task func(then func() bool) bool

func inOrder(tasks []task, then func() bool) bool {
	if len(tasks) == 0 {
		return then()
	}
	return tasks[0](func() bool { return inOrder(tasks[1:], then) })
}

// A ruleUse solves the premises of one instance of a rule.
type ruleUse struct {
	search   *search
	instance *instance
	depth    int // of its premises
}

func (u ruleUse) apply(c *rules.Clause, in, out *node, then func() bool) bool {
	s, i, facts := u.search, u.instance, u.search.factsOf(c)
	if !i.matchPattern(c.Left, in) {
		return false
	}
	right := i.build(c.Right, nil)
	if right == nil || !s.unify(right, out) {
		return false
	}
	last := u.takeCalls()
	tasks := make([]task, 0, len(c.Premises)+len(last))
	for _, p := range c.Premises {
		if !facts.flat {
			tasks = append(tasks, func(then func() bool) bool {
				steps, ok := u.state(p, false)
				return ok && s.consistent() && inOrder(steps, then)
			})
			continue
		}
		steps, ok := u.state(p, true)
		if !ok {
			return false
		}
		tasks = append(tasks, steps...)
	}
	if s.shuffles && facts.flat && !facts.computes {
		s.random.Shuffle(len(tasks), func(a, b int) { tasks[a], tasks[b] = tasks[b], tasks[a] })
	}
	return s.consistent() && inOrder(append(tasks, last...), then)
}

// state adds a premise's equations, and returns what is left to solve.
func (u ruleUse) state(p *rules.Premise, flat bool) ([]task, bool) {
	s, i := u.search, u.instance
	if p.Kind == rules.Fresh {
		return nil, false
	}
	if p.Kind == rules.Guard && p.Template.Kind == rules.Escape {
		// A condition should judge the derivation, not fix its variables early.
		s.open = &constraint{kind: checked, rest: s.open, check: func() bool {
			value := u.runEscape(p.Template)
			return value != nil && !value.IsFalse()
		}}
		return nil, true
	}
	value := i.build(p.Template, nil)
	if value == nil {
		return nil, false
	}
	tasks := u.takeCalls()
	rounds := []*node{value}
	if p.Repeats && p.Kind != rules.Where {
		rounds = s.itemsOf(value.resolve())
	}
	switch p.Kind {
	case rules.Guard:
		for _, round := range rounds {
			s.open = &constraint{kind: differs, x: round, y: s.constant(term.Bool(false)), rest: s.open}
		}
		return tasks, true
	case rules.Where:
		if flat {
			return tasks, i.matchPattern(p.Pattern, value)
		}
		return append(tasks, func(then func() bool) bool { return u.matchGuessing(p.Pattern, value, then) }), true
	default:
	}
	outputs := s.variables(len(rounds))
	for n, round := range rounds {
		tasks = append(tasks, func(then func() bool) bool { return s.judge(p.Judgment, round, outputs[n], u.depth, then) })
	}
	if p.Repeats {
		return tasks, i.matchPattern(p.Pattern, s.list(outputs))
	}
	return tasks, i.matchPattern(p.Pattern, outputs[0])
}

func (u ruleUse) matchGuessing(p *pattern.Pattern, x *node, then func() bool) bool {
	for try := 0; try < guessTries && !u.search.exhausted(); try++ {
		before := u.search.mark()
		if u.instance.matchPattern(p, x) && u.search.consistent() && then() {
			return true
		}
		u.search.undo(before)
		if !u.instance.guessed {
			break
		}
	}
	return false
}

// takeCalls returns a task for each call in the templates built since last time.
func (u ruleUse) takeCalls() []task {
	var tasks []task
	for _, c := range u.instance.calls {
		tasks = append(tasks, func(then func() bool) bool { return u.solveCall(c, then) })
	}
	u.instance.calls = nil
	return tasks
}

func (u ruleUse) solveCall(c call, then func() bool) bool {
	s, t := u.search, c.template
	switch t.Kind {
	case rules.Call:
		return s.call(t.Metafunction, c.in, c.out, u.depth, then)
	case rules.Holds:
		if c.in.firstVariable() != nil {
			before := s.mark()
			if s.equate(c.out, term.Bool(true)) && s.judge(t.Judgment, c.in, s.list(nil), u.depth, then) {
				return true
			}
			s.undo(before)
		}
	case rules.Escape:
		return s.equate(c.out, u.runEscape(t)) && then()
	default:
	}
	return s.fill(c.in) && s.equate(c.out, s.evaluate(func() *term.Term { return t.Apply(c.in.term()) })) && then()
}

// runEscape gives values to the variables that host code mentions, and runs it.
func (u ruleUse) runEscape(t *rules.Template) *term.Term {
	s, i := u.search, u.instance
	frame := i.env.NewFrame(t.Scope)
	for _, name := range t.Form.Mentions {
		if v, ok := t.Scope.Lookup(name); ok {
			if !s.fill(i.slot(v.Slot)) {
				return nil
			}
			frame.Values[v.Slot] = i.slot(v.Slot).term()
		}
	}
	for slot, value := range frame.Values {
		if value == nil {
			frame.Values[slot] = term.List()
		}
	}
	return s.evaluate(func() *term.Term { return t.Build(&frame) })
}

// evaluate runs a part of the model on guessed terms, which it may well reject.
func (s *search) evaluate(compute func() *term.Term) (result *term.Term) {
	if err := s.engine.Try(func() { result = compute() }); err != nil {
		s.failure = err
	}
	return result
}

func (s *search) equate(x *node, t *term.Term) bool {
	return t != nil && s.unify(x, s.constant(t)) && s.consistent()
}

func (s *search) call(f *rules.Metafunction, in, out *node, depth int, then func() bool) bool {
	if args := in.term(); args != nil {
		return s.equate(out, s.evaluate(func() *term.Term { return f.Apply(args) })) && then()
	}
	return s.derive(f.Clauses(), true, in, out, depth, then)
}

func (s *search) judge(j *rules.Judgment, in, out *node, depth int, then func() bool) bool {
	inputs := in.term()
	if inputs == nil {
		return s.derive(j.Rules(), false, in, out, depth, then)
	}
	var found []*rules.Derivation
	s.evaluate(func() *term.Term {
		found = j.Outputs(inputs)
		return nil
	})
	for _, index := range s.random.Perm(len(found)) {
		before := s.mark()
		if !s.exhausted() && s.equate(out, found[index].Outputs) && then() {
			return true
		}
		s.undo(before)
	}
	s.backtracks++
	return false
}
