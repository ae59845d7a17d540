package generate

import (
	"github.com/schemeflow/schemeflow/redex/internal/pattern"
)

const (
	fillTries = 12
	fillSize  = 2 // the height of a term that a derivation leaves open
)

// finish gives values to the variables that a derivation has left open in x,
// and reports whether all the constraints then hold.
func (s *search) finish(x *node) bool {
	if !s.chooseReadings() || !s.fill(x) {
		return false
	}
	for c := s.open; c != nil; c = c.rest {
		if c.kind == checked && !c.check() {
			return false
		}
	}
	return true
}

// chooseReadings commits each list that several productions may match to one.
func (s *search) chooseReadings() bool {
	for c := s.open; c != nil; c = c.rest {
		if c.kind != member || s.holds(c) == yes {
			continue
		}
		readings := s.readings(c.x, c.set.NonTerminal)
		if len(readings) == 0 || !(&instance{store: &s.store}).match(readings[s.Intn(len(readings))], c.x) {
			return false
		}
	}
	return true
}

// fill gives a random value to each variable in x.
func (s *search) fill(x *node) bool {
	if x = x.resolve(); x.isVariable() {
		return s.fillVariable(x)
	}
	for _, item := range x.items {
		if x.ground == nil && !s.fill(item) {
			return false
		}
	}
	return true
}

func (s *search) fillVariable(x *node) bool {
	var sources []*pattern.Node
	for w := x.within; w != nil; w = w.rest {
		sources = append(sources, w.set)
	}
	if sources == nil {
		sources = []*pattern.Node{{Kind: pattern.Any}}
	}
	e := expansion{Generator: s.Generator, language: s.language}
	for try := range fillTries {
		value := e.node(sources[try%len(sources)], s.Intn(fillSize+1))
		if value == nil {
			continue
		}
		before := s.mark()
		if s.equate(x, value) {
			return true
		}
		s.undo(before)
	}
	return false
}
