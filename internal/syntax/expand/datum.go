package expand

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// aliasSymbols lets aliases pass through a running macro as symbols, so that symbol?
// and eq? work on them. Such a symbol is the alias's name and a number between
// two private-use characters.
type aliasSymbols struct {
	symbols map[*alias]datum.Symbol
	aliases map[datum.Symbol]*alias
}

const markStart, markEnd = "\uF8F0", "\uF8F1"

func (m *aliasSymbols) symbol(a *alias) datum.Symbol {
	if a.key != nil {
		a = a.key
	}
	if m.symbols == nil {
		m.symbols, m.aliases = map[*alias]datum.Symbol{}, map[datum.Symbol]*alias{}
	}
	marked, ok := m.symbols[a]
	if !ok {
		marked = datum.Intern(a.symbol.Name() + markStart + strconv.Itoa(len(m.symbols)) + markEnd)
		m.symbols[a], m.aliases[marked] = marked, a
	}
	return marked
}

// name undoes symbol. A name that a macro put together from others is bare.
func (m *aliasSymbols) name(symbol datum.Symbol) datum.Value {
	if !strings.Contains(symbol.Name(), markStart) {
		return symbol
	}
	if a := m.aliases[symbol]; a != nil {
		return a
	}
	return datum.Intern(unmarked(symbol.Name()))
}

func unmarked(text string) string {
	var plain strings.Builder
	for found := true; found; {
		var before string
		before, text, found = strings.Cut(text, markStart)
		plain.WriteString(before)
		_, text, _ = strings.Cut(text, markEnd)
	}
	return plain.String()
}

// A datumConverter takes syntax to plain data and back, for the macros that work
// on plain data. A list or symbol that comes back keeps its place in the source,
// and what is new gets the place of the whole form.
type datumConverter struct {
	x   *Expander
	use *Scope
	pos cps.Pos
	// bare passes an alias as its plain symbol, where that means the same.
	bare    bool
	origins map[datum.Value]*Syntax // of lists, vectors and symbols
	values  map[*Syntax]datum.Value // of labelled syntax

	cyclic          map[datum.Value]bool
	made            map[datum.Value]*Syntax
	metSyntaxObject bool
}

// conversionWork is the cost of converting one item, in the steps of MaxWork.
const conversionWork = 2 * newNodeWork

func newDatumConverter(use *Scope, pos cps.Pos, bare bool) *datumConverter {
	return &datumConverter{x: use.x, use: use, pos: pos, bare: bare, origins: map[datum.Value]*Syntax{}, values: map[*Syntax]datum.Value{}}
}

// FromDatum returns data as syntax at pos, as eval needs it.
func (s *Scope) FromDatum(pos cps.Pos, value datum.Value) *Syntax {
	converter := newDatumConverter(s, pos, false)
	form := converter.result(value)
	if converter.metSyntaxObject {
		return converter.result(s.x.stripSyntax(value, pos))
	}
	return form
}

func (c *datumConverter) value(form *Syntax) (value datum.Value) {
	if known := c.values[form]; known != nil {
		return known
	}
	c.x.deeper(conversionWork, c.pos)
	switch {
	case form.Kind == reader.Identifier:
		value = c.symbol(form)
	case form.Kind == reader.Vector:
		vector := &datum.Vector{Items: make([]datum.Value, len(form.Items))}
		value = c.remember(form, vector)
		for i, item := range form.Items {
			vector.Items[i] = c.value(item)
		}
	case len(form.Items) > 0:
		value = c.remember(form, datum.List(make([]datum.Value, len(form.Items))...))
		var pair *datum.Pair
		rest := value
		for _, item := range form.Items {
			pair = rest.(*datum.Pair)
			pair.Car, rest = c.value(item), pair.Cdr
		}
		if form.Tail != nil {
			pair.Cdr = c.value(form.Tail)
		}
	default:
		value = form.Datum()
	}
	c.x.depth--
	return value
}

func (c *datumConverter) remember(form *Syntax, value datum.Value) datum.Value {
	if c.origins[value] == nil {
		c.origins[value] = form
	}
	if form.Shared {
		c.values[form] = value
	}
	return value
}

func (c *datumConverter) symbol(id *Syntax) datum.Value {
	renamed, ok := id.Value.(*alias)
	if !ok {
		return c.remember(id, id.Value)
	}
	if plain := Symbol(id.Pos, id.Name()); c.bare && sameBinding(c.use.Resolve(id), c.use.Resolve(plain)) {
		return plain.Value
	}
	return c.remember(id, c.x.aliasSymbols.symbol(renamed))
}

func (c *datumConverter) result(value datum.Value) *Syntax {
	c.cyclic, c.made = datum.Cyclic(value), map[datum.Value]*Syntax{}
	return c.syntax(value, nil)
}

// syntax converts a value, which stands where was stood in the input, if anywhere.
func (c *datumConverter) syntax(value datum.Value, was *Syntax) *Syntax {
	if c.cyclic[value] && c.made[value] != nil {
		return c.made[value]
	}
	c.x.deeper(conversionWork, c.pos)
	form := &Syntax{Kind: reader.Constant, Pos: c.pos, Value: value}
	origin := cmp.Or(c.origins[value], c.x.readPlaces[value])
	if was != nil && was.Value == value {
		origin = was
	}
	if origin != nil {
		form.Pos, form.Generated = origin.Pos, origin.Generated
	}
	if c.cyclic[value] {
		form.Shared, form.Cyclic, c.made[value] = true, true, form
	}
	switch value := value.(type) {
	case datum.Symbol:
		form.Kind, form.Value = reader.Identifier, c.x.aliasSymbols.name(value)
	case *syntaxObject:
		c.metSyntaxObject = true
	case *datum.String:
		if text := value.String(); strings.Contains(text, markStart) {
			form.Value = datum.NewString(unmarked(text))
		}
	case *datum.Vector:
		form.Kind, form.Value = reader.Vector, nil
		for _, item := range value.Items {
			form.Items = append(form.Items, c.syntax(item, nil))
		}
	case *datum.Pair:
		c.fillList(form, value, origin)
	case datum.Marker:
		if value == datum.Null {
			form.Kind, form.Value = reader.List, nil
		}
	}
	c.x.depth--
	return form
}

func (c *datumConverter) fillList(form *Syntax, pair *datum.Pair, origin *Syntax) {
	form.Kind, form.Value = reader.List, nil
	for {
		var was *Syntax
		if i := len(form.Items); origin != nil && i < len(origin.Items) {
			was = origin.Items[i]
		}
		form.Items = append(form.Items, c.syntax(pair.Car, was))
		next, ok := pair.Cdr.(*datum.Pair)
		if !ok || c.cyclic[next] {
			break
		}
		pair = next
	}
	if pair.Cdr != datum.Null {
		form.Tail = c.syntax(pair.Cdr, nil)
	}
}
