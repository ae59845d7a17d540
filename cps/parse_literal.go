package cps

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// literal reads a datum.
func (ps *parser) literal() *Literal {
	l := &Literal{}
	for ps.atMark("#") && len(ps.token.text) > 2 && isDigit(ps.token.text[1]) {
		t := ps.next()
		label, sign := t.text[:len(t.text)-1], t.text[len(t.text)-1]
		known := ps.literals[label]
		switch {
		case sign == '#' && known != nil && !ps.labelled[l]:
			return known
		case sign == '=' && known == nil:
			ps.literals[label], ps.labelled[l] = l, true
		default:
			ps.fail(t.pos, "%s must be defined once, as %s=DATUM, before it is used as %s#", label, label, label)
		}
	}
	switch {
	case ps.token.kind == openToken:
		ps.list(l)
	case ps.token.kind == stringToken:
		l.Kind, l.Text = String, ps.next().text
	case ps.atNumber():
		*l = numberLiteral(ps.next().text)
	case ps.atMark("#"):
		ps.sharpLiteral(l)
	case ps.token.kind == barredToken || ps.token.kind == wordToken && !ps.atWord("."):
		l.Kind, l.Text = Symbol, ps.next().text
	default:
		ps.expected("a literal")
	}
	return l
}

func (ps *parser) list(l *Literal) {
	l.Kind = Null
	for ps.opening(); ps.more(); {
		if l.Kind == List && ps.accept(".") {
			l.Tail = ps.literal()
			break
		}
		l.Kind, l.Items = List, append(l.Items, ps.literal())
	}
	ps.closing()
}

func (ps *parser) sharpLiteral(l *Literal) {
	switch t := ps.next(); t.text {
	case "#t":
		l.Kind, l.Int = Bool, 1
	case "#f":
		l.Kind = Bool
	case "#!unspecified":
		l.Kind = Unspecified
	case "#!undefined":
		l.Kind = Undefined
	case "#!eof":
		l.Kind = EOF
	case "#n":
		l.Kind, l.Text = Number, ps.expect(stringToken, "a number in a string").text
	case "#":
		l.Kind = Vector
		for ps.opening(); ps.more(); {
			l.Items = append(l.Items, ps.literal())
		}
		ps.closing()
	case "#u8":
		var bytes []byte
		for ps.opening(); ps.more(); {
			bytes = append(bytes, byte(ps.natural("a byte", math.MaxUint8)))
		}
		ps.closing()
		l.Kind, l.Text = Bytes, string(bytes)
	default:
		if code, ok := codePoint(t.text); ok {
			l.Kind, l.Int = Char, code
		} else if bits, ok := hexAfter("#!nan:", t.text); ok {
			l.Kind, l.Float = Float, math.Float64frombits(bits)
		} else {
			ps.fail(t.pos, "%s is not a literal", t.text)
		}
	}
}

func codePoint(word string) (int64, bool) {
	if char, ok := strings.CutPrefix(word, `#\`); ok && utf8.RuneCountInString(char) == 1 {
		r, _ := utf8.DecodeRuneInString(char)
		return int64(r), true
	}
	code, ok := hexAfter(`#\x`, word)
	return int64(code), ok && code <= unicode.MaxRune
}

func hexAfter(prefix, word string) (uint64, bool) {
	digits, ok := strings.CutPrefix(word, prefix)
	n, err := strconv.ParseUint(digits, 16, 64)
	return n, ok && err == nil
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// numeric reports whether a word reads as a number rather than as a name.
func numeric(word string) bool {
	if word == "+inf.0" || word == "-inf.0" || word == "+nan.0" {
		return true
	}
	if word != "" && (word[0] == '+' || word[0] == '-') {
		word = word[1:]
	}
	return word != "" && isDigit(word[0])
}

// numberLiteral returns the literal for a numeric word.
func numberLiteral(word string) Literal {
	switch word {
	case "+inf.0":
		return Literal{Kind: Float, Float: math.Inf(1)}
	case "-inf.0":
		return Literal{Kind: Float, Float: math.Inf(-1)}
	case "+nan.0":
		return Literal{Kind: Float, Float: math.NaN()}
	}
	if n, err := strconv.ParseInt(word, 10, 64); err == nil {
		return Literal{Kind: Int, Int: n}
	}
	if f, err := strconv.ParseFloat(word, 64); err == nil && strings.ContainsAny(word, ".e") {
		return Literal{Kind: Float, Float: f}
	}
	return Literal{Kind: Number, Text: word}
}
