package config

import (
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// exports evaluates an interface.
func (c *Config) exports(expr *reader.Syntax) ([]Export, error) {
	switch head := expr.Head(); {
	case expr.Kind == reader.Identifier:
		return c.namedInterface(expr)
	case !expr.IsList():
	case head == "export":
		return exportList(expr.Items[1:])
	case head == "compound-interface":
		var all []Export
		for _, part := range expr.Items[1:] {
			exports, err := c.exports(part)
			if err != nil {
				return nil, err
			}
			all = append(all, exports...)
		}
		return distinct(all), nil
	case head == "interface-of" && len(expr.Items) == 2:
		structure, err := c.structure(expr.Items[1])
		if err != nil {
			return nil, err
		}
		exports := slices.Clone(structure.Exports)
		for i := range exports {
			exports[i].Inner = exports[i].Name
		}
		return exports, nil
	}
	return nil, cps.Errorf(expr.Pos, "expected an interface: a name, (export ...) or (compound-interface ...)")
}

func (c *Config) namedInterface(name *reader.Syntax) ([]Export, error) {
	def := c.definitions[name.Name()]
	switch {
	case def == nil:
		return nil, cps.Errorf(name.Pos, "no interface is named %s", name.Name())
	case def.pack != nil:
		return nil, cps.Errorf(name.Pos, "%s is a structure, not an interface", name.Name())
	case def.resolving:
		return nil, cps.Errorf(name.Pos, "interface %s is defined in terms of itself", name.Name())
	case def.exports != nil:
		return def.exports, nil
	}
	def.resolving = true
	exports, err := c.exports(def.expr)
	def.resolving, def.exports = false, exports
	return exports, err
}

// exportList reads items of the forms NAME, (NAME TYPE) and ((NAME ...) TYPE).
// The types say nothing that the bindings do not.
func exportList(items []*reader.Syntax) ([]Export, error) {
	exports := []Export{}
	for _, item := range items {
		names := []*reader.Syntax{item}
		if item.IsList() && len(item.Items) == 2 {
			if names = item.Items[:1]; names[0].IsList() {
				names = names[0].Items
			}
		}
		for _, name := range names {
			if name.Kind != reader.Identifier {
				return nil, cps.Errorf(name.Pos, "expected NAME, (NAME TYPE) or ((NAME ...) TYPE)")
			}
			exports = append(exports, Export{Name: name.Name(), Inner: name.Name(), Pos: name.Pos, Mentions: []*reader.Syntax{name}})
		}
	}
	return distinct(exports), nil
}

func distinct(exports []Export) []Export {
	seen := make(map[string]bool, len(exports))
	return slices.DeleteFunc(exports, func(export Export) bool {
		repeated := seen[export.Name]
		seen[export.Name] = true
		return repeated
	})
}
