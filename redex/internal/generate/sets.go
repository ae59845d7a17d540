package generate

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/redex/internal/pattern"
)

// setRelations compares the sets of terms that patterns stand for. Deciding
// that exactly is exponential, so it may always answer maybe.
type setRelations struct {
	known map[[2]*pattern.Node]answer
}

// within says whether a term of a is in b: yes for a subset, no if disjoint.
func (r *setRelations) within(a, b *pattern.Node) answer {
	if a.Kind == pattern.Ref && b.Kind == pattern.Ref && a.NonTerminal == b.NonTerminal {
		return yes
	}
	key := [2]*pattern.Node{a, b}
	verdict, ok := r.known[key]
	if !ok {
		if r.known == nil {
			r.known = map[[2]*pattern.Node]answer{}
		}
		r.known[key] = maybe // for a recursive grammar that asks again
		verdict = r.compare(a, b)
		r.known[key] = verdict
	}
	return verdict
}

func (r *setRelations) compare(a, b *pattern.Node) answer {
	switch {
	case b.Kind == pattern.Any:
		return yes
	case a.Sub != nil && a.Kind != pattern.InHole:
		return r.within(a.Sub, b)
	case b.Kind == pattern.Name || b.Kind == pattern.HideHole:
		return r.within(a, b.Sub)
	case a.Kind == pattern.Ref:
		verdict := r.within(a.NonTerminal.Productions[0].Root, b)
		if slices.ContainsFunc(a.NonTerminal.Productions, func(p *pattern.Production) bool { return r.within(p.Root, b) != verdict }) {
			return maybe
		}
		return verdict
	case b.Kind == pattern.Ref:
		best := no
		for _, p := range b.NonTerminal.Productions {
			verdict := r.within(a, p.Root)
			if !p.ShapeOnly() {
				verdict = min(verdict, maybe)
			}
			best = max(best, verdict)
		}
		return best
	case !isPlain(a) || !isPlain(b):
		return maybe
	case a.Kind == pattern.Literal:
		return answerOf(b.Fits(a.Literal))
	case b.Kind == pattern.Literal:
		return min(maybe, answerOf(a.Fits(b.Literal)))
	case a.Kind != b.Kind:
		return no
	case a.Kind == pattern.Atoms:
		return compareClasses(a.Class, b.Class)
	}
	return r.compareLists(a, b)
}

func isPlain(n *pattern.Node) bool {
	return n.Kind == pattern.Literal || n.Kind == pattern.Atoms || n.Kind == pattern.List || n.Kind == pattern.Hole
}

func compareClasses(a, b *pattern.Class) answer {
	switch {
	case a.Sort <= pattern.Number && b.Sort <= pattern.Number:
		return max(maybe, answerOf(a.Sort <= b.Sort))
	case a.Sort != b.Sort:
		return no
	case strings.HasPrefix(a.Prefix, b.Prefix) && b.Except == nil && (b.Unmentioned == nil || b.Unmentioned == a.Unmentioned):
		return yes
	}
	return maybe
}

func (r *setRelations) compareLists(a, b *pattern.Node) answer {
	verdict := yes
	for i := range min(len(a.Items), len(b.Items)) {
		if a.Items[i].Repeats || b.Items[i].Repeats {
			return min(verdict, maybe)
		}
		verdict = min(verdict, r.within(a.Items[i].Node, b.Items[i].Node))
	}
	_, aRepeats := a.Fixed()
	_, bRepeats := b.Fixed()
	if len(a.Items) != len(b.Items) {
		return min(verdict, maybe, answerOf(aRepeats+bRepeats > 0))
	}
	return verdict
}
