//go:build unix

package main

import (
	"bufio"
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

//go:embed search.rkt
var searchModule string

// A peer is one Racket process that runs search.rkt, started when it is first asked.
type peer struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

func (p *peer) start(ctx context.Context) (err error) {
	_, body, _ := strings.Cut(searchModule, "\n") // all but the #lang line
	process := exec.CommandContext(ctx, "racket", "-I", "racket/base", "-e", "(module search racket/base\n"+body+") (require 'search)")
	process.Stderr = os.Stderr
	if p.requests, err = process.StdinPipe(); err != nil {
		return err
	}
	answers, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	p.process, p.answers = process, bufio.NewReader(answers)
	return process.Start()
}

func (p *peer) stop() {
	if p.process != nil {
		_ = p.requests.Close() // it ends at the end of its input, and has nothing more to say
		_ = p.process.Wait()
	}
}

func (p *peer) ask(ctx context.Context, request string) (string, error) {
	if p.process == nil {
		if err := p.start(ctx); err != nil {
			return "", err
		}
	}
	fmt.Fprintln(p.requests, request)
	answer, err := p.answers.ReadString('\n')
	if err != nil {
		return "", fmt.Errorf("no answer from Racket: %w", err)
	}
	return strings.TrimSpace(answer), nil
}

func (p *peer) search(ctx context.Context, file, generator string, limit time.Duration) (result, error) {
	answer, err := p.ask(ctx, fmt.Sprintf("(search %q %s %g)", file, generator, limit.Seconds()))
	if err != nil || answer == "#f" {
		return result{}, err
	}
	milliseconds, err := strconv.Atoi(answer)
	return result{true, time.Duration(milliseconds) * time.Millisecond}, err
}

func (p *peer) confirm(ctx context.Context, file, counterexample string) error {
	holds, err := p.ask(ctx, fmt.Sprintf("(check %q %s)", file, counterexample))
	if err == nil && holds != "#f" {
		return fmt.Errorf("in Racket the property holds of %s", counterexample)
	}
	return err
}
