package pattern

import (
	"slices"

	"github.com/schemeflow/schemeflow/redex/internal/syntax"
)

// closureContext returns the non-terminal of the terms of outer that have a
// hole where the grammar has a target: the contexts of a compatible closure.
func (l *Language) closureContext(outer, target *NonTerminal) *NonTerminal {
	nt := l.requestContext(outer, target)
	if l.complete && len(l.unbuilt) > 0 {
		l.buildContexts()
	}
	return nt
}

func (l *Language) requestContext(outer, target *NonTerminal) *NonTerminal {
	key := [2]*NonTerminal{outer, target}
	if l.contexts[key] == nil {
		if l.contexts == nil {
			l.contexts = map[[2]*NonTerminal]*NonTerminal{}
		}
		l.contexts[key] = l.newNonTerminal(outer.Names[0] + "-around-" + target.Names[0])
		l.unbuilt = append(l.unbuilt, key)
	}
	return l.contexts[key]
}

// buildContexts gives the requested contexts their productions.
func (l *Language) buildContexts() {
	all := slices.Clone(l.NonTerminals)
	for len(l.unbuilt) > 0 {
		key := l.unbuilt[0]
		l.unbuilt = l.unbuilt[1:]
		outer, target, context := key[0], key[1], l.contexts[key]
		var roots []*Node
		if outer == target {
			roots = append(roots, &Node{Kind: Hole, Form: outer.Productions[0].form.Symbol("hole")})
		}
		for _, p := range outer.Productions {
			roots = append(roots, l.puncture(p.Root, target)...)
		}
		for _, root := range roots {
			p := &Pattern{Root: root, Language: l, shapeOnly: true}
			context.Productions = append(context.Productions, &Production{Pattern: p, Env: &syntax.Env{}})
		}
		all = append(all, context)
	}
	markContexts(all)
}

// puncture returns a pattern for each non-terminal in n, with a context there.
func (l *Language) puncture(n *Node, target *NonTerminal) []*Node {
	var punctured []*Node
	switch n.Kind {
	case Ref:
		if slices.Contains(l.NonTerminals, n.NonTerminal) {
			punctured = append(punctured, &Node{Kind: Ref, Form: n.Form, NonTerminal: l.requestContext(n.NonTerminal, target)})
		}
	case Name, SideCondition, HideHole:
		return l.puncture(n.Sub, target)
	case List:
		plain := shapeOf(n).Items
		for i, item := range n.Items {
			for _, inner := range l.puncture(item.Node, target) {
				middle := []Item{{Node: inner}}
				if item.Repeats {
					middle = []Item{plain[i], {Node: inner}, plain[i]}
				}
				punctured = append(punctured, &Node{Kind: List, Form: n.Form, Items: slices.Concat(plain[:i], middle, plain[i+1:])})
			}
		}
	default:
	}
	return punctured
}

// shapeOf returns n without its names and conditions, and with its holes hidden.
func shapeOf(n *Node) *Node {
	switch n.Kind {
	case Name, SideCondition, HideHole:
		return shapeOf(n.Sub)
	case InHole:
		return &Node{Kind: Any, Form: n.Form}
	case Ref, Hole:
		return &Node{Kind: HideHole, Form: n.Form, Sub: n}
	case List:
		list := &Node{Kind: List, Form: n.Form}
		for _, item := range n.Items {
			list.Items = append(list.Items, Item{Node: shapeOf(item.Node), Repeats: item.Repeats})
		}
		return list
	default:
		return n
	}
}
