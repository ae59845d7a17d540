package config

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// modified returns the exports of a subset, with-prefix or modify expression.
func modified(exports []Export, expr *reader.Syntax) ([]Export, error) {
	operands := expr.Items[2:]
	switch expr.Head() {
	case "subset":
		if len(operands) != 1 || !operands[0].IsList() {
			return nil, cps.Errorf(expr.Pos, "expected (subset STRUCTURE (NAME ...))")
		}
		return choose(exports, operands[0].Items, true)
	case "with-prefix":
		return prefix(exports, operands, expr.Pos)
	}
	// Modifiers compose like functions: the last applies first.
	for _, modifier := range slices.Backward(operands) {
		var err error
		switch head := modifier.Head(); head {
		case "expose", "hide":
			exports, err = choose(exports, modifier.Items[1:], head == "expose")
		case "rename", "alias":
			exports, err = rename(exports, modifier.Items[1:], head == "alias")
		case "prefix":
			exports, err = prefix(exports, modifier.Items[1:], modifier.Pos)
		default:
			err = cps.Errorf(modifier.Pos, "expected a modifier: expose, hide, rename, alias or prefix")
		}
		if err != nil {
			return nil, err
		}
	}
	return exports, nil
}

func find(exports []Export, name *reader.Syntax) (Export, error) {
	if name.Kind != reader.Identifier {
		return Export{}, cps.Errorf(name.Pos, "expected a name")
	}
	i := slices.IndexFunc(exports, func(export Export) bool { return export.Name == name.Name() })
	if i < 0 {
		return Export{}, cps.Errorf(name.Pos, "the structure does not export %s", name.Name())
	}
	return exports[i], nil
}

// choose keeps the named exports, or all the others. A name that is not
// exported is an error only where it is used, as in Scheme 48.
func choose(exports []Export, names []*reader.Syntax, keep bool) ([]Export, error) {
	named := map[string]*reader.Syntax{}
	for _, name := range names {
		if name.Kind != reader.Identifier {
			return nil, cps.Errorf(name.Pos, "expected a name")
		}
		named[name.Name()] = name
	}
	chosen := slices.DeleteFunc(slices.Clone(exports), func(export Export) bool { return (named[export.Name] != nil) != keep })
	for i, export := range chosen {
		if keep {
			chosen[i].Mentions = append(slices.Clip(export.Mentions), named[export.Name])
		}
	}
	return chosen, nil
}

// rename gives each (OLD NEW) pair its new name, all at once.
func rename(exports []Export, pairs []*reader.Syntax, keepOld bool) ([]Export, error) {
	var renamed []Export
	var old []*reader.Syntax
	for _, pair := range pairs {
		if !pair.IsList() || len(pair.Items) != 2 || pair.Items[1].Kind != reader.Identifier {
			return nil, cps.Errorf(pair.Pos, "expected (OLD-NAME NEW-NAME)")
		}
		export, err := find(exports, pair.Items[0])
		if err != nil {
			return nil, err
		}
		export.Name, export.Mentions = pair.Items[1].Name(), slices.Concat(export.Mentions, pair.Items)
		if renamed = append(renamed, export); !keepOld {
			old = append(old, pair.Items[0])
		}
	}
	rest, err := choose(exports, old, false)
	return distinct(append(renamed, rest...)), err
}

func prefix(exports []Export, operands []*reader.Syntax, pos cps.Pos) ([]Export, error) {
	if len(operands) != 1 || operands[0].Kind != reader.Identifier {
		return nil, cps.Errorf(pos, "expected one name as the prefix")
	}
	exports = slices.Clone(exports)
	for i := range exports {
		exports[i].Name = operands[0].Name() + exports[i].Name
	}
	return exports, nil
}
