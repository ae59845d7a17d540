package hosts

import (
	"bufio"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

//go:embed servers/*.scm
var servers embed.FS

// maxPreludes bounds the heap of a server, and so the cost of its collections. It
// starts afresh when it has as many.
const maxPreludes = 2000

// A Batch runs many programs in one process of a host. Most of a small build is
// support code, and most of a run is spent on compiling that. So the process
// keeps each distinct prelude, and only sets its variables anew.
//
// A request is three data on the server's standard input: the number of the
// prelude, a list of its forms if it is new, and a list of the program's forms.
// On Chez Scheme, the prelude of a build starts with the symbol support.
// The answer is a line with the status and two lengths, and then the two outputs.
//
// A host without a server runs each program in a new process.
type Batch struct {
	Host
	dir      string
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	preludes map[string]int
}

// RunBuilt runs what schemeflow has written for the host's target.
func (b *Batch) RunBuilt(ctx context.Context, built string) (Outcome, error) {
	prelude, program, found := strings.Cut(built, "\n;;; The program\n")
	if !found || !b.hasServer() {
		return b.Run(ctx, built, "")
	}
	switch {
	case b.Target == "chez": // which has all in two scopes
		_, prelude, _ = strings.Cut(prelude, "\n;;; Support code\n")
		prelude, program = "support "+prelude, strings.TrimSuffix(program, "))\n")
	case strings.HasPrefix(prelude, "#!"):
		_, prelude, _ = strings.Cut(prelude, "\n")
	}
	return b.RunAfter(ctx, prelude, program)
}

// RunAfter runs a program after a prelude of definitions.
func (b *Batch) RunAfter(ctx context.Context, prelude, program string) (Outcome, error) {
	if !b.hasServer() {
		return b.Run(ctx, prelude+"\n"+program, "")
	}
	if b.process == nil || len(b.preludes) >= maxPreludes {
		if err := b.restart(ctx); err != nil {
			return Outcome{}, err
		}
	}
	process := b.process.Process
	defer context.AfterFunc(ctx, func() { _ = process.Kill() })() // it may have died already
	outcome, err := b.exchange(prelude, program)
	if err != nil {
		b.Close()
		return Outcome{}, fmt.Errorf("the process crashed or hung: %w", err)
	}
	return outcome, nil
}

func (b *Batch) serverFile() string { return "servers/" + b.Name + ".scm" }

func (b *Batch) hasServer() bool {
	_, err := servers.ReadFile(b.serverFile())
	return err == nil
}

func (b *Batch) restart(ctx context.Context) (err error) {
	b.Close()
	if b.dir, err = os.MkdirTemp("", "host-"); err != nil {
		return err
	}
	server, _ := servers.ReadFile(b.serverFile()) // hasServer has read it
	if _, err := b.Prepare(ctx, b.dir, string(server)); err != nil {
		return err
	}
	process := b.Command(context.WithoutCancel(ctx), b.dir)
	if b.requests, err = process.StdinPipe(); err != nil {
		return err
	}
	answers, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	b.process, b.answers, b.preludes = process, bufio.NewReader(answers), map[string]int{}
	return nil
}

// Close ends the process. The next run starts another.
func (b *Batch) Close() {
	if b.process != nil {
		_ = b.process.Process.Kill() // it may have died already
		_ = b.process.Wait()         // reports the kill
	}
	if b.dir != "" {
		_ = os.RemoveAll(b.dir) // nothing depends on it
	}
	b.process, b.dir = nil, ""
}

func (b *Batch) exchange(prelude, program string) (Outcome, error) {
	number, known := b.preludes[prelude]
	if known {
		prelude = ""
	} else {
		number = len(b.preludes)
		b.preludes[prelude] = number
	}
	if _, err := fmt.Fprintf(b.requests, "%d (%s\n) (%s\n)\n", number, prelude, program); err != nil {
		return Outcome{}, err
	}
	var outcome Outcome
	var printed, complained uint32
	_, err := fmt.Fscanln(b.answers, &outcome.Status, &printed, &complained)
	text := make([]byte, printed+complained)
	_, readErr := io.ReadFull(b.answers, text)
	outcome.Stdout, outcome.Stderr = string(text[:printed]), string(text[printed:])
	return outcome, errors.Join(err, readErr)
}
