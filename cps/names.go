package cps

import (
	"slices"
	"strconv"
	"strings"
)

var opNames = [...]string{
	OpPrim:            "primitive",
	OpCall:            "call",
	OpTailCall:        "tail-call",
	OpUnknownCall:     "unknown-call",
	OpUnknownTailCall: "unknown-tail-call",
	OpReturn:          "return",
	OpUnknownReturn:   "unknown-return",
	OpJump:            "jump",
	OpLet:             "let",
	OpTest:            "test",
	OpLetrec1:         "letrec1",
	OpLetrec2:         "letrec2",
	OpGlobalRef:       "global-ref",
	OpGlobalSet:       "global-set!",
}

// String returns the operation's name in the text format.
func (op Op) String() string { return nameOr(opNames[:], int(op), "op") }

// opNamed returns the operation, other than OpPrim, that has this name.
func opNamed(name string) (Op, bool) {
	i := slices.Index(opNames[:], name)
	return Op(max(i, 0)), i > 0
}

var lambdaKindNames = [...]string{ProcLambda: "P", ContLambda: "C", JumpLambda: "J"}

// String returns P, C or J.
func (k LambdaKind) String() string { return nameOr(lambdaKindNames[:], int(k), "kind") }

var varKindNames = [...]string{ValueVar: "value", ContVar: "continuation", JumpVar: "jump"}

// String returns "value", "continuation" or "jump".
func (k VarKind) String() string { return nameOr(varKindNames[:], int(k), "kind") }

func nameOr(names []string, i int, prefix string) string {
	if i < len(names) {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// checkNames names the checks from CheckCallee upwards.
var checkNames = [...]string{"callee", "spread", "values", "bound", "index", "other"}

// String lists the checks, separated by spaces: an argument's by its index from
// 0, or all of those as "args", and the others by name.
func (c Checks) String() string {
	var words []string
	if c&CheckArgs == CheckArgs {
		words = append(words, "args")
	} else {
		for i := range argChecks {
			if c&CheckArg(i) != 0 {
				words = append(words, strconv.Itoa(i))
			}
		}
	}
	for i, name := range checkNames {
		if c&(CheckCallee<<i) != 0 {
			words = append(words, name)
		}
	}
	return strings.Join(words, " ")
}

// checksNamed reads one word of Checks.String.
func checksNamed(word string) (Checks, bool) {
	if word == "args" {
		return CheckArgs, true
	}
	if i := slices.Index(checkNames[:], word); i >= 0 {
		return CheckCallee << i, true
	}
	if i, err := strconv.Atoi(word); err == nil && i >= 0 && i < argChecks {
		return CheckArg(i), true
	}
	return 0, false
}

// stem returns a spelling without the _NUMBER that tells equal names apart.
func stem(spelling string) string {
	rest := strings.TrimRight(spelling, "0123456789")
	if len(rest) < len(spelling) && strings.HasSuffix(rest, "_") {
		return rest[:len(rest)-1]
	}
	return spelling
}

// anonymous returns the stem of the label of a lambda that has no name.
func anonymous(kind LambdaKind) string { return strings.ToLower(kind.String()) }

// operator returns the name that a call prints with.
func (c *Call) operator() string {
	if c.Op == OpPrim && c.Prim != nil {
		return c.Prim.Name
	}
	return c.Op.String()
}
