package explain

import (
	"cmp"
	"slices"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/diagnose/notation"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
	"github.com/schemeflow/schemeflow/internal/diagnose/provenance"
)

// A Signature is what one clause of a procedure takes and gives.
type Signature struct {
	Name   string
	Params []Param
	// Rest says that the last parameter takes any further arguments.
	Rest bool
	// Returns is "" if that is not known.
	Returns string
}

// A Param is a parameter with its type. Either may be "".
type Param struct{ Name, Type string }

// ProceduresAt returns the first clause of each of the source's procedures that the
// thing at a place stands for: the one that starts there, those that a call may
// enter, or those that a variable may hold.
func (x *Index) ProceduresAt(pos cps.Pos) []*cps.Lambda {
	here := x.places[pos]
	if here == nil {
		return nil
	}
	var firsts []*cps.Lambda
	for _, clause := range here.procedures {
		firsts = append(firsts, x.First[clause.ID])
	}
	if len(firsts) == 0 {
		firsts = x.proceduresOf(here)
	}
	firsts = slices.DeleteFunc(firsts, func(first *cps.Lambda) bool { return !first.Written })
	slices.SortStableFunc(firsts, func(a, b *cps.Lambda) int { return outline.Compare(a.Pos, b.Pos) })
	return slices.CompactFunc(firsts, func(a, b *cps.Lambda) bool { return a.Pos == b.Pos })
}

func (x *Index) proceduresOf(here *nodes) (firsts []*cps.Lambda) {
	add := func(v absdomain.Value) { firsts = append(firsts, x.Result.Procedures(v)...) }
	for _, call := range here.calls {
		if call.Op.CallsProcedure() {
			add(x.Result.Arg(call, 0))
			firsts = append(firsts, x.Callees(call)...)
		}
	}
	for _, v := range here.variables {
		add(x.Contents(v))
	}
	for _, global := range here.globals {
		add(x.Result.Global(global))
	}
	for _, o := range here.operands {
		add(x.Result.Arg(o.call, o.index))
	}
	return firsts
}

// Signatures returns one for each clause of a procedure, joined over all its calls.
func (x *Index) Signatures(first *cps.Lambda) (signatures []Signature) {
	for clause := first; clause != nil; clause = clause.Next {
		s := Signature{Name: x.ProcedureName(first), Rest: clause.Required() < len(clause.Params)}
		for _, param := range clause.Params {
			p := Param{Name: notation.Name(param.Name)}
			if x.Result.Entered(clause) {
				p.Type = x.Printer.Value(x.Result.Value(param))
			}
			s.Params = append(s.Params, p)
		}
		if x.Result.Entered(clause) {
			var exits []provenance.Site
			for _, in := range x.Activations(clause) {
				exits = append(exits, x.Exits(in)...)
			}
			s.Returns = x.Printer.Value(x.FirstValue(exits...))
		}
		signatures = append(signatures, s)
	}
	return signatures
}

// BuiltinSignatures returns what a built-in procedure needs, if the program uses it.
func (x *Index) BuiltinSignatures(name string) (signatures []Signature) {
	for _, call := range x.Program.Calls {
		if call.Op == cps.OpPrim && (call.Name == "" || call.Name == name) && qualified.Bare(call.Prim.Name) == name {
			return []Signature{x.primitiveSignature(name, call.Prim)}
		}
	}
	for _, global := range x.Program.Globals {
		first, _ := global.Init.(*cps.Lambda)
		if first == nil || global.Written || qualified.Bare(global.Name) != name {
			continue
		}
		for clause := first; clause != nil; clause = clause.Next {
			signatures = append(signatures, x.librarySignature(name, global, clause))
		}
		break
	}
	return signatures
}

func (x *Index) primitiveSignature(name string, prim *cps.Prim) Signature {
	s, count := Signature{Name: name, Rest: prim.MaxArgs < 0}, prim.MaxArgs
	if s.Rest {
		count = prim.MinArgs + 1
	}
	for i := range count {
		s.Params = append(s.Params, Param{Type: x.Printer.Types(x.Language.Primitive(prim).Need(i))})
	}
	return s
}

func (x *Index) librarySignature(name string, global *cps.Global, clause *cps.Lambda) Signature {
	s := Signature{Name: name, Rest: clause.Required() < len(clause.Params)}
	for _, param := range clause.Params {
		s.Params = append(s.Params, Param{Name: notation.Name(param.Name)})
	}
	if x.Needs != nil {
		needs, _ := x.Needs(global.Name, len(s.Params))
		for i, need := range needs {
			if need.List {
				s.Params[i].Type = "list"
			} else if need.Types != 0 {
				s.Params[i].Type = x.Printer.Types(need.Types)
			}
		}
	}
	return s
}

// A CallEdge is a call from one of the source's procedures to another, perhaps
// through the library. From is nil for the top level.
type CallEdge struct {
	Pos      cps.Pos
	From, To *cps.Lambda
}

// CallsOf returns the calls that may enter the procedure at a place.
func (x *Index) CallsOf(pos cps.Pos) (edges []CallEdge) {
	if here := x.places[pos]; here != nil {
		for _, clause := range here.procedures {
			for _, from := range x.callers[clause] {
				edges = append(edges, CallEdge{from.call.Pos, x.Enclosing(from.call), x.First[clause.ID]})
			}
		}
	}
	return sortedEdges(edges)
}

// CallsIn returns the calls that the procedure at a place may make.
func (x *Index) CallsIn(pos cps.Pos) (edges []CallEdge) {
	for call := range x.entered {
		if from := x.Enclosing(call); from != nil && from.Pos == pos {
			for _, to := range x.Callees(call) {
				edges = append(edges, CallEdge{call.Pos, from, to})
			}
		}
	}
	return sortedEdges(edges)
}

func sortedEdges(edges []CallEdge) []CallEdge {
	compare := func(a, b CallEdge) int {
		return cmp.Or(outline.Compare(a.Pos, b.Pos), outline.Compare(a.To.Pos, b.To.Pos))
	}
	slices.SortFunc(edges, compare)
	return slices.CompactFunc(edges, func(a, b CallEdge) bool { return compare(a, b) == 0 })
}
