package machine

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
)

// A Searcher is a Language that knows which of its procedures look for their
// first argument in a list, their second. Macros spend much of their time in those.
type Searcher interface {
	// SearchOf returns what a clause with two parameters does when its first argument is a symbol.
	SearchOf(clause *cps.Lambda) Search
}

// A Search finds the first element of a list that is a given symbol, or gives #f.
type Search uint8

// The searches.
const (
	NoSearch Search = iota
	// SearchElements gives the tail that starts with the symbol.
	SearchElements
	// SearchKeys gives the pair whose car is the symbol.
	SearchKeys
)

// addSearch lets sprint try a clause's search before its body, which is left for unusual arguments.
func (p *procedureCompiler) addSearch(c *clause) {
	searcher, ok := p.m.language.(Searcher)
	if !ok || !p.library || c.exactly != 2 || p.err != nil || p.m.isWatched() {
		return
	}
	search := searcher.SearchOf(c.lambda)
	if search == NoSearch {
		return
	}
	// The result takes the place of the first argument.
	found := &node{op: cps.OpUnknownReturn, top: 1, owner: c, args: []operand{{kind: local}}}
	found.call = &cps.Call{Op: cps.OpUnknownReturn}
	found.chooseShortcut()
	// Where sprint gives up, the general step runs this as the body's first call.
	entry := *c.body
	entry.shortcut, entry.search, entry.next = takeSearch, search, found
	entry.leading, entry.first = 2, [2]operand{{kind: local}, {kind: local, index: 1}}
	c.body = &entry
}

// find returns the result and how many elements it has passed. It returns nil for a key
// that is no symbol, a malformed list, and a list that may have no end.
func (s Search) find(key, list datum.Value) (result datum.Value, passed int64) {
	symbol, ok := key.(datum.Symbol)
	for ; ok && passed < stepsBetweenPolls; passed++ {
		pair, isPair := list.(*datum.Pair)
		if !isPair {
			if list == datum.Null {
				return datum.False, passed
			}
			break
		}
		holder := pair
		if s == SearchKeys {
			if holder, ok = pair.Car.(*datum.Pair); !ok {
				break
			}
		}
		if candidate, isSymbol := holder.Car.(datum.Symbol); isSymbol && candidate == symbol {
			return holder, passed
		}
		list = pair.Cdr
	}
	return nil, passed
}
