package rules

import (
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/literal"
)

// reduce simplifies a call from what the text shows of its operands.
func reduce(c *cps.Call, definition func(cps.Expr) *cps.Call) cps.Expr {
	if len(c.Args) == 0 {
		if c.Prim.Name == "list" {
			return null()
		}
		return nil
	}
	if !slices.ContainsFunc(c.Args, isComputed) {
		if value := fold(c); value != nil {
			return value
		}
	}
	if len(c.Args) == 2 && c.Prim.Name == "eq?" && evidentType(c.Args[1], definition) == prim.False {
		return call("not", c.Args[0])
	}
	evident := evidentType(c.Args[0], definition)
	if evident == 0 {
		return nil
	}
	decl := prim.Of(c.Prim)
	switch isTypeTest := decl != nil && decl.MaxArgs == 1 && decl.Checks == 0; {
	case isTypeTest && decl.WhenTrue != 0 && decl.WhenTrue&evident == 0:
		return boolean(false)
	case isTypeTest && decl.WhenFalse != 0 && decl.WhenFalse&evident == 0:
		return boolean(true)
	case decl != nil && decl.Form == prim.CheckDefined && evident != prim.Undefined:
		return c.Args[0]
	}
	return nil
}

func isComputed(e cps.Expr) bool {
	_, ok := e.(*cps.Literal)
	return !ok
}

// evidentType returns the one type that an operand has by its definition, or 0.
func evidentType(e cps.Expr, definition func(cps.Expr) *cps.Call) absdomain.Types {
	if l, ok := e.(*cps.Literal); ok {
		return literalType(l)
	}
	if made := definition(e); made != nil {
		return prim.Of(made.Prim).Makes // an empty list has been reduced
	}
	return 0
}

func literalType(l *cps.Literal) absdomain.Types {
	switch l.Kind {
	case cps.List:
		return prim.Pair
	case cps.Vector:
		return prim.Vector
	case cps.String:
		return prim.String
	case cps.Bytes, cps.Number, cps.Unspecified:
		return 0
	}
	value, err := literal.Value(l)
	if err != nil {
		return 0
	}
	return prim.TypeOf(value)
}

// fold returns the value of a call on literals, unless it fails or makes an object.
func fold(c *cps.Call) cps.Expr {
	decl := prim.Of(c.Prim)
	if decl == nil || decl.Folds == 0 {
		return nil
	}
	var types absdomain.Types
	args := make([]datum.Value, len(c.Args))
	for i, arg := range c.Args {
		t := literalType(arg.(*cps.Literal))
		if t&decl.Folds == 0 {
			return nil
		}
		types |= t
		args[i], _ = literal.Value(arg.(*cps.Literal)) // literalType has read it
	}
	if types&prim.Flonum != 0 && (types != prim.Flonum || len(args) > 2) {
		return nil
	}
	value, err := decl.Run(nil, args)
	if err != nil {
		return nil
	}
	result, err := literal.From(value)
	if err != nil || result.Kind == cps.Number {
		return nil
	}
	return result
}

// forward returns what load reads, if store has just put it there.
func forward(store, load *cps.Call) cps.Expr {
	switch [2]string{prim.Unguarded(store.Prim.Name), load.Prim.Name} {
	case [2]string{"cons", "car"}, [2]string{"%make-cell", "%cell-ref"}:
		return store.Args[0]
	case [2]string{"cons", "cdr"}, [2]string{"set-car!", "car"}, [2]string{"set-cdr!", "cdr"}, [2]string{"%cell-set!", "%cell-ref"}:
		return store.Args[1]
	case [2]string{"list", "car"}:
		return item(store.Args, integer(0))
	case [2]string{"list", "cdr"}:
		if len(store.Args) == 1 {
			return null()
		}
	case [2]string{"vector", "vector-ref"}:
		return item(store.Args, load.Args[1])
	case [2]string{"vector-set!", "vector-ref"}:
		if same(store.Args[1], load.Args[1]) {
			return store.Args[2]
		}
	case [2]string{"%record", "%record-ref"},
		[2]string{"%chez:%instance", "%chez:%instance-ref"}, [2]string{"%chez:%instance", "%chez:%sealed-ref"}:
		if same(store.Args[0], load.Args[1]) {
			return item(store.Args[1:], load.Args[2])
		}
	case [2]string{"%record-set!", "%record-ref"},
		[2]string{"%chez:%instance-set!", "%chez:%instance-ref"}, [2]string{"%chez:%sealed-set!", "%chez:%sealed-ref"}:
		if same(store.Args[1], load.Args[1]) && same(store.Args[2], load.Args[2]) {
			return store.Args[3]
		}
	}
	return nil
}

// item returns the one of items that a literal index selects, or nil.
func item(items []cps.Expr, index cps.Expr) cps.Expr {
	if i, ok := index.(*cps.Literal); ok && i.Kind == cps.Int && 0 <= i.Int && i.Int < int64(len(items)) {
		return items[i.Int]
	}
	return nil
}

// same reports whether two indices or tags are surely equal.
func same(a, b cps.Expr) bool {
	x, ok := a.(*cps.Literal)
	y, alsoOK := b.(*cps.Literal)
	return a == b || ok && alsoOK && x.Kind == y.Kind && (x.Kind == cps.Int || x.Kind == cps.Symbol) && x.Int == y.Int && x.Text == y.Text
}
