package random

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schemeflow/schemeflow/internal/oracle/hosts"
	"github.com/schemeflow/schemeflow/optimize"
	"github.com/schemeflow/schemeflow/scheme"
)

// hostTimeout is far more than any program needs, even on a busy machine.
const hostTimeout = 2 * time.Minute

// A host holds a real Scheme system against the machine.
type host struct{ hosts.Batch }

// agrees may go without some passes, which leaves the emitter other shapes to deal with.
func (h *host) agrees(disabled []string, with setting) check {
	return h.agreesWhenRun(disabled, with, h.RunBuilt)
}

// agreesAlone gives the program a process of its own, which checks the batch too.
func (h *host) agreesAlone(with setting) check {
	return h.agreesWhenRun(nil, with, func(ctx context.Context, built string) (hosts.Outcome, error) { return h.Run(ctx, built, "") })
}

func (h *host) agreesWhenRun(disabled []string, with setting, run func(context.Context, string) (hosts.Outcome, error)) check {
	claim := h.Title + " runs the build alike"
	return check{claim: claim, setting: with, flags: flagsFor(h.Target, disabled), run: func(ctx context.Context, s *subject) error {
		if dependsOnHost(s.text) || s.leeway.concerns(h.Host) {
			return errNotApplicable
		}
		built, err := optimised(ctx, s.program, with, optimize.Options{Rules: scheme.Rules(h.Target), Disable: disabled})
		if err != nil {
			return err
		}
		var text strings.Builder
		if err := scheme.Emit(&text, built, h.Target); err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(ctx, hostTimeout)
		defer cancel()
		got, err := run(ctx, text.String())
		if err != nil {
			return err
		}
		if err := h.compare(got, s.want); err != nil {
			return err
		}
		return compareReport(got.Stderr, s)
	}}
}

func (h *host) compare(got hosts.Outcome, want outcome) error {
	status := want.status
	if want.ending != "" {
		status = h.ErrorStatus
	}
	if output := withoutOpaqueDetail(got.Stdout); output != want.output || got.Status != status {
		return fmt.Errorf("the outcome differs: it is %q with status %d, and should be %v\n%s", output, got.Status, want, got.Stderr)
	}
	return nil
}

// compareReport checks what a build has printed on standard error.
func compareReport(report string, s *subject) error {
	switch {
	case s.want.ending == "" && report != "" && !s.leeway.unwound:
		return fmt.Errorf("standard error is not empty: %s", report)
	case s.want.ending == "":
	case !strings.Contains(report, fmt.Sprintf("%s:%d: error: ", sourceName, s.failedAt.Line)):
		return fmt.Errorf("the error's place differs: it should be %v\n%s", s.failedAt, report)
	}
	// Hosts agree on the notation of integers, plain symbols and lists.
	raised, ok := strings.CutPrefix(s.want.ending, "raises ")
	if ok && !strings.ContainsAny(raised, `.#|"\+`) && !strings.Contains(raised, "quote") && len(raised) < 200 && !strings.Contains(report, raised) {
		return fmt.Errorf("the error's text differs: it should be %s\n%s", raised, report)
	}
	return nil
}

// sourcePreludes makes each host that can run the source of a control program
// speak R7RS. Gambit 4.9.3 has no guard, and runs no after thunks when it exits.
func sourcePreludes() map[string]string {
	return map[string]string{
		// Chez's own parameterize converts each value as it binds it, and again on the way out.
		"chez": `
			(define converters (make-weak-eq-hashtable))
			(define (make-parameter value . converter)
			  (let* ((convert (if (null? converter) values (car converter))) (p (#%make-parameter (convert value))))
			    (eq-hashtable-set! converters p convert)
			    p))
			(define-syntax parameterize
			  (syntax-rules ()
			    ((_ ((p value) ...) body ...)
			     (let ()
			       (import (only (chezscheme) parameterize))
			       (parameterize ((p ((eq-hashtable-ref converters p values) value)) ...) body ...)))))
			(define (error message . irritants) (apply #%error #f message irritants))
			(define (emergency-exit status) (#%$current-winders '()) (exit status))
			(define (get-output-string port) (let ((text (#%get-output-string port))) (put-string port text) text))
			(define (write x) (if (eof-object? x) (display "#<eof>") (#%write x)))
			(define (write-string text) (display text))`,
		// Guile's own dynamic-wind has the fault that the support code describes.
		"guile": `
			(import (except (scheme base) dynamic-wind) (scheme write) (scheme process-context))
			(define padding (make-parameter #f))
			(define (dynamic-wind before thunk after)
			  ((@ (guile) dynamic-wind) (lambda () (before)) (lambda () (parameterize ((padding #f)) (thunk))) (lambda () (after))))`,
	}
}

// Guile ignores a handler that is installed inside another, takes exit for an
// exception, and tries the tests of a guard before it leaves the body's winds.
var notR7RSOnGuile = regexp.MustCompile(`\(with-exception-handler|\(exit|\(guard \(\S+ \(\(`)

// runsSourceAlike holds the machine itself against the host. It is for control
// programs, which do not depend on the order of operands.
func (h *host) runsSourceAlike() check { return h.runsSourceAfter(sourcePreludes()[h.Name]) }

func (h *host) runsSourceAfter(prelude string) check {
	return check{claim: h.Title + " runs the source alike", run: func(ctx context.Context, s *subject) error {
		if h.Name == "guile" && (s.leeway.unwound || notR7RSOnGuile.MatchString(s.text)) {
			return errNotApplicable
		}
		ctx, cancel := context.WithTimeout(ctx, hostTimeout)
		defer cancel()
		got, err := h.RunAfter(ctx, prelude, s.text)
		if err != nil {
			return err
		}
		return h.compare(got, s.want)
	}}
}

// dependsOnHost reports whether a program uses a function whose last digit,
// exactness or sign of zero differs between systems. docs/numbers.md lists such differences.
func dependsOnHost(program string) bool {
	return slices.ContainsFunc([]string{"(sin ", "(atan ", "(exp ", "(log ", "(sqrt ", "(expt ", "(round "}, func(call string) bool {
		return strings.Contains(program, call)
	})
}
