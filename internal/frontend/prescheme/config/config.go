// Package config reads Scheme 48's configuration language: the interfaces,
// packages and structures that tie source files into a program.
//
// Names are resolved only when a structure is asked for, so the last definition
// of a name wins everywhere, and definitions that nothing uses are never checked.
package config

import (
	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// A Package is a body of code and the structures that it sees.
type Package struct {
	// Name is that of its first structure.
	Name  string
	Pos   cps.Pos
	Opens []*Structure
	Body  []Source
	// Builtin says that the implementation supplies its bindings.
	Builtin bool

	forSyntax []*reader.Syntax
}

// A Source is a file of a package, or forms from a begin clause.
type Source struct {
	// Path is relative to where the configuration file's name is.
	Path  string
	Pos   cps.Pos
	Forms []*reader.Syntax
}

// A Structure shows some names of a package.
type Structure struct {
	Name    string
	Package *Package
	Exports []Export
}

// An Export shows the package's binding of Inner under Name.
type Export struct {
	Name, Inner string
	Pos         cps.Pos
	// Mentions has the identifiers that name it in the configuration.
	Mentions []*reader.Syntax
}

// Builtin returns a structure whose bindings the implementation supplies.
func Builtin(name string, exports []string) *Structure {
	structure := &Structure{Name: name, Package: &Package{Name: name, Builtin: true}}
	for _, export := range exports {
		structure.Exports = append(structure.Exports, Export{Name: export, Inner: export})
	}
	return structure
}

// A Config holds the definitions of some configuration files.
type Config struct {
	builtin     func(name string) *Structure
	definitions map[string]*definition
}

// A definition binds a name to an expression or, if it has a package, to the
// structure over that package whose interface is the expression.
type definition struct {
	name, expr *reader.Syntax
	pack       *packageForm

	resolving bool
	structure *Structure
	exports   []Export
}

type packageForm struct {
	name    *reader.Syntax
	clauses []*reader.Syntax
	made    *Package
}

// New returns an empty configuration. Builtin returns the structure for a name
// that no file defines, or nil.
func New(builtin func(name string) *Structure) *Config {
	return &Config{builtin: builtin, definitions: map[string]*definition{}}
}

// IsDefinition reports whether form belongs only in a configuration file.
func IsDefinition(form *reader.Syntax) bool {
	head := form.Head()
	return head == "define-structure" || head == "define-structures" || head == "define-interface"
}

// Add takes the forms of one configuration file.
func (c *Config) Add(forms []*reader.Syntax) error {
	for _, form := range forms {
		if err := c.add(form); err != nil {
			return err
		}
	}
	return nil
}

func (c *Config) add(form *reader.Syntax) error {
	if form.Cyclic {
		return cps.Errorf(form.Pos, "a configuration form cannot contain itself")
	}
	items := form.Items
	switch head := form.Head(); head {
	case "begin":
		return c.Add(items[1:])
	case "define", "define-interface":
		if !form.IsList() || len(items) != 3 {
			return cps.Errorf(form.Pos, "expected (%s NAME EXPRESSION)", head)
		}
		return c.define(items[1], items[2], nil)
	case "define-structure":
		if !form.IsList() || len(items) < 3 {
			return cps.Errorf(form.Pos, "expected (define-structure NAME INTERFACE CLAUSE ...)")
		}
		return c.define(items[1], items[2], &packageForm{name: items[1], clauses: items[3:]})
	case "define-structures":
		return c.defineStructures(form)
	}
	return cps.Errorf(form.Pos, "expected a configuration form: define-structure, define-structures, define-interface or define")
}

func (c *Config) defineStructures(form *reader.Syntax) error {
	if !form.IsList() || len(form.Items) < 2 || !form.Items[1].IsList() {
		return cps.Errorf(form.Pos, "expected (define-structures ((NAME INTERFACE) ...) CLAUSE ...)")
	}
	var pack *packageForm
	for _, spec := range form.Items[1].Items {
		if !spec.IsList() || len(spec.Items) != 2 {
			return cps.Errorf(spec.Pos, "expected (NAME INTERFACE)")
		}
		if pack == nil {
			pack = &packageForm{name: spec.Items[0], clauses: form.Items[2:]}
		}
		if err := c.define(spec.Items[0], spec.Items[1], pack); err != nil {
			return err
		}
	}
	return nil
}

func (c *Config) define(name, expr *reader.Syntax, pack *packageForm) error {
	if name.Kind != reader.Identifier {
		return cps.Errorf(name.Pos, "expected a name")
	}
	c.definitions[name.Name()] = &definition{name: name, expr: expr, pack: pack}
	return nil
}
