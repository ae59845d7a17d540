package cps

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A literalUse says whether a literal needs a label, and which it has got.
type literalUse struct {
	shared bool
	label  int
}

// hasIdentity reports whether a run can tell l from an equal literal.
func (l *Literal) hasIdentity() bool {
	return l.Kind == Float || l.Kind == Number || l.Kind == String || l.Kind >= Bytes
}

func (pr *printer) noteLiteral(e Expr) {
	root, ok := e.(*Literal)
	if !ok {
		return
	}
	for pending := []*Literal{root}; len(pending) > 0; {
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !l.hasIdentity() {
			continue
		}
		if use := pr.literals[l]; use != nil {
			use.shared = true
			continue
		}
		pr.literals[l] = &literalUse{}
		if pending = append(pending, l.Items...); l.Tail != nil {
			pending = append(pending, l.Tail)
		}
	}
}

func (pr *printer) literal(l *Literal) {
	if use := pr.literals[l]; use != nil && use.shared {
		if use.label > 0 {
			pr.write("#", strconv.Itoa(use.label), "#")
			return
		}
		pr.labels++
		use.label = pr.labels
		pr.write("#", strconv.Itoa(use.label), "=")
	}
	if l.Kind != List && l.Kind != Vector {
		pr.write(atomText(l))
		return
	}
	if l.Kind == Vector {
		pr.write("#")
	}
	pr.write("(")
	for i, item := range l.Items {
		if i > 0 {
			pr.write(" ")
		}
		pr.literal(item)
	}
	if l.Tail != nil {
		pr.write(" . ")
		pr.literal(l.Tail)
	}
	pr.write(")")
}

// atomText spells a literal that has no parts.
func atomText(l *Literal) string {
	switch l.Kind {
	case Undefined:
		return "#!undefined"
	case Null:
		return "()"
	case EOF:
		return "#!eof"
	case Bool:
		if l.Int != 0 {
			return "#t"
		}
		return "#f"
	case Int:
		return strconv.FormatInt(l.Int, 10)
	case Float:
		return floatText(l.Float)
	case Number:
		if plain(l.Text) && numeric(l.Text) && numberLiteral(l.Text).Kind == Number {
			return l.Text
		}
		return "#n" + strconv.Quote(l.Text)
	case Char:
		if r := rune(l.Int); r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return `#\` + string(r)
		}
		return `#\x` + strconv.FormatInt(l.Int, 16)
	case String:
		return strconv.Quote(l.Text)
	case Symbol:
		return quoteName(l.Text)
	case Bytes:
		numbers := make([]string, len(l.Text))
		for i := range numbers {
			numbers[i] = strconv.Itoa(int(l.Text[i]))
		}
		return "#u8(" + strings.Join(numbers, " ") + ")"
	default:
		return "#!unspecified"
	}
}

func floatText(f float64) string {
	switch {
	case math.IsInf(f, 1):
		return "+inf.0"
	case math.IsInf(f, -1):
		return "-inf.0"
	case math.Float64bits(f) == math.Float64bits(math.NaN()):
		return "+nan.0"
	case math.IsNaN(f):
		return "#!nan:" + strconv.FormatUint(math.Float64bits(f), 16)
	}
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

// quoteName puts a name in bars if it would otherwise read as something else.
func quoteName(name string) string {
	if plain(name) && !numeric(name) && name != "." && name != "..." && !strings.ContainsRune("#^@~:", rune(name[0])) {
		return name
	}
	quoted := strconv.Quote(name)
	return "|" + strings.ReplaceAll(quoted[1:len(quoted)-1], "|", `\x7c`) + "|"
}

// plain reports whether text is one word of visible characters.
func plain(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return r < unicode.MaxASCII && delimiter(byte(r)) || r == unicode.ReplacementChar || !unicode.IsPrint(r)
	})
}
