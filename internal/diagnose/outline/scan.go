package outline

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/schemeflow/schemeflow/cps"
)

type scanner struct {
	*Outline
	next int
	pos  cps.Pos
	open *Form // the innermost form that has not ended
}

func scan(file *cps.File) *Outline {
	s := &scanner{Outline: &Outline{text: file.Text, lines: []int{0}}, pos: cps.Pos{File: file, Line: 1, Col: 1}}
	for s.next < len(s.text) {
		s.token(s.text[s.next:])
	}
	for s.open != nil {
		s.unclosed = append(s.unclosed, s.open)
		s.close()
	}
	return s.Outline
}

func (s *scanner) token(rest string) {
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case unicode.IsSpace(first):
		s.advance(size)
	case first == '(' || first == '[':
		s.begin(List, 1)
	case first == ')' || first == ']':
		if s.advance(1); s.open != nil {
			s.close()
		} else {
			s.strays = append(s.strays, s.next-1)
		}
	case first == '\'' || first == '`':
		s.begin(Quoted, 1)
	case strings.HasPrefix(rest, ",@"):
		s.begin(Unquoted, 2)
	case first == ',':
		s.begin(Unquoted, 1)
	case first == ';' || s.next == 0 && (strings.HasPrefix(rest, "#!/") || strings.HasPrefix(rest, "#! ")):
		line, _, _ := strings.Cut(rest, "\n")
		s.atom(Comment, len(line))
	case first == '"':
		s.atom(String, delimited(rest))
	case first == '#':
		s.sharp(rest)
	case startsNumber(rest):
		s.atom(Constant, word(rest, size))
	default:
		s.atom(Name, word(rest, 0))
	}
}

func (s *scanner) sharp(rest string) {
	label := len(rest) - len(strings.TrimLeft(rest[1:], "0123456789"))
	switch {
	case strings.HasPrefix(rest, "#;"):
		s.begin(Comment, 2)
	case strings.HasPrefix(rest, "#|"):
		s.atom(Comment, blockComment(rest))
	case vectorBracket(rest[label:]) > 0:
		s.begin(Constant, label+vectorBracket(rest[label:]))
	case strings.HasPrefix(rest, "#'"), strings.HasPrefix(rest, "#`"), strings.HasPrefix(rest, "#&"):
		s.begin(Quoted, 2)
	case strings.HasPrefix(rest, "#,@"):
		s.begin(Unquoted, 3)
	case strings.HasPrefix(rest, "#,"):
		s.begin(Unquoted, 2)
	case strings.HasPrefix(rest, "#{") && strings.Contains(rest, "}"):
		s.atom(Name, strings.Index(rest, "}")+1)
	case strings.HasPrefix(rest, `#\`):
		_, size := utf8.DecodeRuneInString(rest[2:])
		s.atom(Constant, word(rest, 2+size))
	case label > 1 && strings.HasPrefix(rest[label:], "="):
		s.advance(label + 1)
	default:
		s.atom(Constant, word(rest, 1))
	}
}

// vectorBracket returns the length of the text that opens a kind of vector, after
// its # and any length, or 0.
func vectorBracket(text string) int {
	for _, bracket := range []string{"(", "u8(", "vu8(", "vfx("} {
		if strings.HasPrefix(text, bracket) {
			return len(bracket)
		}
	}
	return 0
}

func (s *scanner) advance(bytes int) {
	for i, r := range s.text[s.next : s.next+bytes] {
		if s.pos.Col++; r == '\n' {
			s.pos.Line, s.pos.Col = s.pos.Line+1, 1
			s.lines = append(s.lines, s.next+i+1)
		}
	}
	s.next += bytes
}

func (s *scanner) begin(kind Kind, bytes int) {
	s.open = &Form{Kind: kind, Pos: s.pos, Start: s.next, Parent: s.open}
	s.all = append(s.all, s.open)
	s.advance(bytes)
}

func (s *scanner) atom(kind Kind, bytes int) {
	s.begin(kind, bytes)
	s.close()
}

// close ends the open form, and the prefixes that were waiting for it.
func (s *scanner) close() {
	for {
		form := s.open
		form.End, form.After, s.open = s.next, s.pos, form.Parent
		switch {
		case form.Kind == Comment:
			s.addComment(form)
			return
		case s.open == nil:
			s.Forms = append(s.Forms, form)
			return
		}
		if s.open.Items = append(s.open.Items, form); s.open.Kind == List || s.open.Kind == Constant {
			return
		}
	}
}

// addComment drops what was found inside a datum comment.
func (s *scanner) addComment(comment *Form) {
	for len(s.Comments) > 0 && s.Comments[len(s.Comments)-1].Start > comment.Start {
		s.Comments = s.Comments[:len(s.Comments)-1]
	}
	for s.all[len(s.all)-1] != comment {
		s.all = s.all[:len(s.all)-1]
	}
	comment.Items, s.Comments = nil, append(s.Comments, comment)
}

// Word returns the identifier or number that text starts with.
func Word(text string) string { return text[:word(text, 0)] }

// word returns the length of the token that text starts with, which is at least from.
func word(text string, from int) int {
	for from < len(text) {
		switch r, size := utf8.DecodeRuneInString(text[from:]); {
		case r == '|':
			from += delimited(text[from:])
		case unicode.IsSpace(r) || strings.ContainsRune(`()[]";`, r):
			return from
		default:
			from += size
		}
	}
	return from
}

// delimited returns the length of text up to the next unescaped copy of its first byte.
func delimited(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return len(text)
}

func blockComment(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "#|":
			depth, i = depth+1, i+1
		case "|#":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// startsNumber leaves the likes of 1+ and -1+ as names.
func startsNumber(text string) bool {
	token := text[:word(text, 0)]
	digits := strings.TrimLeft(token, "+-.")
	return digits != "" && digits[0] >= '0' && digits[0] <= '9' && strings.Trim(digits, "0123456789+-./@eiE") == "" &&
		!slices.Contains([]byte("+-"), token[len(token)-1])
}
