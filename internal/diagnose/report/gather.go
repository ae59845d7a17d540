package report

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/absdomain"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
)

// A Need is what a library procedure declares of one argument.
type Need struct {
	// Types are the types that it may have, or 0 for any.
	Types absdomain.Types
	// List says that it must be a proper list.
	List bool
}

// Facts is an analysis, with what it takes to state it against the source.
type Facts struct {
	Program  *cps.Program
	Language absdomain.Language
	Result   *cfa.Result
	// Needs, if set, returns the needs of a call of a library procedure with n
	// arguments, or false if the procedure declares none.
	Needs func(name string, n int) ([]Need, bool)
}

type gatherer struct {
	Facts
	report *Report
	// procedures gives, by lambda id, an index of report.Procedures, or -1.
	procedures []int
	// builtins gives, by lambda id, the name of a procedure that has no index.
	builtins  []string
	escaped   []int
	typeNames map[absdomain.Types][]string
}

// Report joins the facts by position.
func (f Facts) Report() *Report {
	g := &gatherer{Facts: f, report: &Report{Version: Version, Procedures: []Procedure{}}, typeNames: map[absdomain.Types][]string{}}
	g.gatherProcedures()
	g.gatherCalls()
	g.gatherVariables()
	stats := f.Result.Stats()
	g.report.Stats = Stats{
		States: stats.States, Comparisons: stats.Comparisons, MaxQueue: stats.MaxQueue, Collections: stats.Collections,
		AnalysisMS: float64(stats.Elapsed.Microseconds()) / 1000,
	}
	return g.report
}

func comparePos(a, b cps.Pos) int {
	if a.File != b.File && a.File.Name != b.File.Name {
		return strings.Compare(a.File.Name, b.File.Name)
	}
	if a.Line != b.Line {
		return cmp.Compare(a.Line, b.Line)
	}
	return cmp.Compare(a.Col, b.Col)
}

// A placed is a node of the user's source.
type placed[T any] struct {
	pos   cps.Pos
	order int
	node  T
}

// byPlace yields each place in order, with the nodes that are there.
func byPlace[T any](nodes []placed[T]) iter.Seq2[string, []placed[T]] {
	slices.SortFunc(nodes, func(a, b placed[T]) int { return cmp.Or(comparePos(a.pos, b.pos), a.order-b.order) })
	return func(yield func(string, []placed[T]) bool) {
		var text []byte
		for rest := nodes; len(rest) > 0; {
			pos, n := rest[0].pos, 1
			for n < len(rest) && comparePos(pos, rest[n].pos) == 0 {
				n++
			}
			text = strconv.AppendInt(append(append(text[:0], pos.File.Name...), ':'), int64(pos.Line), 10)
			text = strconv.AppendInt(append(text, ':'), int64(pos.Col), 10)
			if !yield(string(text), rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func (g *gatherer) gatherProcedures() {
	lambdas := g.Program.Lambdas
	g.procedures, g.builtins = slices.Repeat([]int{-1}, len(lambdas)), builtinNames(g.Program)
	var written []placed[*cps.Lambda]
	isLater := make([]bool, len(lambdas))
	for i, l := range lambdas {
		if l.Next != nil {
			isLater[l.Next.ID] = true
		}
		if l.Written && !isLater[i] {
			written = append(written, placed[*cps.Lambda]{l.Pos, i, l})
		}
	}
	for place, copies := range byPlace(written) {
		index, procedure := len(g.report.Procedures), Procedure{At: place, Name: copies[0].node.Name}
		for _, first := range copies {
			for clause := first.node; clause != nil; clause = clause.Next {
				g.procedures[clause.ID] = index
				procedure.Reachable = procedure.Reachable || g.Result.Entered(clause)
				procedure.Escapes = procedure.Escapes || g.Result.Escapes(clause)
			}
		}
		if g.report.Procedures = append(g.report.Procedures, procedure); procedure.Escapes {
			g.escaped = append(g.escaped, index)
		}
	}
}

// builtinNames names each lambda, by id. One without a name of its own takes
// that of the global in whose Init it is.
func builtinNames(p *cps.Program) []string {
	names := make([]string, len(p.Lambdas))
	for _, global := range p.Globals {
		if l, ok := global.Init.(*cps.Lambda); ok {
			names[l.ID] = cmp.Or(qualified.Bare(global.Name), "lambda")
		}
	}
	names[p.Main.ID] = "lambda"
	owner := ""
	for i, l := range p.Lambdas {
		owner = cmp.Or(names[i], owner)
		names[i] = cmp.Or(l.Name, owner)
	}
	return names
}

func (g *gatherer) gatherVariables() {
	type binding struct {
		name  string
		types absdomain.Types
	}
	var written []placed[binding]
	for _, global := range g.Program.Globals {
		if global.Written {
			written = append(written, placed[binding]{global.Pos, len(written), binding{global.Name, g.Result.Global(global).Types()}})
		}
	}
	for _, v := range g.Program.Vars {
		if v.Written && v.Kind == cps.ValueVar {
			written = append(written, placed[binding]{v.Pos, len(written), binding{v.Name, g.Contents(v).Types()}})
		}
	}
	g.report.Variables = make([]Variable, 0, len(written))
	for place, copies := range byPlace(written) {
		var types absdomain.Types
		for _, v := range copies {
			types |= v.node.types
		}
		if g.typeNames[types] == nil {
			g.typeNames[types] = g.TypeNames(types)
		}
		g.report.Variables = append(g.report.Variables, Variable{At: place, Name: copies[0].node.name, Types: g.typeNames[types]})
	}
}

// Contents returns the value of a variable of the source: for one that is
// assigned, all that its cell ever holds.
func (f Facts) Contents(v *cps.Var) absdomain.Value {
	value := f.Result.Value(v)
	if !v.Cell {
		return value
	}
	var contents absdomain.Value
	store := f.Result.Store()
	for t := range value.Types().Each() {
		contents = store.Join(contents, store.Load(value, t, 0))
	}
	return contents
}

// TypeNames returns the sorted names of types, without those that have none.
func (f Facts) TypeNames(types absdomain.Types) []string {
	names := []string{}
	for t := range types.Each() {
		if name := f.Language.TypeName(t); name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Clip(slices.Compact(names))
}

// NeedsFrom returns a value for Facts.Needs, given what a library declares of argument i of n.
func NeedsFrom(argumentType func(name string, i, n int) (types absdomain.Types, list, declared bool)) func(string, int) ([]Need, bool) {
	return func(name string, n int) ([]Need, bool) {
		needs := make([]Need, n)
		_, _, declared := argumentType(name, 0, n)
		for i := range needs {
			needs[i].Types, needs[i].List, _ = argumentType(name, i, n)
		}
		return needs, declared
	}
}
