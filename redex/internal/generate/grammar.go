package generate

import (
	"math"
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
	"github.com/schemeflow/schemeflow/redex/internal/syntax"
	"github.com/schemeflow/schemeflow/redex/internal/term"
)

// retries is how often to try for a term that meets a pattern's side
// conditions and mismatch names, which generation does not aim at.
const retries = 100

// Term returns a term that matches p, or nil if it finds none. Beyond size
// levels of lists, it takes only productions of the least height.
func (g *Generator) Term(p *pattern.Pattern, env *syntax.Env, size, attempt int) *term.Term {
	g.begin(attempt)
	return g.matching(p, env, size, retries)
}

func (g *Generator) matching(p *pattern.Pattern, env *syntax.Env, size, tries int) *term.Term {
	if p.ShapeOnly() {
		return (&expansion{Generator: g, language: p.Language}).node(p.Root, size)
	}
	attempt := g.attempt
	defer func() { g.attempt = attempt }()
	for try := range tries {
		g.engine.Tick()
		slots := p.Scope.Size()
		e := expansion{g, p.Language, make([]*term.Term, slots), make([]int, slots), g.tiesOf(p)}
		if t := e.node(p.Root, size+try/25); t != nil && p.Accepts(t, env) {
			return t
		}
		g.attempt += 1 + try // what failed may need more variety
	}
	return nil
}

// An expansion makes one term for one pattern.
type expansion struct {
	*Generator
	language *pattern.Language
	// By slot, all nil if no name occurs twice: the terms that names already
	// have, 1 + the lengths that ellipses have, and where to find each length.
	known   []*term.Term
	lengths []int
	ties    []int
}

// node returns nil if a side condition cannot be met.
func (e *expansion) node(n *pattern.Node, size int) *term.Term {
	switch n.Kind {
	case pattern.Literal:
		return n.Literal
	case pattern.Atoms:
		return e.atom(n.Class, e.language)
	case pattern.Hole:
		return term.Hole()
	case pattern.Ref:
		return e.nonTerminal(n, size)
	case pattern.List:
		return e.list(n, size)
	case pattern.Shape:
		return (&expansion{Generator: e.Generator, language: e.language}).node(n.Shape, size)
	case pattern.Any:
		return e.anything(size)
	case pattern.InHole:
		context, filler := e.node(n.Sub, size), e.node(n.Inner, size)
		if context == nil || filler == nil {
			return nil
		}
		return term.Plug(context, filler)
	case pattern.Name:
		if e.known != nil {
			if e.known[n.Binding.Slot] == nil {
				e.known[n.Binding.Slot] = e.node(n.Sub, size)
			}
			return e.known[n.Binding.Slot]
		}
	default:
	}
	return e.node(n.Sub, size)
}

func (e *expansion) anything(size int) *term.Term {
	if nts := e.language.NonTerminals; len(nts) > 0 && size > 0 && e.oneIn(2) {
		if nt := nts[e.Intn(len(nts))]; e.heightsOf(nt).least < infinite {
			return e.nonTerminal(&pattern.Node{NonTerminal: nt}, size-1)
		}
	}
	if size > 0 && e.budget > 0 && e.oneIn(3) {
		e.budget--
		items := make([]*term.Term, e.geometric(e.growth()))
		for i := range items {
			if items[i] = e.anything(size - 1); items[i] == nil {
				return nil
			}
		}
		return term.List(items...)
	}
	sorts := [...]pattern.Sort{pattern.Number, pattern.String, pattern.Boolean, pattern.Variable}
	return e.atom(&pattern.Class{Sort: sorts[e.Intn(len(sorts))]}, e.language)
}

func (e *expansion) nonTerminal(n *pattern.Node, size int) *term.Term {
	nt := n.NonTerminal
	h := e.heightsOf(nt)
	if h.least == infinite {
		n.Form.Reject("the non-terminal %s has no finite term", nt.Names[0])
	}
	const tries = 10
	for try := range tries {
		choices := h.finite
		if (size <= 0 || e.budget <= 0) && (try < tries/2 || size < -2) {
			choices = h.lowest
		}
		choice := choices[e.Intn(len(choices))]
		if e.preferred != nil && size > 0 && e.budget > 0 && e.oneIn(2) {
			if _, chosen := e.preferred[nt]; !chosen {
				e.preferred[nt] = choice
			}
			choice = e.preferred[nt]
		}
		p, below := nt.Productions[choice], size-1
		if p.Root.Kind == pattern.Ref {
			below = size // a non-terminal that only groups others adds no height
		}
		if t := e.matching(p.Pattern, p.Env, below, retries/tries); t != nil {
			return t
		}
	}
	return nil
}

func (e *expansion) list(n *pattern.Node, size int) *term.Term {
	e.budget--
	items := make([]*term.Term, 0, len(n.Items))
	for i := range n.Items {
		if item := &n.Items[i]; item.Repeats {
			items = e.repeat(items, item, size)
		} else {
			items = append(items, e.node(item.Node, size))
		}
	}
	if slices.Contains(items, nil) {
		return nil
	}
	return term.List(items...)
}

func (e *expansion) repeat(items []*term.Term, item *pattern.Item, size int) []*term.Term {
	length := e.lengthOf(item, size)
	if e.known == nil {
		for range length {
			items = append(items, e.node(item.Node, size))
		}
		return items
	}
	columns := make([][]*term.Term, len(item.Columns))
	for round := range length {
		for _, column := range item.Columns {
			e.known[column.From], e.lengths[column.From] = nil, 0
			if whole := e.known[column.To.Slot]; whole != nil && round < len(whole.Items()) {
				e.known[column.From] = whole.Items()[round]
			}
		}
		items = append(items, e.node(item.Node, size))
		for c, column := range item.Columns {
			columns[c] = append(columns[c], e.known[column.From])
		}
	}
	for c, column := range item.Columns {
		if !slices.Contains(columns[c], nil) {
			e.known[column.To.Slot] = term.List(columns[c]...)
		}
	}
	if item.Length != nil {
		e.known[item.Length.Slot] = term.Int(length)
	}
	return items
}

// lengthOf picks how often an item repeats, unless a name has settled that.
func (e *expansion) lengthOf(item *pattern.Item, size int) int {
	length := 0
	if size >= 0 && e.budget > 0 && e.height(item.Node) < infinite {
		length = e.geometric(e.growth())
	}
	slots := slotsOf(item)
	if e.known == nil || slots == nil {
		return length
	}
	for _, slot := range slots {
		if known := e.known[slot]; known != nil {
			if n, isLength := known.Value().(datum.Fixnum); isLength {
				return int(n)
			}
			return len(known.Items())
		}
	}
	tie := e.ties[slots[0]]
	if e.lengths[tie] == 0 {
		e.lengths[tie] = 1 + length
	}
	return e.lengths[tie] - 1
}

func slotsOf(item *pattern.Item) []int {
	var slots []int
	for _, column := range item.Columns {
		slots = append(slots, column.To.Slot)
	}
	if item.Length != nil {
		slots = append(slots, item.Length.Slot)
	}
	return slots
}

// tiesOf maps each slot to one that stands for all whose lists must be as long.
// In (x ... y ..._1 x ..._1) that ties the first two, which are made before the third.
func (g *Generator) tiesOf(p *pattern.Pattern) []int {
	if ties, ok := g.lengthTies[p]; ok {
		return ties
	}
	ties := make([]int, p.Scope.Size())
	for slot := range ties {
		ties[slot] = slot
	}
	p.Root.Walk(func(n *pattern.Node) {
		for i := range n.Items {
			slots := slotsOf(&n.Items[i])
			for _, slot := range slots {
				from, to := ties[slot], ties[slots[0]]
				for other := range ties {
					if ties[other] == from {
						ties[other] = to
					}
				}
			}
		}
	})
	g.lengthTies[p] = ties
	return ties
}

// heights says how low a non-terminal's terms can be, and by which productions.
type heights struct {
	least          int
	finite, lowest []int
}

const infinite = math.MaxInt32

func (g *Generator) heightsOf(nt *pattern.NonTerminal) *heights {
	if h, ok := g.heights[nt]; ok {
		return h
	}
	group := []*pattern.NonTerminal{nt}
	g.heights[nt] = &heights{least: infinite}
	for i := 0; i < len(group); i++ {
		for _, p := range group[i].Productions {
			p.Root.Walk(func(n *pattern.Node) {
				if n.Kind == pattern.Ref && g.heights[n.NonTerminal] == nil {
					g.heights[n.NonTerminal] = &heights{least: infinite}
					group = append(group, n.NonTerminal)
				}
			})
		}
	}
	for changed := true; changed; {
		changed = false
		for _, member := range group {
			before := g.heights[member].least
			*g.heights[member] = g.measure(member)
			changed = changed || g.heights[member].least < before
		}
	}
	return g.heights[nt]
}

func (g *Generator) measure(nt *pattern.NonTerminal) heights {
	h := heights{least: infinite}
	for i, p := range nt.Productions {
		height := g.height(p.Root)
		if height == infinite {
			continue
		}
		if height < h.least {
			h.least, h.lowest = height, nil
		}
		if height == h.least {
			h.lowest = append(h.lowest, i)
		}
		h.finite = append(h.finite, i)
	}
	for _, i := range h.finite {
		if !slices.Contains(h.lowest, i) && holdsOnlyAtoms(nt.Productions[i].Root) {
			h.lowest = append(h.lowest, i)
		}
	}
	return h
}

// holdsOnlyAtoms reports whether n is a list such as (local n). That is as much
// a leaf of the syntax as a bare variable is, and should be as common.
func holdsOnlyAtoms(n *pattern.Node) bool {
	return n.Kind == pattern.List && !slices.ContainsFunc(n.Items, func(item pattern.Item) bool { return item.Repeats || !isAtom(item.Node) })
}

func isAtom(n *pattern.Node) bool {
	switch n.Kind {
	case pattern.Name:
		return isAtom(n.Sub)
	case pattern.Ref:
		return !slices.ContainsFunc(n.NonTerminal.Productions, func(p *pattern.Production) bool { return p.Root.Kind == pattern.Name || !isAtom(p.Root) })
	default:
		return n.Kind == pattern.Literal || n.Kind == pattern.Atoms
	}
}

// height returns how many levels of lists with non-terminals in them n needs.
func (g *Generator) height(n *pattern.Node) int {
	height := 0
	above := func(part *pattern.Node) {
		for part.Kind == pattern.Name {
			part = part.Sub
		}
		below := g.height(part)
		if below < infinite && (below > 0 || part.Kind == pattern.Ref) {
			below++
		}
		height = max(height, below)
	}
	switch n.Kind {
	case pattern.Ref:
		return g.heightsOf(n.NonTerminal).least
	case pattern.Name, pattern.HideHole, pattern.SideCondition:
		return g.height(n.Sub)
	case pattern.InHole:
		above(n.Sub)
		above(n.Inner)
	default:
		for _, item := range n.Items {
			if !item.Repeats {
				above(item.Node)
			}
		}
	}
	return height
}
