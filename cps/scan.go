package cps

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxNesting bounds the brackets that Parse has open at once.
const maxNesting = 250_000

type tokenKind uint8

const (
	endToken tokenKind = iota
	openToken
	closeToken
	quoteToken
	caretToken
	wordToken
	barredToken // a name in bars, which is never a keyword
	stringToken
)

type token struct {
	kind tokenKind
	text string
	pos  Pos
}

// A scanner splits the text format into tokens. After the first error it gives
// only endToken, so that the parser unwinds without testing at every step.
type scanner struct {
	rest  string
	pos   Pos
	token token
	open  []Pos
	err   *Error
}

func delimiter(c byte) bool {
	return c <= ' ' || c == '(' || c == ')' || c == '"' || c == '|' || c == ';' || c == '\''
}

func (s *scanner) fail(pos Pos, format string, args ...any) {
	if s.err == nil {
		s.err = Errorf(pos, format, args...)
	}
	s.token = token{pos: pos}
}

// next returns the current token and moves on.
func (s *scanner) next() token {
	current := s.token
	if s.err == nil {
		s.skipSpace()
		s.token = token{pos: s.pos}
		s.scan()
	}
	return current
}

func (s *scanner) take(n int) string {
	text := s.rest[:n]
	s.rest = s.rest[n:]
	s.pos.Col += int32(utf8.RuneCountInString(text))
	return text
}

func (s *scanner) skipSpace() {
	for s.rest != "" {
		switch c := s.rest[0]; {
		case c == '\n':
			s.rest, s.pos.Line, s.pos.Col = s.rest[1:], s.pos.Line+1, 1
		case c == ';':
			comment, _, _ := strings.Cut(s.rest, "\n")
			s.take(len(comment))
		case c <= ' ':
			s.rest, s.pos.Col = s.rest[1:], s.pos.Col+1
		default:
			return
		}
	}
}

func (s *scanner) scan() {
	if s.rest == "" {
		if len(s.open) > 0 {
			s.fail(s.open[len(s.open)-1], "this bracket is never closed")
		}
		return
	}
	kind, length := wordToken, 1
	switch s.rest[0] {
	case '"':
		s.scanQuoted(stringToken)
		return
	case '|':
		s.scanQuoted(barredToken)
		return
	case '(':
		if kind, s.open = openToken, append(s.open, s.pos); len(s.open) > maxNesting {
			s.fail(s.pos, "brackets are nested more than %d deep", maxNesting)
			s.err.Limit = true
			return
		}
	case ')':
		if len(s.open) == 0 {
			s.fail(s.pos, "this bracket closes nothing")
			return
		}
		kind, s.open = closeToken, s.open[:len(s.open)-1]
	case '\'':
		kind = quoteToken
	case '^':
		kind = caretToken
	default:
		length = wordLength(s.rest)
	}
	s.token.kind, s.token.text = kind, s.take(length)
}

func wordLength(text string) int {
	n := 1
	if text[0] == '#' {
		// A label such as #1= ends at its sign, whatever follows.
		if rest := strings.TrimLeft(text[1:], "0123456789"); len(rest) < len(text)-1 && strings.HasPrefix(rest, "=") {
			return len(text) - len(rest) + 1
		}
		if len(text) > 2 && text[1] == '\\' && text[2] != '\n' {
			n = 3
		}
	}
	for n < len(text) && !delimiter(text[n]) {
		n++
	}
	return n
}

func (s *scanner) scanQuoted(kind tokenKind) {
	mark, rest := s.rest[0], s.rest[1:]
	var text []byte
	for rest == "" || rest[0] != mark {
		if rest == "" || rest[0] == '\n' {
			s.fail(s.pos, "this %c is not closed on its line", mark)
			return
		}
		if rest[0] != '\\' {
			text, rest = append(text, rest[0]), rest[1:]
			continue
		}
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil {
			s.take(len(s.rest) - len(rest))
			s.fail(s.pos, "this escape is not valid")
			return
		}
		if rest = tail; multibyte {
			text = utf8.AppendRune(text, r)
		} else {
			text = append(text, byte(r))
		}
	}
	s.take(len(s.rest) - len(rest) + 1)
	s.token.kind, s.token.text = kind, string(text)
}

// expected fails at the current token.
func (s *scanner) expected(what string) {
	found := "the end of the text"
	if s.token.kind != endToken {
		found = strconv.Quote(s.token.text)
	}
	s.fail(s.token.pos, "expected %s, found %s", what, found)
}

func (s *scanner) expect(kind tokenKind, what string) token {
	if s.token.kind != kind {
		s.expected(what)
	}
	return s.next()
}

func (s *scanner) opening() Pos { return s.expect(openToken, `"("`).pos }
func (s *scanner) closing()     { s.expect(closeToken, `")"`) }

// more reports whether the list being read has another item.
func (s *scanner) more() bool { return s.token.kind != closeToken && s.token.kind != endToken }

func (s *scanner) atWord(word string) bool { return s.token.kind == wordToken && s.token.text == word }

// accept moves past the current token if it is this word.
func (s *scanner) accept(word string) bool {
	if !s.atWord(word) {
		return false
	}
	s.next()
	return true
}

// atMark reports whether the current token is a word that starts with one of marks.
func (s *scanner) atMark(marks string) bool {
	return s.token.kind == wordToken && strings.IndexByte(marks, s.token.text[0]) >= 0
}

func (s *scanner) atNumber() bool { return s.token.kind == wordToken && numeric(s.token.text) }

func (s *scanner) atName() bool {
	return s.token.kind == barredToken ||
		s.token.kind == wordToken && !s.atMark("#@~:") && !s.atNumber() && !s.atWord(".") && !s.atWord("...")
}

func (s *scanner) name(what string) token {
	if !s.atName() {
		s.expected(what)
	}
	return s.next()
}

// natural reads an integer from 0 to limit.
func (s *scanner) natural(what string, limit int) int {
	n, err := strconv.Atoi(s.token.text)
	if s.token.kind != wordToken || err != nil || n < 0 || n > limit {
		s.expected(what)
	}
	s.next()
	return n
}
