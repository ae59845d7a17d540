package main

import (
	"strconv"
	"strings"
	"text/scanner"

	"github.com/schemeflow/schemeflow/cps"
)

type kind int

const (
	textNode     kind = iota // "text"
	nameNode                 // name
	functionNode             // fn(params) parts[0]
	callNode                 // parts[0](parts[1:]); at its opening bracket
	joinNode                 // parts[0] + parts[1]
	ifNode                   // if parts[0] then parts[1] else parts[2]
	letNode                  // let text = parts[0], as a statement
)

type node struct {
	kind          kind
	pos           cps.Pos
	text          string
	params, parts []*node
}

type parser struct {
	scanner.Scanner
	file  *cps.File
	token rune
	err   error
}

// parse returns the statements of a file.
func parse(file *cps.File) ([]*node, error) {
	p := &parser{file: file}
	p.Init(strings.NewReader(file.Text))
	p.Error = func(_ *scanner.Scanner, message string) { p.fail(message) }
	var statements []*node
	for p.token = p.Scan(); p.token != scanner.EOF && p.err == nil; p.expect(";") {
		if !p.accept("let") {
			statements = append(statements, p.expression())
			continue
		}
		let := p.name()
		p.expect("=")
		let.kind, let.parts = letNode, []*node{p.expression()}
		statements = append(statements, let)
	}
	return statements, p.err
}

func (p *parser) here() cps.Pos {
	return cps.Pos{File: p.file, Line: int32(p.Line), Col: int32(p.Column)}
}

func (p *parser) fail(message string) {
	if p.err == nil {
		p.err = cps.Errorf(p.here(), "%s", message)
	}
}

func (p *parser) accept(text string) bool {
	if p.err != nil || p.TokenText() != text {
		return false
	}
	p.token = p.Scan()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail("expected " + text)
	}
}

func (p *parser) name() *node {
	n := &node{kind: nameNode, pos: p.here(), text: p.TokenText()}
	if p.token != scanner.Ident {
		p.fail("expected a name")
	}
	p.accept(n.text)
	return n
}

// list reads the rest of a list in brackets.
func (p *parser) list(item func() *node) (items []*node) {
	for p.err == nil && !p.accept(")") {
		if len(items) > 0 {
			p.expect(",")
		}
		items = append(items, item())
	}
	return items
}

func (p *parser) expression() *node {
	n := p.operand()
	for {
		pos := p.here()
		switch {
		case p.accept("("):
			n = &node{kind: callNode, pos: pos, parts: append([]*node{n}, p.list(p.expression)...)}
		case p.accept("+"):
			n = &node{kind: joinNode, pos: pos, parts: []*node{n, p.expression()}}
		default:
			return n
		}
	}
}

func (p *parser) operand() *node {
	n := &node{pos: p.here()}
	switch {
	case p.token == scanner.String:
		n.text, _ = strconv.Unquote(p.TokenText()) // the scanner has checked it
		p.accept(p.TokenText())
	case p.accept("fn"):
		p.expect("(")
		n.kind, n.params = functionNode, p.list(p.name)
		n.parts = []*node{p.expression()}
	case p.accept("if"):
		n.kind, n.parts = ifNode, []*node{p.expression()}
		p.expect("then")
		n.parts = append(n.parts, p.expression())
		p.expect("else")
		n.parts = append(n.parts, p.expression())
	default:
		return p.name()
	}
	return n
}
