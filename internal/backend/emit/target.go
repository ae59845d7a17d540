package emit

import (
	"github.com/schemeflow/schemeflow/internal/language/scheme/traits"
)

// A target is one dialect of Scheme to write.
type target struct {
	// support returns the code that the target may need.
	support func() catalogue
	// collection names the library's collection that the target has for its own, if any.
	collection string
	// isOwnDialect says that the program is in the dialect of the target itself.
	isOwnDialect bool
	// assumes holds the traits to take for granted, because the target never
	// agrees with R7RS on what they concern.
	assumes traits.Set

	// uncheckedName returns the name of a primitive without its checks, or "".
	uncheckedName   func(primitive string) string
	uncheckedPrefix string
	// declaresUnsafe says that the program is compiled without checks, apart from
	// the operations that ask for them.
	declaresUnsafe bool
	// delaysTests says that the compiler may move a type test to the use of its
	// result, past a call, which keeps what was tested from the collector.
	delaysTests bool
	// hidesAccessors says that the failure of a record's accessor or modifier does not name it.
	hidesAccessors bool
	// settersGiveVoid says that set-car! and its like give the unspecified value.
	settersGiveVoid bool
	// comparesLazily says that < and its like check only the operands that they need.
	comparesLazily bool
	// missesRestClauses says that case-lambda may pass over a clause with a rest parameter.
	missesRestClauses bool
	// sharesImmutableRecords says that constructing a record from constants gives
	// the same object each time, unless it has a mutable field.
	sharesImmutableRecords bool
	// escapesSymbols says that odd symbols are written with \x escapes, not bars.
	escapesSymbols    bool
	lacksLetValues    bool
	bytevectorBracket string
	writeVoid         func(*lowerer)

	// importsNames says that the output imports each standard name that it uses.
	importsNames bool
	// isSyntax reports whether a name is a keyword at the target's top level. It
	// is nil if the output's globals are in a scope of their own.
	isSyntax func(name string) bool
	// write arranges the output.
	write func(*unit) ([]byte, error)
}

func targetNamed(name string) *target {
	switch name {
	case "r7rs":
		return r7rsTarget()
	case "chez":
		return chezTarget()
	case "gambit":
		return gambitTarget()
	}
	return nil
}

// reserves reports whether a variable must not have this name, even if the
// output does not use the name for anything else.
func (t *target) reserves(name string, global bool) bool {
	switch name {
	case "quote", "quasiquote", "unquote", "unquote-splicing", "define", "begin", "lambda", "let", "if",
		"else", "=>", "_", "...", "%place", "%run", "%program":
		return true
	}
	return global && t.isSyntax != nil && t.isSyntax(name)
}

// canName reports whether the bare name reaches a variable outside the program.
func (t *target) canName(name string) bool {
	return t.isSyntax != nil && isPlainSymbol(name) && !t.reserves(name, true)
}

const header = ";; Written by schemeflow. Edit the source, not this file."
