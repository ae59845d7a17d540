package pattern

import (
	"fmt"
	"strings"

	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// Options say where a pattern stands.
type Options struct {
	// Scope holds the variables around it.
	Scope *syntax.Scope
	// Shared is how many of the scope's last slots the pattern must agree with,
	// because the same rule bound them. It hides the other variables.
	Shared int
	// Grammar says that a name without a subscript binds nothing, as in
	// productions and contracts.
	Grammar bool
	// Arguments says that the list is no term of the language, but the
	// arguments of a call.
	Arguments bool
	// Shapes maps a name to the only pattern that its term will be tried on.
	Shapes map[string]*Node
}

// Compile compiles a pattern, or raises what is wrong with it.
func (l *Language) Compile(form *syntax.Form, options Options) *Pattern {
	c := compiler{language: l, Options: options, slots: options.Scope.Size(), level: &level{}, shapeOnly: true}
	p := &Pattern{Language: l, Scope: options.Scope}
	if options.Arguments {
		p.Root = finish(c.compileItems(form), form)
		p.Root.opens = false
	} else {
		p.Root = c.compile(form)
	}
	groups := map[string]int{}
	for _, name := range c.level.names {
		if name.first.Compares {
			continue
		}
		v := syntax.Var{Name: name.name, Slot: name.first.Slot, Depth: name.depth}
		if group, isMismatch := c.mismatches[name.name]; isMismatch {
			if _, seen := groups[group]; !seen {
				groups[group] = len(p.Distinct)
				p.Distinct = append(p.Distinct, nil)
			}
			p.Distinct[groups[group]] = append(p.Distinct[groups[group]], v)
			continue
		}
		p.Scope = p.Scope.With(v)
		if !strings.HasPrefix(v.Name, "...") {
			p.Vars = append(p.Vars, v)
		}
	}
	if c.slots > p.Scope.Size() {
		p.Scope = p.Scope.With(syntax.Var{Slot: c.slots - 1})
	}
	p.shapeOnly = c.shapeOnly && p.Distinct == nil
	return p
}

type compiler struct {
	Options
	language   *Language
	slots      int
	level      *level
	mismatches map[string]string // from the private name of an occurrence to its group
	shapeOnly  bool
}

// A level holds the names of the whole pattern, or of one repeated item.
type level struct {
	outer *level
	names []boundName
}

type boundName struct {
	name  string
	depth int // of the ellipses inside this level
	first *Binding
}

func (c *compiler) compile(form *syntax.Form) *Node {
	var n *Node
	switch {
	case form.Kind == syntax.List:
		n = c.compileList(form)
	case form.Kind != syntax.Atom:
		form.Reject("a pattern cannot unquote")
	case form.Atom.IsHole():
		n = &Node{Kind: Hole}
	case form.Atom.IsSymbol():
		n = c.compileSymbol(form)
	default:
		n = &Node{Kind: Literal, Literal: form.Atom}
	}
	return finish(n, form)
}

func finish(n *Node, form *syntax.Form) *Node {
	n.Form = form
	n.classify()
	n.opens = n.Kind == List && n.binds
	return n
}

func (c *compiler) compileSymbol(form *syntax.Form) *Node {
	name := form.Name()
	if shape, ok := c.Shapes[name]; ok {
		return c.named(form, name, &Node{Kind: Shape, Shape: shape})
	}
	switch {
	case name == "_":
		return &Node{Kind: Any}
	case name == "hole":
		return &Node{Kind: Hole}
	case form.IsEllipsis():
		form.Reject("%s must follow a pattern in a list", name)
	}
	stem, subscript, hasSubscript := strings.Cut(name, "_")
	n := c.language.nodeFor(stem)
	switch {
	case n == nil && hasSubscript:
		form.Reject("%s: what comes before an underscore must be a non-terminal of %s or a built-in pattern",
			name, c.language.Name)
	case n == nil:
		return &Node{Kind: Literal, Literal: form.Atom}
	case strings.HasPrefix(subscript, "!_"):
		return c.named(form, c.mismatch(name), n)
	case c.Grammar && !hasSubscript:
		return n
	}
	return c.named(form, name, n)
}

// nodeFor returns the pattern that a non-terminal or built-in name stands for.
func (l *Language) nodeFor(name string) *Node {
	if nt := l.byName[name]; nt != nil {
		return &Node{Kind: Ref, NonTerminal: nt}
	}
	class := &Class{}
	switch name {
	case "any":
		return &Node{Kind: Any}
	case "natural":
		class.Sort = Natural
	case "integer":
		class.Sort = Integer
	case "real":
		class.Sort = Real
	case "number":
		class.Sort = Number
	case "string":
		class.Sort = String
	case "boolean":
		class.Sort = Boolean
	case "variable":
		class.Sort = Variable
	case "variable-not-otherwise-mentioned":
		class.Sort, class.Unmentioned = Variable, l
	default:
		return nil
	}
	return &Node{Kind: Atoms, Class: class}
}

func (c *compiler) named(form *syntax.Form, name string, sub *Node) *Node {
	if sub.Form == nil {
		finish(sub, form)
	}
	return &Node{Kind: Name, Sub: sub, Binding: c.bind(form, name, 0)}
}

// mismatch returns a private name for one occurrence of a mismatch name.
func (c *compiler) mismatch(group string) string {
	if c.mismatches == nil {
		c.mismatches = map[string]string{}
	}
	name := fmt.Sprintf("%s %d", group, len(c.mismatches))
	c.mismatches[name] = group
	return name
}

// bind records an occurrence of a name, under depth ellipses of this level.
func (c *compiler) bind(form *syntax.Form, name string, depth int) *Binding {
	sameDepth := func(other int) {
		if other != depth {
			form.Reject("%s is used under different numbers of ellipses", name)
		}
		c.shapeOnly = false
	}
	for _, earlier := range c.level.names {
		if earlier.name == name {
			sameDepth(earlier.depth)
			earlier.first.reread = true
			return &Binding{Slot: earlier.first.Slot, Compares: true}
		}
	}
	v, inScope := c.Scope.Lookup(name)
	shared := inScope && !v.Yields && v.Slot >= c.Scope.Size()-c.Shared
	if shared && (c.level.outer == nil || v.Depth == 0 && depth == 0) {
		sameDepth(v.Depth)
		return &Binding{Slot: v.Slot, Compares: true}
	}
	first := &Binding{Slot: c.slots}
	c.slots++
	c.level.names = append(c.level.names, boundName{name, depth, first})
	return first
}

func (c *compiler) compileList(form *syntax.Form) *Node {
	switch form.Head() {
	case "name":
		operands := form.Operands("NAME", "PATTERN")
		name := operands[0].Name()
		if name == "" {
			operands[0].Reject("expected a name")
		}
		if strings.Contains(name, "_!_") {
			name = c.mismatch(name)
		}
		return c.named(form, name, c.compile(operands[1]))
	case "in-hole":
		operands := form.Operands("CONTEXT", "PATTERN")
		n := &Node{Kind: InHole, Sub: c.compile(operands[0]), Inner: c.compile(operands[1])}
		if c.language.complete && !n.Sub.holdsHole {
			operands[0].Reject("in-hole: the pattern %s has no hole", operands[0])
		}
		c.shapeOnly = false
		return n
	case "hide-hole":
		return &Node{Kind: HideHole, Sub: c.compile(form.Operands("PATTERN")[0])}
	case "side-condition":
		return c.compileSideCondition(form)
	case "variable-prefix":
		return &Node{Kind: Atoms, Class: &Class{Sort: Variable, Prefix: symbols(form.Operands("PREFIX"))[0].Name()}}
	case "variable-except":
		return &Node{Kind: Atoms, Class: &Class{Sort: Variable, Except: symbols(form.Items[1:])}}
	case "cross", "compatible-closure-context":
		return c.compileClosureContext(form)
	}
	return c.compileItems(form)
}

func (c *compiler) compileItems(form *syntax.Form) *Node {
	n := &Node{Kind: List}
	for i := 0; i < len(form.Items); i++ {
		if i+1 < len(form.Items) && form.Items[i+1].IsEllipsis() {
			n.Items = append(n.Items, c.compileRepeat(form.Items[i], form.Items[i+1]))
			i++
		} else {
			n.Items = append(n.Items, Item{Node: c.compile(form.Items[i])})
		}
	}
	return n
}

func symbols(forms []*syntax.Form) []*term.Term {
	terms := make([]*term.Term, len(forms))
	for i, form := range forms {
		if form.Kind != syntax.Atom || !form.Atom.IsSymbol() {
			form.Reject("expected a symbol, found %s", form)
		}
		terms[i] = form.Atom
	}
	return terms
}

func (c *compiler) compileRepeat(form, ellipsis *syntax.Form) Item {
	inner := &level{outer: c.level}
	c.level = inner
	item := Item{Node: c.compile(form), Repeats: true}
	c.level = inner.outer
	for _, name := range inner.names {
		item.Columns = append(item.Columns, Column{name.first.Slot, c.bind(form, name.name, name.depth+1)})
	}
	if name := ellipsis.Name(); strings.HasPrefix(name, "..._!_") {
		item.Length = c.bind(ellipsis, c.mismatch(name), 0)
	} else if name != "..." {
		item.Length = c.bind(ellipsis, name, 0)
	}
	return item
}

func (c *compiler) compileSideCondition(form *syntax.Form) *Node {
	operands := form.Operands("PATTERN", "EXPRESSION")
	if operands[1].Kind != syntax.Unquote {
		form.Reject("side-condition needs host code, which this pattern cannot have")
	}
	n := &Node{Kind: SideCondition, Sub: c.compile(operands[0]), Escape: operands[1].Escape, Scope: c.Scope}
	for _, name := range c.level.names {
		name.first.reread = true
		n.Scope = n.Scope.With(syntax.Var{Name: name.name, Slot: name.first.Slot, Depth: name.depth})
	}
	c.shapeOnly = false
	return n
}

func (c *compiler) compileClosureContext(form *syntax.Form) *Node {
	if len(form.Items) != 2 && (len(form.Items) != 4 || form.Items[2].Name() != "#:wrt") {
		form.Reject("expected (%s NON-TERMINAL), perhaps with #:wrt NON-TERMINAL", form.Head())
	}
	outer, target := c.language.Lookup(form.Items[1]), c.language.Lookup(form.Items[len(form.Items)-1])
	return &Node{Kind: Ref, NonTerminal: c.language.closureContext(outer, target)}
}

// IsVariableName reports whether a pattern would take name for a variable.
func (l *Language) IsVariableName(name string) bool {
	stem, _, _ := strings.Cut(name, "_")
	return l.nodeFor(stem) != nil
}
