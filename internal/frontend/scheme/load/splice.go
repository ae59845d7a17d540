package load

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/core"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// spliceLoad makes the file of a top-level (load "name") part of the program,
// and reports whether it has. If there is no such file the call stays, as the
// program may run where there is one.
func (w *whole) spliceLoad(b *expand.Body, operator *expand.Variable, call *reader.Syntax) bool {
	if operator == nil && !w.chez && call.Head() == "load" && !slices.Contains(w.main.imported, "(scheme load)") {
		operator, _ = w.public("load").(*expand.Variable) // the program has forgotten to import it
	}
	if operator == nil {
		return false
	}
	g := operator.Global
	if g == nil || !g.Builtin || qualified.Bare(g.Name) != "load" || !call.IsList() || len(call.Items) != 2 {
		return false
	}
	name, isLiteral := call.Items[1].Value.(*datum.String)
	if !isLiteral || w.mutable[call.Items[0].Symbol()] || w.lessons.madeFiles[name.String()] {
		return false
	}
	// The current folder comes first, since that is where a run would look.
	found, ok := w.files.Find(append([]string{"."}, w.searchPath(call.Pos)...), name.String(), name.String()+".scm")
	if !ok {
		return false
	}
	w.loadedFiles = append(w.loadedFiles, name.String())
	for _, form := range w.spliceFile(b, found, call.Items[1].Pos) {
		if head := form.Head(); !w.chez && (head == "define-syntax" || head == "define-macro") {
			w.shareMacro(b, form)
		}
	}
	return true
}

// shareMacro defines a loaded file's macro for evaluated code too, if the
// program has any, since a real load would have.
func (w *whole) shareMacro(b *expand.Body, definition *reader.Syntax) {
	if w.loadsMacros = true; w.lessons.sharesMacros {
		pos := definition.Pos
		quoted := expand.List(pos, expand.Fixed(pos, "quote", w.builtin("quote")), definition)
		b.Scan([]*reader.Syntax{expand.List(pos, expand.Fixed(pos, "share-macro", w.inCollection("host", "share-macro")), quoted)})
	}
}

// learnSharedMacros reports whether it has just turned out that there is such code.
func (w *whole) learnSharedMacros() bool {
	if w.loadsMacros && !w.lessons.sharesMacros && w.evaluates() {
		_, w.lessons.sharesMacros = w.usesOfEval()
		return w.lessons.sharesMacros
	}
	return false
}

// spliceFile scans a file as if its forms stood at pos, in the interaction
// environment, and returns them.
func (w *whole) spliceFile(b *expand.Body, file string, pos cps.Pos) []*reader.Syntax {
	w.main.visibility = everythingAlways
	if dir := w.files.Dir(file); !slices.Contains(w.sourceDirs, dir) {
		w.sourceDirs = append(w.sourceDirs, dir)
	}
	forms := w.readIncluded(file, pos, false)
	b.ScanInTurn(forms)
	return forms
}

// learnMadeFiles notes the spliced files that the program may write before it
// loads them, and reports whether there are any: those that it names again, if
// it changes files at all.
func (w *whole) learnMadeFiles(program *cps.Program) (learned bool) {
	if len(w.loadedFiles) == 0 || !changesFiles(program) {
		return false
	}
	for _, form := range w.forms {
		core.Walk(form.Value, func(e core.Expr) bool {
			if c, ok := e.(*core.Const); ok && c.Literal.Kind == cps.String && slices.Contains(w.loadedFiles, c.Literal.Text) {
				w.lessons.madeFiles[c.Literal.Text], learned = true, true
			}
			return true
		})
	}
	return learned
}

func changesFiles(program *cps.Program) (found bool) {
	visit := func(node cps.Expr) bool {
		call, ok := node.(*cps.Call)
		found = found || ok && call.Op == cps.OpPrim && prim.Of(call.Prim).ChangesFiles
		return !found
	}
	for _, g := range program.Globals {
		cps.Walk(g.Init, visit)
	}
	cps.Walk(program.Main, visit)
	return found
}
