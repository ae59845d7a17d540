package match

import (
	"slices"

	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A repetition is a mark such as ..., with the bounds on how often it matches. A nil bound is none.
type repetition struct {
	least, most syntax
	width       int // the number of items that it is written with
}

func isRepetition(mark syntax) bool {
	return slices.Contains([]string{"...", "___", "..1", "**1", "..=", "=..", "..*", "*.."}, mark.Name())
}

func (c *compiler) repetition(items []syntax) repetition {
	switch mark := items[0]; mark.Name() {
	case "..1", "**1":
		return repetition{least: c.integer(1), width: 1}
	case "..=", "=..":
		expand.Require(mark, len(items) >= 2, "a count after "+mark.Name())
		return repetition{items[1], items[1], 2}
	case "..*", "*..":
		expand.Require(mark, len(items) >= 3, "two counts after "+mark.Name())
		return repetition{items[1], items[2], 3}
	}
	return repetition{width: 1}
}

// after returns the pattern for what follows the first n items of a list.
func after(list syntax, n int) syntax {
	if n == len(list.Items) && list.Tail != nil {
		return list.Tail
	}
	return &reader.Syntax{Kind: reader.List, Pos: list.Pos, Items: list.Items[n:], Tail: list.Tail}
}

func (c *compiler) pair(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	if isSearch(pattern) {
		return c.search(pattern, value, bound, succeed, fail)
	}
	if len(pattern.Items) > 1 && isRepetition(pattern.Items[1]) {
		return c.repeated(pattern, value, bound, succeed, fail)
	}
	side := func(i int) syntax { return c.call([...]string{"car", "cdr"}[i], value) }
	return c.call("if", c.call("pair?", value), c.parts([]syntax{pattern.Items[0], after(pattern, 1)}, side, bound, succeed, fail), fail)
}

func (c *compiler) vector(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	var code syntax
	if slices.ContainsFunc(pattern.Items, isRepetition) {
		items := c.temporary("items")
		code = c.let(items, c.call("vector->list", value), c.pair(after(pattern, 0), items, bound, succeed, fail))
	} else {
		item := func(i int) syntax { return c.call("vector-ref", value, c.integer(i)) }
		fits := c.call("=", c.call("vector-length", value), c.integer(len(pattern.Items)))
		code = c.call("if", fits, c.parts(pattern.Items, item, bound, succeed, fail), fail)
	}
	return c.call("if", c.call("vector?", value), code, fail)
}

// repeated matches (item ... . rest). The item takes every pair that the rest
// does not need, and each of its variables is bound to a list, or compared with
// that list if it is bound already.
func (c *compiler) repeated(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	item, times := pattern.Items[0], c.repetition(pattern.Items[1:])
	rest := after(pattern, 1+times.width)
	needed := len(pattern.Items) - 1 - times.width
	if i := slices.IndexFunc(pattern.Items[1+times.width:], isRepetition); i >= 0 {
		expand.Fail(pattern.Items[1+times.width+i].Pos, "a list pattern can have only one repetition")
	}
	names := c.variablesOf(item, nil)
	loop, items, left, count := c.temporary("loop"), c.temporary("items"), c.temporary("left"), c.temporary("count")
	starts, again := c.list(c.list(items, value)), c.list(loop, c.call("cdr", items))
	more := c.call("pair?", items)
	isCounted := needed > 0 || times.least != nil
	if isCounted {
		starts.Items, again.Items = append(starts.Items, c.list(left, count)), append(again.Items, c.call("-", left, c.integer(1)))
		more = c.call("and", c.call(">", left, c.integer(0)), more)
	}
	gathered := c.gather(names, starts, again)
	code := c.call("let", loop, starts, c.call("if", more,
		c.part(item, c.call("car", items), nil, func([]syntax) syntax { return again }, fail),
		c.parts(names, gathered, bound, func(bound []syntax) syntax { return c.match(rest, items, bound, succeed, fail) }, fail)))
	if !isCounted {
		return code
	}
	limits := slices.DeleteFunc([]syntax{c.integer(0), times.least, count, times.most}, func(limit syntax) bool { return limit == nil })
	return c.let(count, c.call("-", c.call("count-pairs", value), c.integer(needed)), c.call("if", c.call("<=", limits...), code, fail))
}

// gather gives a loop a variable that collects the values of each name, by adding to
// its bindings and to the call that repeats it. It returns the code for each finished list.
func (c *compiler) gather(names []syntax, bindings, again syntax) func(index int) syntax {
	lists := make([]syntax, len(names))
	for i, name := range names {
		lists[i] = c.temporary(name.Name())
		bindings.Items = append(bindings.Items, c.list(lists[i], c.call("quote", c.list())))
		again.Items = append(again.Items, c.call("cons", name, lists[i]))
	}
	return func(i int) syntax { return c.call("reverse", lists[i]) }
}
