package emit

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
)

// Chez's compiler takes a form through each pass as a whole, so the time that it
// spends collecting grows faster than the form. A program with much code that runs
// only once, such as a suite of tests, is therefore written in parts: a library with
// all the rest, then a form for each stretch of that code, and then the run.

const (
	// minDetached is how many nodes must run only once for parts to be worth their cost.
	minDetached = 12_000
	// partSize is the number of nodes from which code gets a form of its own.
	partSize = 1500
)

// detachParts takes the code that runs only once out of a large program. It returns
// that code as assignments of procedures to new variables, which the program calls.
func (u *unit) detachParts() (parts []*node) {
	if u.size < 2*minDetached || u.module != "" || len(u.declarations)+len(u.imports)+len(u.names.hostCode) > 0 {
		return nil
	}
	large, total := u.largeAndCalledOnce()
	sizes := make([]int, len(u.main))
	for i, form := range u.main {
		sizes[i] = form.size()
		total += sizes[i]
	}
	if total < minDetached {
		return nil
	}
	detach := func(name *variable, value *node) {
		u.variables = append(u.variables, definition{name: name})
		parts = append(parts, &node{kind: assignment, variable: name, args: []*node{value}})
	}
	u.constants = slices.DeleteFunc(u.constants, func(d definition) bool {
		if large[d.name] {
			detach(d.name, d.value)
		}
		return large[d.name]
	})
	var calls []*node
	start, size := 0, 0
	for i := range u.main {
		if size += sizes[i]; size >= partSize {
			name := &variable{name: "part", global: true}
			u.globals = append(u.globals, name)
			detach(name, thunkOf(u.main[start:i+1]))
			calls = append(calls, &node{kind: application, args: []*node{{kind: reference, variable: name}}})
			start, size = i+1, 0
		}
	}
	u.main = append(calls, u.main[start:]...)
	return parts
}

// largeAndCalledOnce finds the large procedures whose one use is a call in code that
// runs only once, and adds up their sizes.
func (u *unit) largeAndCalledOnce() (large map[*variable]bool, total int) {
	usedOnce := map[*variable]*node{}
	for _, d := range u.constants {
		if d.value.kind == procedure && d.name.seen == 1 {
			usedOnce[d.name] = d.value
		}
	}
	large = map[*variable]bool{}
	var search func(n *node)
	search = func(n *node) {
		for _, s := range n.statements {
			if s.value != nil {
				search(s.value)
			}
		}
		for _, arg := range n.args {
			search(arg)
		}
		if n.kind != application || usedOnce[n.args[0].variable] == nil {
			return
		}
		name := n.args[0].variable
		if size := usedOnce[name].size(); size >= partSize {
			large[name], total = true, total+size
		}
		for _, c := range usedOnce[name].clauses {
			search(c.body)
		}
	}
	for _, form := range u.main {
		search(form)
	}
	return large, total
}

func (n *node) size() (nodes int) {
	n.walk(nil, func(*node) { nodes++ })
	return nodes
}

func thunkOf(forms []*node) *node {
	void := &node{kind: constant, literal: &cps.Literal{Kind: cps.Unspecified}}
	body := &node{kind: block, args: []*node{void}, scopes: &scopes{}}
	for _, form := range forms {
		body.statements = append(body.statements, statement{kind: perform, value: form})
	}
	return &node{kind: procedure, scopes: &scopes{clauses: []clause{{body: body}}}}
}

// writeChezParts writes a program whose tokens are its definitions, then each of its
// parts, and then its run. Starts says where each of those but the first begins.
func writeChezParts(t *target, u *unit, tokens []token, starts []int) []byte {
	ofSupport, ofProgram := u.namesIn(tokens[starts[0]:])
	p := page{text: []byte(chezHeader)}
	p.writeLines("(library (%built) (export %support) (import (only (chezscheme) import module implicit-exports))", 0)
	p.writeLines("(module (%support) (implicit-exports #t)\n(import (chezscheme))\n"+withoutPositions, 0)
	p.openModule("%support", append(ofSupport, "%run", "%program"))
	u.names.writeSupport(&p, 0)
	p.openModule("%program", ofProgram)
	p.writeForms(tokens[:starts[0]], 0)
	p.text = append(p.text, ")))))"...)
	for i, start := range starts {
		p.writeLines("\n(let () (import (chezscheme) (%built))\n"+withoutPositions+"(let () (import %support) (let () (import %program)", 0)
		if i+1 < len(starts) {
			p.writeForms(tokens[start:starts[i+1]], 0)
		} else {
			p.openRun(t, u)
			p.writeForms(tokens[start:], 0)
			p.text = append(p.text, "))"...)
		}
		p.text = append(p.text, "))))"...)
	}
	return append(p.text, '\n')
}

func (p *page) openModule(name string, exports []string) {
	p.writeLines("(module "+name+" ("+strings.Join(exports, " ")+")\n(implicit-exports #t)", 0)
}

// namesIn returns the names that some tokens use of the support code, and of the program's globals.
func (u *unit) namesIn(tokens []token) (ofSupport, ofProgram []string) {
	used := map[*string]bool{}
	for _, t := range tokens {
		used[t.spelled] = true
	}
	for _, v := range u.names.all {
		if used[&v.text] && u.names.isNeeded[v.text] && u.names.definition(v.text) != nil {
			ofSupport = append(ofSupport, v.text)
		}
	}
	for _, v := range u.globals {
		if used[&v.text] {
			ofProgram = append(ofProgram, v.text)
		}
	}
	return ofSupport, ofProgram
}
