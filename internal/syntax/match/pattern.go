package match

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A success makes the code that runs once a pattern has matched, given the
// variables that are then bound. It is called exactly once.
type success func(bound []syntax) syntax

// match returns code that matches the value of a variable. The code for failure
// is a short call, so it may be repeated.
func (c *compiler) match(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	defer c.Expander.Enter(pattern)()
	switch {
	case pattern.Cyclic:
		expand.Refuse(pattern.Pos, "this pattern contains itself")
	case pattern.Kind == reader.Identifier:
		return c.variable(pattern, value, bound, succeed, fail)
	case pattern.Kind == reader.Vector:
		return c.vector(pattern, value, bound, succeed, fail)
	case pattern.Kind != reader.List:
		return c.literal(pattern, value, succeed(bound), fail)
	case len(pattern.Items) == 0:
		return c.call("if", c.call("null?", value), succeed(bound), fail)
	}
	if pattern.IsList() {
		if code := c.operator(pattern, value, bound, succeed, fail); code != nil {
			return code
		}
	}
	return c.pair(pattern, value, bound, succeed, fail)
}

func indexOf(names []syntax, name syntax) int {
	return slices.IndexFunc(names, func(other syntax) bool { return expand.Key(other) == expand.Key(name) })
}

// variable binds a name or, if the pattern has it already, compares the two values.
func (c *compiler) variable(name, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	switch {
	case name.Name() == "_":
		return succeed(bound)
	case isRepetition(name):
		expand.Fail(name.Pos, "%s must follow a pattern in a list or vector", name.Name())
	case name.Name() == "***":
		expand.Fail(name.Pos, "*** must stand between the last two patterns of a list")
	case indexOf(bound, name) >= 0:
		return c.call("if", c.call("equal?", name, value), succeed(bound), fail)
	}
	return c.let(name, value, succeed(append(slices.Clip(bound), name)))
}

func (c *compiler) literal(wanted, value, then, fail syntax) syntax {
	same := "equal?"
	if _, isString := wanted.Value.(*datum.String); wanted.Kind == reader.Identifier || wanted.Kind == reader.Constant && !isString && wanted.Value.Kind() != datum.KindBytevector {
		same = "eqv?"
	}
	return c.call("if", c.call(same, value, c.call("quote", wanted)), then, fail)
}

// part matches the value of an expression.
func (c *compiler) part(pattern, expression syntax, bound []syntax, succeed success, fail syntax) syntax {
	if pattern.Name() == "_" {
		return succeed(bound)
	}
	if accessor := c.accessor(pattern, expression); accessor != nil {
		return c.let(pattern.Items[1], accessor, succeed(append(slices.Clip(bound), pattern.Items[1])))
	}
	held := c.temporary("part")
	return c.let(held, expression, c.match(pattern, held, bound, succeed, fail))
}

// accessor returns the procedure that (get! name) or (set! name) binds for a place, or nil.
func (c *compiler) accessor(pattern, place syntax) syntax {
	if len(pattern.Items) != 2 || pattern.Head() != "get!" && pattern.Head() != "set!" {
		return nil
	}
	if pattern.Head() == "get!" {
		return c.thunk(place)
	}
	setter, ok := map[string]string{"car": "set-car!", "cdr": "set-cdr!", "vector-ref": "vector-set!"}[place.Head()]
	if !ok {
		expand.Fail(pattern.Pos, "a set! pattern must be part of a pair or vector")
	}
	value := c.temporary("value")
	return c.call("lambda", c.list(value), c.call(setter, append(slices.Clone(place.Items[1:]), value)...))
}

// parts matches patterns from left to right, each against the expression for its index.
func (c *compiler) parts(patterns []syntax, at func(int) syntax, bound []syntax, succeed success, fail syntax) syntax {
	var from func(i int, bound []syntax) syntax
	from = func(i int, bound []syntax) syntax {
		if i == len(patterns) {
			return succeed(bound)
		}
		return c.part(patterns[i], at(i), bound, func(bound []syntax) syntax { return from(i+1, bound) }, fail)
	}
	return from(0, bound)
}

// operator handles a list that starts with a keyword, and returns nil for any other.
func (c *compiler) operator(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	operands, same := pattern.Items[1:], func(int) syntax { return value }
	switch head, n := pattern.Head(), len(operands); {
	case head == "quote" && n == 1:
		return c.literal(operands[0], value, succeed(bound), fail)
	case head == "quasiquote" && n == 1:
		return c.match(c.unquasi(operands[0]), value, bound, succeed, fail)
	case head == "and":
		return c.parts(operands, same, bound, succeed, fail)
	case head == "or":
		return c.either(operands, value, bound, succeed, fail)
	case head == "not" && n > 0:
		none := c.temporary("none")
		return c.let(none, c.thunk(succeed(bound)), c.either(operands, value, bound, func([]syntax) syntax { return fail }, c.list(none)))
	case head == "?" && n > 0:
		return c.call("if", c.list(operands[0], value), c.parts(operands[1:], same, bound, succeed, fail), fail)
	case head == "=" && n == 2:
		return c.part(operands[1], c.list(operands[0], value), bound, succeed, fail)
	case (head == "$" || head == "struct" || head == "@" || head == "object") && n > 0:
		return c.record(pattern, value, bound, succeed, fail)
	}
	return nil
}

// variablesOf returns those that a pattern adds to the bound ones.
func (c *compiler) variablesOf(pattern syntax, bound []syntax) (added []syntax) {
	if known, ok := c.variables[pattern]; ok {
		return known
	}
	nothing := c.list()
	c.part(pattern, c.call("car", nothing), bound, func(all []syntax) syntax { added = all[len(bound):]; return nothing }, nothing)
	// Without this memory, nested patterns would be walked an exponential number of times.
	c.variables[pattern] = added
	return added
}

// either binds the variables of all the patterns. Those that the one which matches lacks are #f.
func (c *compiler) either(patterns []syntax, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	var names []syntax
	for _, pattern := range patterns {
		for _, name := range c.variablesOf(pattern, bound) {
			if indexOf(names, name) < 0 {
				names = append(names, name)
			}
		}
	}
	join, code := c.temporary("matched"), fail
	for _, pattern := range slices.Backward(patterns) {
		next := c.temporary("next")
		code = c.let(next, c.thunk(code), c.match(pattern, value, bound, func(own []syntax) syntax {
			call := c.list(join)
			for _, name := range names {
				if indexOf(own, name) < 0 {
					name = expand.Constant(c.pos, datum.False)
				}
				call.Items = append(call.Items, name)
			}
			return call
		}, c.list(next)))
	}
	return c.let(join, c.call("lambda", c.list(names...), succeed(slices.Concat(bound, names))), code)
}

// record handles ($ type pattern ...), and (@ type (field pattern) ...), which names the fields.
func (c *compiler) record(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	name, patterns := pattern.Items[1], slices.Clone(pattern.Items[2:])
	record, ok := c.Record(c.scope, name)
	if !ok {
		expand.Fail(name.Pos, "%s is not the name of a record type", expand.Brief(name))
	}
	indices := make([]int, len(patterns))
	for i, field := range patterns {
		if indices[i] = i; pattern.Head() == "@" || pattern.Head() == "object" {
			expand.Require(field, field.IsList() && len(field.Items) == 2, "(field pattern)")
			indices[i], patterns[i] = slices.Index(record.FieldNames, field.Head()), field.Items[1]
		}
		if indices[i] < 0 || indices[i] >= len(record.FieldNames) {
			expand.Fail(field.Pos, "%s has no such field", name.Name())
		}
	}
	field := func(i int) syntax { return c.list(expand.Fixed(c.pos, "field", record.Field(indices[i])), value) }
	return c.call("if", c.list(expand.Fixed(c.pos, "test", record.Test), value), c.parts(patterns, field, bound, succeed, fail), fail)
}

// unquasi returns the plain pattern for what stands in a quasiquote.
func (c *compiler) unquasi(quoted syntax) syntax {
	defer c.Expander.Enter(quoted)()
	switch {
	case quoted.Head() == "unquote" && len(quoted.Items) == 2:
		return quoted.Items[1]
	case len(quoted.Items) == 0 || quoted.Cyclic:
		return c.call("quote", quoted)
	}
	plain := &reader.Syntax{Kind: quoted.Kind, Pos: quoted.Pos}
	for i, item := range quoted.Items {
		switch last := i == len(quoted.Items)-1; {
		case item.Name() == "unquote" && i == len(quoted.Items)-2 && quoted.Kind == reader.List: // (a . ,b)
			plain.Tail = quoted.Items[i+1]
			return plain
		case item.Head() == "unquote-splicing" && len(item.Items) == 2 && last && quoted.IsList() && i > 0:
			plain.Tail = item.Items[1]
		case item.Head() == "unquote-splicing" && len(item.Items) == 2:
			plain.Items = append(plain.Items, item.Items[1], expand.Symbol(item.Pos, "..."))
		case i > 0 && isRepetition(item):
			plain.Items = append(plain.Items, item)
		default:
			// The wrapping keeps a variable that is called and, say, from starting an operator.
			plain.Items = append(plain.Items, c.call("and", c.unquasi(item)))
		}
	}
	if quoted.Tail != nil {
		plain.Tail = c.unquasi(quoted.Tail)
	}
	return plain
}
