package workspace

import (
	"slices"
	"time"

	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/internal/diagnose/check"
)

// checkEarly publishes the errors that the edited forms have, whatever they are given.
func (r *round) checkEarly(p *program, texts *texts) {
	var early []Diagnostic
	if excerpt, err := p.editing.Excerpt(); err == nil && excerpt != nil {
		options := check.Options{Analysis: cfa.Options{MaxStates: maxEarlyStates}}
		if found, err := check.Check(r.ctx, r.options.Facts(excerpt.Program), excerpt.Warnings, options); err == nil {
			for _, f := range found.List {
				if f.Severity == check.Error && !p.refuted[f.Message] {
					early = append(early, texts.diagnostic(f))
				}
			}
		}
	}
	r.publish(func() { p.errors, p.early = nil, early })
}

// maxEarlyStates keeps the early check short.
const maxEarlyStates = 50_000

// An outcome is what a whole check gives.
type outcome struct {
	findings []Diagnostic
	facts    *Facts
	err      error
}

// check takes a loaded program to its findings and facts. The work is left to end by
// itself if the round is cancelled, so that the next edit need not wait for it.
func (r *round) check(p *program) {
	l, started := p.unchecked, time.Now()
	if l == nil || r.ctx.Err() != nil {
		return
	}
	outcomes := make(chan outcome, 2)
	go r.checkWhole(l, p.Settings.Check, outcomes)
	for {
		select {
		case <-r.ctx.Done():
			p.checkTime = max(p.checkTime, time.Since(started))
			return
		case o := <-outcomes:
			switch {
			case r.ctx.Err() != nil:
			case o.err != nil:
				p.unchecked = nil
				failure := l.errorDiagnostics(o.err, p.Files[0])
				r.publish(func() { p.findings, p.early = failure, nil })
				return
			case o.facts == nil:
				p.checkTime = time.Since(started)
				r.takeFindings(p, l, o.findings)
			default:
				p.unchecked = nil
				r.update(func() { p.facts = o.facts })
				return
			}
		}
	}
}

func (r *round) takeFindings(p *program, l *loaded, findings []Diagnostic) {
	if l.IsRepaired() { // what is wrong with our repair is not the user's concern
		return
	}
	for _, early := range p.early {
		if !slices.ContainsFunc(findings, func(d Diagnostic) bool { return d.Message == early.Message }) {
			if p.refuted == nil || len(p.refuted) > maxRefuted {
				p.refuted = map[string]bool{}
			}
			p.refuted[early.Message] = true
		}
	}
	r.publish(func() { p.findings, p.early = findings, nil })
}

const maxRefuted = 100

// checkWhole sends the findings and then the facts, or an error.
func (r *round) checkWhole(l *loaded, options check.Options, outcomes chan<- outcome) {
	r.checking.Lock()
	defer r.checking.Unlock()
	defer func() {
		if thrown := recover(); thrown != nil {
			outcomes <- outcome{err: internalError(thrown)}
		}
	}()
	if r.ctx.Err() != nil {
		return
	}
	found, rounds, err := check.Inspect(r.ctx, r.options.Facts(l.Program), l.Warnings, options)
	if err != nil {
		outcomes <- outcome{err: err}
		return
	}
	texts := l.texts.withOutlines(rounds[0].Graph.Files)
	outcomes <- outcome{findings: texts.diagnostics(found, l.Warnings)}
	if facts := newFacts(r.ctx, texts, rounds); facts != nil {
		outcomes <- outcome{facts: facts}
	}
}
