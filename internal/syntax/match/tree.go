package match

func isSearch(pattern syntax) bool {
	return pattern.IsList() && len(pattern.Items) == 3 && pattern.Items[1].Name() == "***"
}

// search matches (head *** target), depth first. If the target does not match a
// list, and the head matches its first item, the search goes on in its other items.
// Each variable of the head is bound to a list, with a value for each level passed.
func (c *compiler) search(pattern, value syntax, bound []syntax, succeed success, fail syntax) syntax {
	head, target := pattern.Items[0], pattern.Items[2]
	visit, node, giveUp := c.temporary("visit"), c.temporary("node"), c.temporary("give-up")
	children, rest, descend := c.temporary("children"), c.temporary("rest"), c.temporary("descend")

	starts := c.list(c.list(node, value), c.list(giveUp, c.thunk(fail)))
	deeper := c.list(visit, c.call("car", rest), c.thunk(c.list(children, c.call("cdr", rest))))
	names := c.variablesOf(head, nil)
	paths := c.gather(names, starts, deeper)
	visitChildren := func([]syntax) syntax {
		return c.call("let", children, c.list(c.list(rest, c.call("cdr", node))), c.call("if", c.call("pair?", rest), deeper, c.list(giveUp)))
	}
	found := func(bound []syntax) syntax { return c.parts(names, paths, bound, succeed, c.list(descend)) }
	inside := c.call("if", c.call("pair?", node), c.part(head, c.call("car", node), nil, visitChildren, c.list(giveUp)), c.list(giveUp))
	return c.call("let", visit, starts, c.let(descend, c.thunk(inside), c.match(target, node, bound, found, c.list(descend))))
}
