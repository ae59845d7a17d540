package emit

import (
	"embed"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/schemeflow/schemeflow/internal/backend/chez"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/library"
	"github.com/schemeflow/schemeflow/internal/language/scheme/prim"
	"github.com/schemeflow/schemeflow/internal/language/scheme/textindex"
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

// The files in support/, here and in the folder of each target, are laid out
// as package textindex asks.
//
// Where the output needs a procedure, it gets the support code's definition of
// that name, or else that of the name with % in front, or else the target's own.
// Inside the support code only the exact name counts, so %write can call write.
// Of several definitions of one name, the last that applies is taken. A direct
// call of name uses %name/quick before all these, if there is one.
//
// A comment line can say more about a definition:
//
//	;: if cycles records    only if the program has one of these traits
//	;: operands 2 3         a direct call with another count uses the target's own
//	;: operands none        it is only for use as a value
//	;: unless proven        a call that cannot fail uses the target's own
//	;: binds make-x x?      it defines these names too
//
// (define new old) is written as old. %start-up is in every program, and
// %start-library in every library.
//
//go:embed support/*.scm
var supportFiles embed.FS

// A catalogue holds the definitions of each name.
type catalogue map[string][]textindex.Definition

func readCatalogue(folder embed.FS, files ...string) catalogue {
	return make(catalogue, 400).with(folder, files...)
}

// with adds the definitions of more files.
func (c catalogue) with(folder embed.FS, files ...string) catalogue {
	var buffer [2048]byte
	for _, file := range files {
		textindex.Scan(readSupport(folder, file, buffer[:]), func(d textindex.Definition) {
			c[d.Name] = append(c[d.Name], d)
			for _, name := range directive(&d, "binds") {
				c[name] = append(c[name], d)
			}
		})
	}
	return c
}

// readSupport copies a file once, where ReadFile and a conversion would twice; every build
// pays for that. The files are embedded, and a test reads every catalogue, so nothing fails.
func readSupport(folder embed.FS, name string, buffer []byte) string {
	file, _ := folder.Open("support/" + name + ".scm")
	info, _ := file.Stat()
	var text strings.Builder
	text.Grow(int(info.Size()))
	_, _ = io.CopyBuffer(&text, file, buffer)
	return text.String()
}

// directive returns the words after ";: keyword" in the comment of d.
func directive(d *textindex.Definition, keyword string) []string {
	_, rest, _ := strings.Cut(d.Comment, ";: "+keyword+" ")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.Fields(line)
}

// aliasOf returns old if d is (define new old).
func aliasOf(d *textindex.Definition) string {
	old, ok := strings.CutPrefix(d.Text, "(define "+d.Name+" ")
	if !ok || strings.ContainsAny(old, "( #'") || old[0] >= '0' && old[0] <= '9' {
		return ""
	}
	return strings.TrimSuffix(old, ")")
}

// hostNames hands out the names that the program does not define, and gathers
// the support code that they need.
type hostNames struct {
	catalogue catalogue
	// collection is the one whose native procedures are the target's own, if any.
	collection string
	traits     traits.Set

	byText map[string]*variable
	all    []*variable
	chosen map[hostUse]*variable

	// needed holds the definitions to write, each after those that it uses.
	needed   []*textindex.Definition
	isNeeded map[string]bool
	// hostCode holds the definitions that the program gives in the target's own syntax.
	hostCode []string
	// hostWords holds what may be names of the target, in the program or its support.
	hostWords []string
	// missing is an internal primitive that the target cannot spell, if one was used.
	missing string
}

type hostUse struct {
	name     string
	operands int
}

// asValue is the operand count of a name that is not called directly.
const asValue = -1

func newHostNames(t *target, has traits.Set) *hostNames {
	return &hostNames{
		catalogue: t.support(), collection: t.collection, traits: has | t.assumes,
		byText: map[string]*variable{}, chosen: map[hostUse]*variable{}, isNeeded: map[string]bool{},
	}
}

// fixed returns the variable that is written as exactly this text.
func (h *hostNames) fixed(text string) *variable {
	v := h.byText[text]
	if v == nil {
		v = &variable{name: text, global: true, spelling: spelling{text: text}}
		h.byText[text], h.all = v, append(h.all, v)
	}
	return v
}

// value returns the variable for a standard or internal name, or for a keyword.
func (h *hostNames) value(name string) *variable { return h.procedure(name, asValue) }

// procedure is value for the operator of a call.
func (h *hostNames) procedure(name string, operands int) *variable {
	use := hostUse{name, operands}
	v := h.chosen[use]
	if v == nil {
		v = h.choose(name, operands)
		h.chosen[use] = v
	}
	return v
}

func (h *hostNames) choose(name string, operands int) *variable {
	name = prim.Unguarded(name)
	if d := h.replacement(name, operands); d != nil {
		if name = aliasOf(d); name == "" {
			name = d.Name
		}
	} else if collection, bare := qualified.Split(name); collection != "" {
		if collection != h.collection || strings.HasPrefix(bare, "%") {
			h.missing = bare
		}
		if h.catalogue[bare] != nil { // support code for R7RS may hide it
			bare = chez.OwnPrefix + bare
		}
		h.hostWords = append(h.hostWords, bare)
		return h.fixed(bare)
	} else if public, internal := strings.CutPrefix(name, "%"); internal {
		// A port primitive is the standard procedure with all its operands.
		if _, standard := library.Exporter(public); standard {
			return h.choose(public, operands)
		}
		h.missing = name
	} else {
		h.hostWords = append(h.hostWords, name)
		return h.fixed(name)
	}
	h.require(name)
	return h.fixed(name)
}

// proven is procedure for a call that cannot fail.
func (h *hostNames) proven(name string, operands int) *variable {
	if d := h.replacement(name, operands); d != nil && slices.Contains(directive(d, "unless"), "proven") {
		h.hostWords = append(h.hostWords, name)
		return h.fixed(name)
	}
	return h.procedure(name, operands)
}

// quick returns the operator for a direct call that tries the commonest operands first, or nil.
func (h *hostNames) quick(name string, operands int, proven bool) *variable {
	variants := h.catalogue["%"+strings.TrimPrefix(name, "%")+"/quick"]
	if variants == nil {
		return nil
	}
	d := h.replacement(variants[0].Name, operands)
	if d == nil || proven && slices.Contains(directive(d, "unless"), "proven") {
		return nil
	}
	return h.procedure(d.Name, operands)
}

// supports reports whether support code stands in for the target's procedure.
func (h *hostNames) supports(name string, operands int) bool {
	d := h.replacement(name, operands)
	return d != nil && aliasOf(d) == ""
}

func (h *hostNames) replacement(name string, operands int) *textindex.Definition {
	d := h.definition(name)
	if d == nil {
		d = h.definition("%" + name)
	}
	if d == nil || operands == asValue {
		return d
	}
	if counts := directive(d, "operands"); len(counts) > 0 && !slices.Contains(counts, strconv.Itoa(operands)) {
		return nil
	}
	return d
}

func (h *hostNames) definition(name string) *textindex.Definition {
	variants := h.catalogue[name]
	for i := len(variants) - 1; i >= 0; i-- {
		words := directive(&variants[i], "if")
		if len(words) == 0 || slices.ContainsFunc(words, func(word string) bool { return h.traits&traits.Named(word) != 0 }) {
			return &variants[i]
		}
	}
	return nil
}

// require adds the definition of name, if it has one, and all that this uses.
func (h *hostNames) require(name string) {
	if h.isNeeded[name] {
		return
	}
	h.isNeeded[name] = true
	d := h.definition(name)
	if d == nil {
		h.hostWords = append(h.hostWords, name)
		return
	}
	h.fixed(name)
	if d.Name != name {
		h.require(d.Name)
		return
	}
	for word := range words(d.Text) {
		h.require(word)
	}
	h.needed = append(h.needed, d)
}

// standardNames returns, sorted, the names of R7RS that the output uses.
func (h *hostNames) standardNames() []string {
	slices.Sort(h.hostWords)
	h.hostWords = slices.Compact(h.hostWords)
	return slices.DeleteFunc(slices.Clone(h.hostWords), func(name string) bool {
		from, _ := library.Exporter(name)
		return !strings.HasPrefix(from, "(scheme ")
	})
}

// words yields the identifiers in Scheme text, and other atoms.
func words(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := 0; i < len(text); {
			start := i
			switch text[i] {
			case ' ', '\n', '(', ')':
				i++
			case '\'':
				i++
				if !yield("quote") {
					return
				}
			case ';':
				i += strings.IndexByte(text[i:], '\n')
			case '"':
				for i++; text[i] != '"'; i++ {
					if text[i] == '\\' {
						i++
					}
				}
				i++
			default:
				if strings.HasPrefix(text[i:], `#\`) {
					i += len(`#\c`)
				}
				i += strings.IndexAny(text[i:], " \n()")
				if !yield(text[start:i]) {
					return
				}
			}
		}
	}
}

// writeSupport writes the definitions that the output needs.
func (h *hostNames) writeSupport(p *page, indent int) {
	if len(h.needed) == 0 {
		return
	}
	p.writeLines("\n;;; Support code\n", indent)
	for _, d := range h.needed {
		p.writeLines(d.Text+"\n", indent)
	}
	p.writeLines(";;; The program", indent)
}
