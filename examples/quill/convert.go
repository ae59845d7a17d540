package main

import (
	"cmp"
	"maps"

	"github.com/schemeflow/schemeflow/cps"
)

type scope map[string]*cps.Var

// A converter turns syntax into CPS. Its block is where the next call goes.
type converter struct {
	*cps.Builder
	block *cps.Block
	err   error
}

func convert(statements []*node) (*cps.Program, error) {
	c, names := &converter{Builder: cps.NewBuilder(quill.Name)}, scope{}
	c.block = c.Main()
	for _, statement := range statements {
		if statement.kind != letNode {
			c.value(statement, names)
			continue
		}
		if names[statement.text] != nil {
			return nil, cps.Errorf(statement.pos, "%s is defined twice", statement.text)
		}
		value := c.value(statement.parts[0], names)
		names[statement.text] = c.Var(statement.pos, statement.text)
		c.block.Let(statement.pos, names[statement.text], value)
	}
	c.block.Return(cps.Pos{})
	program, err := c.Program()
	return program, cmp.Or(c.err, err)
}

// value adds the calls that compute n, and returns what then stands for it.
func (c *converter) value(n *node, names scope) cps.Expr {
	switch n.kind {
	case nameNode:
		if names[n.text] == nil && c.err == nil {
			c.err = cps.Errorf(n.pos, "%s is not defined", n.text)
		}
		return names[n.text]
	case functionNode:
		return c.function(n, names)
	case ifNode:
		return c.conditional(n, names)
	case joinNode:
		args := c.values(n.parts, names)
		return c.block.Prim(n.pos, join, args...)
	case callNode:
		if operator := n.parts[0]; operator.kind == nameNode && prims[operator.text] != nil {
			args := c.values(n.parts[1:], names)
			return c.block.Prim(n.pos, prims[operator.text], args...)
		}
		all := c.values(n.parts, names)
		return c.block.Call(n.pos, all[0], all[1:]...)
	default:
		return &cps.Literal{Kind: cps.String, Text: n.text}
	}
}

func (c *converter) values(nodes []*node, names scope) (values []cps.Expr) {
	for _, n := range nodes {
		values = append(values, c.value(n, names))
	}
	return values
}

func (c *converter) function(n *node, outer scope) cps.Expr {
	names, params := maps.Clone(outer), make([]*cps.Var, len(n.params))
	for i, param := range n.params {
		params[i] = c.Var(param.pos, param.text)
		names[param.text] = params[i]
	}
	around := c.block
	procedure, body := c.Procedure(n.pos, "", params...)
	c.block = body
	result := c.value(n.parts[0], names)
	c.block.Return(n.pos, result)
	c.block = around
	return procedure
}

func (c *converter) conditional(n *node, names scope) cps.Expr {
	test, result := c.value(n.parts[0], names), c.Var(cps.Pos{}, "result")
	done, rest := c.block.Label(n.pos, "done", result)
	yes, no := c.block.Test(n.pos, test)
	for i, branch := range []*cps.Block{yes, no} {
		c.block = branch
		value := c.value(n.parts[1+i], names)
		c.block.Jump(n.pos, done, value)
	}
	c.block = rest
	return result
}
