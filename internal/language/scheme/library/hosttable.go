package library

import (
	"fmt"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/base/qualified"
	"github.com/schemeflow/schemeflow/internal/language/scheme/textindex"
)

// A collection's .table files have a row for each procedure of its host that it
// does not define. A line that starts with a colon describes the names on the
// lines below it, and one that starts with a semicolon is a comment:
//
//	: string [any]                    it may call, keep or change what it gets, and return anything
//	: string [any] -> integer false   it does none of that, and returns a value of one of these types
//	: any any | any any any any       it takes either list of arguments
//	: procedure -> preempts           it may also have code run in between any two steps
//	: any -> debugs                   it may also change any variable, or resume a call that has failed
//	: any any                         followed by new|old: new is old, with fewer argument counts
//
// A row becomes a native procedure, whose description is written on demand. The machine
// refuses it, unless the collection defines a stand-in, whose name starts with machine:.
type row struct {
	signatures []string
	// results is nil if anything may happen.
	results  []string
	preempts bool
	debugs   bool
	narrows  string
}

func readRows(collection string) map[string]row {
	rows := map[string]row{}
	for _, file := range filesOf(collection, ".table") {
		var current row
		for line := range strings.Lines(file.Text) {
			if heading, ok := strings.CutPrefix(line, ":"); ok {
				signatures, results, _ := strings.Cut(heading, "->")
				current = row{signatures: strings.Split(signatures, "|"), results: strings.Fields(results)}
				if slices.Equal(current.results, []string{"preempts"}) {
					current.results, current.preempts = nil, true
				} else if slices.Equal(current.results, []string{"debugs"}) {
					current.results, current.debugs = nil, true
				}
			} else if !strings.HasPrefix(line, ";") {
				for word := range strings.FieldsSeq(line) {
					name, narrows, _ := strings.Cut(word, renameMark)
					current.narrows = narrows
					rows[name] = current
				}
			}
		}
	}
	return rows
}

// HostRows returns the bare names in a collection's table of host procedures, sorted.
func HostRows(collection string) (names []string) {
	for name := range collections()[collection].rows() {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// IsOnlyOnHost reports whether a qualified name is a procedure that only a row describes.
func IsOnlyOnHost(name string) bool {
	e := lookup(name)
	return e != nil && e.row != nil && e.row.narrows == ""
}

// Narrowed returns the name of the procedure that a row gives fewer argument
// counts, and the test of those counts. It returns "" for any other name.
func Narrowed(name string) (original string, accepts func(count int) bool) {
	e := lookup(name)
	if e == nil || e.row == nil {
		return "", nil
	}
	return e.row.narrows, func(count int) bool {
		return slices.ContainsFunc(e.row.clauses(), func(c rowClause) bool {
			return count == len(c.types) || count > len(c.types) && c.hasRest
		})
	}
}

// A rowClause is one list of arguments that a row accepts.
type rowClause struct {
	types   []string
	hasRest bool
}

func (r row) clauses() (clauses []rowClause) {
	for _, signature := range r.signatures {
		var clause rowClause
		for word := range strings.FieldsSeq(signature) {
			if strings.HasSuffix(word, "...") {
				clause.hasRest = true
				break
			}
			if strings.HasPrefix(word, "[") {
				clauses = append(clauses, clause)
			}
			clause.types = append(slices.Clip(clause.types), strings.Trim(word, "[]"))
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

// entry writes the definition that describes a row.
func (r row) entry(collection, name string) *entry {
	comment := ";: " + strings.TrimSpace(r.signatures[len(r.signatures)-1]) + "\n"
	if r.debugs {
		comment += ";! unknown-code debugs\n"
	} else if len(r.results) == 0 && r.narrows == "" {
		comment += ";! unknown-code\n"
	}
	text := "(define-native " + name + " (case-lambda"
	for _, clause := range r.clauses() {
		text += "\n  " + r.describe(name, clause, hasStandIn(collection, name))
	}
	text += "))"
	file := &cps.File{Name: filePrefix + collection + "/" + name, Text: text}
	return &entry{Definition: textindex.Definition{Name: name, Text: text, Comment: comment}, file: file, row: &r}
}

const standInPrefix = "machine:"

func hasStandIn(collection, name string) bool {
	_, defined := Definition(qualified.Name(collection, standInPrefix+name))
	return defined
}

func (r row) describe(name string, clause rowClause, hasStandIn bool) string {
	var parameters, checks string
	for i, t := range clause.types {
		parameters += fmt.Sprint(" x", i)
		if test := typeTest(t); test != "" {
			checks += fmt.Sprintf(" (unless (%s x%d) (%%fail \"expected argument %d to be of type %s\"))", qualified.Name(Base, test), i, i+1, t)
		}
	}
	formals, operator := "("+parameters+")", r.narrows
	if operator == "" {
		operator = "(%unknown-procedure '" + name + ")"
	}
	if r.preempts {
		checks += " (%preempt)"
	}
	apply := ""
	if clause.hasRest {
		formals, apply, parameters = "("+parameters+" . more)", "apply ", parameters+" more"
		if len(clause.types) == 0 {
			formals = "more"
		}
	}
	call := "(" + apply + operator + parameters + ")"
	if len(r.results) > 0 {
		call = fmt.Sprintf("(%%host-result '%s '%s)", name, strings.Join(r.results, " '"))
	}
	if hasStandIn {
		call = fmt.Sprintf("(if (%%on-chez) %s (%s%s%s))", call, apply, standInPrefix+name, parameters)
	}
	return "(" + formals + checks + " " + call + ")"
}

// typeTest names the predicate for a type of a signature, or is "" if there is nothing to test.
func typeTest(name string) string {
	switch name {
	case "any":
		return ""
	case "integer":
		return "exact-integer?"
	}
	return name + "?"
}
