package library

import (
	"strings"

	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
	"github.com/schemeflow/schemeflow/internal/language/vocabulary"
)

// Facts is what the back ends, the passes and the checker must know of a library
// procedure. In the source it is a comment line of words, such as
// ";! handlers protects": the names of traits, and those that parseFacts lists.
type Facts struct {
	Traits traits.Set
	Role   vocabulary.Role
	// NeverReturns says that it raises or ends the program.
	NeverReturns bool
	// PassesContinuation says that it calls its argument with its own continuation.
	PassesContinuation bool
	// Debugs says that it lets a person or a program change any variable, or resume a call that has failed.
	Debugs bool
	// Shared says that it calls the same closures whoever calls it, so that the analysis
	// would gain nothing from a context for each caller; or that it has too many callers
	// for that, as a test suite's checks do.
	Shared bool
	// SearchesBy names the comparison with which it looks for its first argument in its
	// second: among the elements or, with SearchesKeys, among their cars.
	SearchesBy string
	// SearchesFor names that argument, and so the clause that searches in this way.
	SearchesFor  string
	SearchesKeys bool
	// Formats says that it takes a template with the directives of SRFI 48.
	Formats bool
	// FasterOnHost says that it is a plain loop, which a host that compiles its own
	// procedures better than it does a program runs faster than ours.
	FasterOnHost bool
	// RaisesAgain says that the library calls it only to pass on what a handler
	// was given, so that the error keeps its first place.
	RaisesAgain bool
}

// FactsOf returns the facts of the procedure with this name. Any other name has none.
func FactsOf(name string) Facts {
	e := lookup(name)
	if e == nil {
		return Facts{}
	}
	facts, _ := parseFacts(commentLine(e.Comment, ";! "))
	return facts
}

// parseFacts reads a line of facts, and reports whether it knew every word.
func parseFacts(line string) (facts Facts, ok bool) {
	ok = true
	for word := range strings.FieldsSeq(line) {
		switch word {
		case "never-returns":
			facts.NeverReturns = true
		case "debugs":
			facts.Debugs = true
		case "passes-continuation":
			facts.PassesContinuation = true
		case "faster-on-host":
			facts.FasterOnHost = true
		case "raises-again":
			facts.RaisesAgain = true
		case "shared":
			facts.Shared = true
		case "searches-by-eq?", "searches-by-eqv?", "searches-by-equal?":
			facts.SearchesBy = strings.TrimPrefix(word, "searches-by-")
		case "searches-keys":
			facts.SearchesKeys = true
		case "formats":
			facts.Formats = true
		case "template":
			facts.Role = vocabulary.TakesTemplate
		case "template-second":
			facts.Role = vocabulary.TakesSecondTemplate
		case "protects":
			facts.Role = vocabulary.Protects
		case "plumbing":
			facts.Role = vocabulary.Plumbing
		case "rewinds":
			facts.Role = vocabulary.Rewinds
		case "indexes-list":
			facts.Role = vocabulary.IndexesList
		case "drops-from-list":
			facts.Role = vocabulary.DropsFromList
		default:
			if parameter, isSought := strings.CutPrefix(word, "for:"); isSought {
				facts.SearchesFor = parameter
				continue
			}
			trait := traits.Named(word)
			facts.Traits, ok = facts.Traits|trait, ok && trait != 0
		}
	}
	return facts, ok
}

// SignatureLine returns the words of a procedure's signature, and whether the library defines it.
func SignatureLine(name string) (line string, defined bool) {
	e := lookup(name)
	if e == nil {
		return "", false
	}
	return commentLine(e.Comment, ";: "), true
}

// commentLine returns the rest of the line of a comment that has this marker.
func commentLine(comment, marker string) string {
	_, rest, _ := strings.Cut(comment, marker)
	line, _, _ := strings.Cut(rest, "\n")
	return line
}
