package prim

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/port"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/runtime/machine"
)

// A Host is the world outside a running program. Every field may be left out.
type Host struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Unbuffered sends each write to Stdout at once, as a terminal needs.
	Unbuffered bool
	// Args is what command-line returns. Without any, that is one empty name.
	Args     []string
	Compiler Compiler
	// MaxData, if positive, bounds the bytes of data that the program may make in
	// all. With a bound on steps, that bounds its memory.
	MaxData int64
	// ReadOnly ends the run at a primitive that would change a file. That keeps it
	// safe to expand the macros of a program that one would not run.
	ReadOnly bool
	// Files, if set, is all that it can read, in place of the operating system's files.
	Files fs.FS
}

// A Compiler serves eval and load. An error from it is raised in the program,
// unless it is a *machine.Error.
type Compiler interface {
	// Environment returns a value of datum.KindEnvironment that has these imports.
	Environment(m *machine.Machine, importSets []datum.Value) (datum.Value, error)
	// Interaction returns the environment of the program's top level.
	Interaction(m *machine.Machine) (datum.Value, error)
	// Compile returns a procedure without parameters that evaluates expr.
	Compile(m *machine.Machine, expr, env datum.Value) (datum.Value, error)
	// CompileFile is like Compile, for the forms of a file.
	CompileFile(m *machine.Machine, name string, env datum.Value) (datum.Value, error)
}

// A Runtime is Scheme as the language of one machine.
type Runtime struct {
	host                  Host
	stdin, stdout, stderr *port.Port
	// files holds the file ports that are open.
	files   map[*port.Port]struct{}
	started time.Time
	chez    chezState
	data    int64 // what counts against Host.MaxData

	recordTypes recordTypes
	// settings holds the values of Chez Scheme's own parameters, once one is used.
	settings map[string]datum.Value
}

// NewRuntime returns the state for one run. Call Close when it is over.
func NewRuntime(host Host) *Runtime {
	const either = port.Textual | port.Binary
	if len(host.Args) == 0 {
		host.Args = []string{""} // R7RS promises a name before the arguments
	}
	r := &Runtime{
		host:    host,
		stdin:   port.Reading(cmp.Or[io.Reader](host.Stdin, strings.NewReader("")), either, nil),
		stdout:  port.Writing(cmp.Or(host.Stdout, io.Discard), either, nil),
		stderr:  port.Writing(cmp.Or(host.Stderr, io.Discard), either, nil),
		files:   map[*port.Port]struct{}{},
		started: time.Now(),
	}
	r.stdin.Tied, r.stderr.Tied = r.stdout, r.stdout
	r.stdout.Unbuffered, r.stderr.Unbuffered = host.Unbuffered, true
	return r
}

// Primitive implements machine.Language.
func (r *Runtime) Primitive(p *cps.Prim) machine.Primitive {
	decl := Of(p)
	if decl == nil {
		return machine.Primitive{}
	}
	if r.host.ReadOnly && decl.ChangesFiles {
		return machine.Primitive{Run: func(*machine.Machine, []datum.Value) (datum.Value, error) {
			return nil, &cps.Error{Message: "a macro cannot use " + qualified.Bare(p.Name)}
		}}
	}
	if r.host.Files != nil {
		decl = r.confined(decl)
	}
	needs := make([]datum.Kinds, len(decl.Needs))
	for i, need := range decl.Needs {
		needs[i] = kindsOf(need)
	}
	if r.host.MaxData > 0 {
		budgeted := machine.Primitive{Needs: needs, Run: r.budgeted(decl)}
		if decl.Effects&cps.Allocates == 0 {
			budgeted.Intrinsic = decl.Intrinsic
		}
		return budgeted
	}
	return machine.Primitive{Needs: needs, Run: decl.Run, Intrinsic: decl.Intrinsic}
}

// Flush writes out what the program has sent to standard output.
func (r *Runtime) Flush() error { return r.stdout.Flush() }

// Close flushes, and closes the files that the program has left open.
func (r *Runtime) Close() error {
	err := r.Flush()
	for file := range r.files {
		err = errors.Join(err, file.Close())
	}
	clear(r.files)
	return err
}

func runtimeOf(m *machine.Machine) *Runtime { return m.Language().(*Runtime) }
