// Command quill compiles a tiny language of text and functions to JavaScript.
// It uses schemeflow as a pass, with a domain and a time abstraction of its own,
// to escape HTML only where a user's text can arrive, and to leave out the
// functions that are never called.
//
//	go run . greeting.quill
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow"
	"github.com/schemeflow/schemeflow/cfa"
	"github.com/schemeflow/schemeflow/cps"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: quill FILE")
	}
	text, err := os.ReadFile(args[0])
	if err != nil {
		return err
	}
	code, err := compile(context.Background(), &cps.File{Name: args[0], Text: string(text)}, byStatement{})
	fmt.Print(code)
	return err
}

func compile(ctx context.Context, file *cps.File, time cfa.TimeAbstraction) (string, error) {
	statements, err := parse(file)
	if err != nil {
		return "", err
	}
	converted, err := convert(statements)
	if err != nil {
		return "", err
	}
	program, err := schemeflow.FromCPS(converted, quill)
	if err != nil {
		return "", err
	}
	analysis, err := program.Analyze(ctx, schemeflow.AnalysisOptions{Time: time})
	if err != nil {
		return "", err
	}
	g := generator{called: map[cps.Pos]bool{}, exposed: map[cps.Pos]bool{}}
	for _, lambda := range converted.Lambdas {
		if lambda.Kind == cps.ProcLambda {
			g.called[lambda.Pos] = analysis.Entered(lambda)
		}
	}
	for _, call := range converted.Calls {
		if analysis.Reached(call) && !analysis.Succeeds(call) {
			return "", cps.Errorf(call.Pos, "this always fails")
		}
		if call.Prim == show {
			g.exposed[call.Pos] = analysis.Arg(call, 0).May(untrusted)
		}
	}
	return g.each(statements, ";\n") + ";\n", nil
}

// A generator writes JavaScript, given the facts by position. The page supplies
// ask, show and escapeHTML.
type generator struct{ called, exposed map[cps.Pos]bool }

func (g generator) each(nodes []*node, separator string) string {
	code := make([]string, len(nodes))
	for i, n := range nodes {
		code[i] = g.code(n)
	}
	return strings.Join(code, separator)
}

func (g generator) code(n *node) string {
	switch n.kind {
	case nameNode:
		return n.text
	case letNode:
		return "const " + n.text + " = " + g.code(n.parts[0])
	case joinNode:
		return "(" + g.each(n.parts, " + ") + ")"
	case ifNode:
		return "(" + g.code(n.parts[0]) + " ? " + g.each(n.parts[1:], " : ") + ")"
	case functionNode:
		if !g.called[n.pos] {
			return "({/* never called */})"
		}
		return "((" + g.each(n.params, ", ") + ") => " + g.code(n.parts[0]) + ")"
	case callNode:
		if g.exposed[n.pos] {
			return "show(escapeHTML(" + g.code(n.parts[1]) + "))"
		}
		return g.code(n.parts[0]) + "(" + g.each(n.parts[1:], ", ") + ")"
	default:
		return strconv.Quote(n.text)
	}
}
