package host

import (
	"errors"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/datum"
	"github.com/schemeflow/schemeflow/internal/expand"
	"github.com/schemeflow/schemeflow/internal/machine"
	"github.com/schemeflow/schemeflow/internal/reader"
	"github.com/schemeflow/schemeflow/redex/internal/fault"
	"github.com/schemeflow/schemeflow/redex/internal/racket"
)

// A module is a file, or a submodule in one.
type module struct {
	path   string
	forms  []*Syntax
	parent *module
	// seesParent says that it has all its parent's names, as module+ does.
	seesParent bool
	// isTests says that it is there only to test, so that all of it is needed.
	isTests bool

	state      moduleState
	env        *expand.Env
	declared   map[string]bool // the names that it will define
	imports    []importSet
	provides   []*Syntax
	submodules map[string]*module
}

type moduleState uint8

const (
	unread moduleState = iota
	running
	finished
)

// Load runs a model file.
func (h *Host) Load(path string) { h.main = h.file(path, cps.Pos{}) }

// RunTests runs the model's test submodule, if it has one.
func (h *Host) RunTests() {
	if tests := h.main.submodules["test"]; tests != nil {
		h.instantiate(tests, cps.Pos{})
	}
}

// Eval returns the value of host code, written as if at the end of the model.
func (h *Host) Eval(name, text string) datum.Value {
	forms, err := reader.Read(&cps.File{Name: name, Text: text}, reader.Options{Racket: true})
	if err != nil {
		fault.Raise(&Malformed{err})
	}
	value, err := h.Scheme.Eval(h.main.env, forms...)
	if err != nil {
		fault.Raise(err)
	}
	return value
}

func (h *Host) file(path string, from cps.Pos) *module {
	if h.modules[path] == nil {
		forms, err := h.read(path)
		if err != nil && !errors.As(err, new(*cps.Error)) {
			err = &cps.Error{Pos: from, Message: err.Error()}
		}
		if err != nil {
			fault.Raise(&Malformed{err})
		}
		if len(forms) == 1 && forms[0].Head() == "module" && len(forms[0].Items) >= 3 {
			forms = forms[0].Items[3:]
		}
		h.modules[path] = &module{path: path, forms: forms}
	}
	h.instantiate(h.modules[path], from)
	return h.modules[path]
}

// instantiate runs a module, once.
func (h *Host) instantiate(m *module, from cps.Pos) {
	if m.state == running {
		fault.Raise(&Malformed{cps.Errorf(from, "%s requires itself", m.path)})
	}
	if m.state == finished {
		return
	}
	m.state, m.declared, m.submodules = running, map[string]bool{}, map[string]*module{}
	m.env = &expand.Env{Fallback: func(name datum.Symbol) expand.Binding { return h.imported(m, name) }}
	h.running = append(h.running, m)
	defer func() { m.state, h.running = finished, h.running[:len(h.running)-1] }()

	body, requires := m.sort(m.forms)
	for _, spec := range requires {
		m.imports = append(m.imports, h.require(m, spec))
	}
	h.findTests(body)
	for _, form := range body {
		h.runForm(m, form)
	}
	definitions := h.unchecked
	h.unchecked = nil
	for _, definition := range definitions {
		h.wellFormed(definition.Check)
	}
}

// defineProvide lets a macro expand to provide.
func (h *Host) defineProvide() {
	h.DefineMacro("provide", func(u racket.Use) *Syntax {
		if len(h.running) > 0 {
			m := h.running[len(h.running)-1]
			m.provides = append(m.provides, u.Form.Items[1:]...)
		}
		return u.Call("void")
	})
}

// sort takes in the declarations among the forms, and returns the rest.
func (m *module) sort(forms []*Syntax) (body, requires []*Syntax) {
	for _, form := range forms {
		switch head := form.Head(); {
		case head == "begin":
			inner, more := m.sort(form.Items[1:])
			body, requires = append(body, inner...), append(requires, more...)
		case head == "require":
			requires = append(requires, form.Items[1:]...)
		case head == "provide":
			m.provides = append(m.provides, form.Items[1:]...)
		case head == "provide/contract":
			m.provides = append(m.provides, withItem(form, 0, expand.Symbol(form.Pos, "contract-out")))
		case head == "module+" && len(form.Items) >= 2:
			m.addSubmodule(form.Items[1].Name(), true, form.Items[2:])
		case (head == "module" || head == "module*") && len(form.Items) >= 3:
			m.addSubmodule(form.Items[1].Name(), form.Items[2].Value == datum.False, form.Items[3:])
		default:
			body = append(body, form)
			for _, name := range namesDefinedBy(form) {
				m.declared[name] = true
			}
		}
	}
	return body, requires
}

func (m *module) addSubmodule(name string, seesParent bool, forms []*Syntax) {
	if m.submodules[name] == nil {
		m.submodules[name] = &module{path: m.path, parent: m, seesParent: seesParent, isTests: seesParent && name == "test"}
	}
	m.submodules[name].forms = append(m.submodules[name].forms, forms...)
}

func namesDefinedBy(form *Syntax) []string {
	if len(form.Items) < 2 {
		return nil
	}
	target := form.Items[1]
	switch form.Head() {
	case "define", "define/contract", "define-syntax", "define-syntax-rule":
		for len(target.Items) > 0 && !target.Cyclic {
			target = target.Items[0]
		}
		return []string{target.Name()}
	case "define-values":
		names := make([]string, len(target.Items))
		for i, id := range target.Items {
			names[i] = id.Name()
		}
		return names
	case "struct", "define-struct":
		return racket.StructNames(form)
	}
	if d, ok := definers()[form.Head()]; ok {
		if id := d.definedBy(form); id != nil {
			return []string{id.Name()}
		}
	}
	return nil
}

func (h *Host) mentionsTests(form *Syntax) (mentions bool) {
	racket.Walk(form, func(part *Syntax) { mentions = mentions || h.reachesTests[part.Name()] })
	return mentions
}

// findTests adds to the names whose use may run a test.
func (h *Host) findTests(body []*Syntax) {
	for changed := true; changed; {
		changed = false
		for _, form := range body {
			for _, name := range namesDefinedBy(form) {
				if name != "" && !h.reachesTests[name] && h.mentionsTests(form) {
					h.reachesTests[name], changed = true, true
				}
			}
		}
	}
}

// runForm runs a top-level form. One that needs more of Racket than we have is
// left alone, unless that would lose a test.
func (h *Host) runForm(m *module, form *Syntax) {
	value, err := h.Scheme.Eval(m.env, h.markDefinition(form))
	if err == nil {
		if value != racket.Void {
			h.Emit(h.Print(value) + "\n")
		}
		return
	}
	if h.Engine.Context.Err() != nil || !cannotRun(err) {
		fault.Raise(err)
	}
	err = h.explain(err)
	switch names := namesDefinedBy(form); {
	case names != nil:
		for _, name := range names {
			h.unavailable[name] = err
		}
	case m.isTests || h.mentionsTests(form) || strings.HasPrefix(form.Head(), "test") || strings.HasPrefix(form.Head(), "check-"):
		h.record(form.Pos, "cannot run the tests here", err.Error())
	default:
		h.Tally.Skipped = append(h.Tally.Skipped, Note{form.Pos, rootCause(err).Error()})
	}
}

func cannotRun(err error) bool {
	if errors.As(err, new(*Malformed)) || racket.IsLimit(err) {
		return false
	}
	_, missing := racket.MissingName(err)
	failedToExpand := !errors.As(err, new(*machine.Error))
	return missing || failedToExpand || errors.As(err, new(*racket.Unsupported))
}

// unavailableError is the use of a name whose definition could not be run.
type unavailableError struct {
	pos   cps.Pos
	name  string
	cause error
}

func (e *unavailableError) Error() string {
	return (&cps.Error{Pos: e.pos, Message: e.name + " is needed, but cannot be defined: " + rootCause(e.cause).Error()}).Error()
}

func rootCause(err error) error {
	if unavailable, ok := errors.AsType[*unavailableError](err); ok {
		return rootCause(unavailable.cause)
	}
	return err
}

// explain traces the use of an unavailable name to its cause, and leaves an
// error of the rules with its own place only.
func (h *Host) explain(err error) error {
	if malformed, ok := errors.AsType[*Malformed](err); ok {
		return malformed
	}
	run, ok := errors.AsType[*machine.Error](err)
	if !ok {
		return err
	}
	if name, missing := racket.MissingName(err); missing && h.unavailable[name] != nil {
		return &unavailableError{run.Pos, name, h.unavailable[name]}
	}
	if placed, ok := run.Err.(*cps.Error); ok && placed.Pos.IsValid() { //nolint:errorlint // a wrapped one has gained context
		return placed
	}
	return err
}

// imported returns what a name means in m if m does not define it.
func (h *Host) imported(m *module, name datum.Symbol) expand.Binding {
	if m.declared[name.Name()] {
		return nil
	}
	for _, set := range slices.Backward(m.imports) {
		if binding := set.lookup(name.Name()); binding != nil && !set.isBuiltIn {
			return binding
		}
	}
	if m.seesParent {
		if binding := m.parent.env.Lookup(name); binding != nil {
			return binding
		}
	}
	for _, set := range m.imports {
		if binding := set.lookup(name.Name()); binding != nil {
			return binding
		}
	}
	return h.Base.Lookup(name)
}
