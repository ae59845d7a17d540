package prim

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// IsShared tells the analysis which library procedures get one context for all callers.
func (Language) IsShared(clause *cps.Lambda) bool {
	return library.FactsOf(library.NameOf(clause)).Shared
}

// searchFacts returns the facts of a clause that searches a list by a fixed comparison, and otherwise none.
func searchFacts(clause *cps.Lambda) library.Facts {
	if len(clause.Params) != 2 || clause.Surplus != cps.RejectSurplus {
		return library.Facts{}
	}
	facts := library.FactsOf(library.NameOf(clause))
	// The optimiser may have cut a clause that takes a comparison down to two parameters.
	if clause.Params[0].Name != facts.SearchesFor {
		return library.Facts{}
	}
	return facts
}

// SearchOf lets the machine do the work of memq, assq and their kin, which all compare symbols alike.
func (*Runtime) SearchOf(clause *cps.Lambda) machine.Search {
	switch facts := searchFacts(clause); {
	case facts.SearchesBy == "":
		return machine.NoSearch
	case facts.SearchesKeys:
		return machine.SearchKeys
	}
	return machine.SearchElements
}

// AsPredicate tells the analysis what memq, assq and their kin show of their key.
func (Language) AsPredicate(clause *cps.Lambda) *absdomain.Primitive {
	facts := searchFacts(clause)
	search := listSearch{keyed: facts.SearchesKeys}
	switch facts.SearchesBy {
	case "eq?":
		search.same = identity
	case "eqv?":
		search.same = equivalence
	case "equal?":
		search.same = structuralEquality
	default:
		return nil
	}
	return &absdomain.Primitive{Assume: search.assume}
}

// A listSearch looks for its first operand among the elements of its second or,
// if keyed, among their cars.
type listSearch struct {
	same  sameness
	keyed bool
}

func (l listSearch) assume(s *absdomain.Store, args []absdomain.Value, found bool) {
	if found {
		args[0] = l.same.common(s, args[0], l.keys(s, Elements(s, args[1])))
		return
	}
	// A search that fails has been past each position that the list is sure to have.
	list := args[1]
	for range maxLiteralList {
		if list.IsEmpty() || !list.Is(Pair) || list.Open() != 0 {
			return
		}
		key := l.keys(s, s.Load(list, Pair, CarField))
		if key.IsEmpty() {
			args[0] = key // no search gets past this position yet
			return
		}
		args[0], list = l.same.without(s, args[0], key), s.Load(list, Pair, CdrField)
	}
}

func (l listSearch) keys(s *absdomain.Store, elements absdomain.Value) absdomain.Value {
	if l.keyed {
		return s.Load(elements, Pair, CarField)
	}
	return elements
}

// maxEqualDepth is how many pairs deep the analysis follows equal?.
const maxEqualDepth = 4

// mayBeEqual reports whether something in a may be equal? to something in b.
func mayBeEqual(s *absdomain.Store, a, b absdomain.Value, depth int) bool {
	if !structuralEquality.identical(s, s.Only(a, ^Pair), b).IsEmpty() {
		return true
	}
	if !a.May(Pair) || !b.May(Pair) {
		return false
	}
	if depth == 0 || (a.Open()|b.Open())&Pair != 0 {
		return true
	}
	return mayBeEqual(s, s.Load(a, Pair, CarField), s.Load(b, Pair, CarField), depth-1) &&
		mayBeEqual(s, s.Load(a, Pair, CdrField), s.Load(b, Pair, CdrField), depth-1)
}

// mustBeEqual reports whether everything in a is equal? to everything in b.
func mustBeEqual(s *absdomain.Store, a, b absdomain.Value, depth int) bool {
	if a.IsEmpty() || b.IsEmpty() {
		return true // of a group whose fields are still to be filled in; this runs again then
	}
	if !a.Is(Pair) || !b.Is(Pair) {
		return a == b && structuralEquality.isOneValue(s, a)
	}
	return depth > 0 && a.Open()|b.Open() == 0 &&
		mustBeEqual(s, s.Load(a, Pair, CarField), s.Load(b, Pair, CarField), depth-1) &&
		mustBeEqual(s, s.Load(a, Pair, CdrField), s.Load(b, Pair, CdrField), depth-1)
}

// pairsWhere returns v without the pairs that fail a test.
func pairsWhere(s *absdomain.Store, v absdomain.Value, keep func(pair absdomain.Value) bool) absdomain.Value {
	var room [16]absdomain.Object
	rejected := room[:0]
	for _, o := range s.Objects(v) {
		if s.TypeOf(o) == Pair && !keep(s.ValueOf(o)) {
			rejected = append(rejected, o)
		}
	}
	if len(rejected) == 0 {
		return v
	}
	return s.Filter(v, func(o absdomain.Object) bool { return !slices.Contains(rejected, o) })
}
