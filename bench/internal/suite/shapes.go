package suite

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// A Shape makes programs of any size.
type Shape struct {
	Name string
	// Text returns a program of about this many lines.
	Text func(lines int) string
}

// Shapes returns the shapes on which growth is measured.
func Shapes() ([]Shape, error) {
	path, err := Find("quick/earley.scm")
	if err != nil {
		return nil, err
	}
	original, err := os.ReadFile(path)
	return []Shape{
		{"copies", func(lines int) string { return copies(string(original), lines) }},
		{"connected", connected},
		{"long-body", longBody},
		{"nested", nested},
		{"quoted", quoted},
	}, err
}

// copies repeats a program, with other names for its top-level definitions each time.
func copies(original string, lines int) string {
	defined := map[string]bool{}
	for _, match := range regexp.MustCompile(`(?m)^\(define \(?([^\s()]+)`).FindAllStringSubmatch(original, -1) {
		defined[match[1]] = true
	}
	const mark = "\x00"
	template := regexp.MustCompile(`[^\s()';"]+`).ReplaceAllStringFunc(original, func(word string) string {
		if defined[word] {
			return word + mark
		}
		return word
	})
	var text strings.Builder
	for i := range max(1, lines/strings.Count(original, "\n")) {
		text.WriteString(strings.ReplaceAll(template, mark, fmt.Sprintf("/%d", i)))
	}
	return text.String()
}

// connected passes a closure and a list for each ten lines through the same few
// procedures, so that each of them reaches all the others.
func connected(lines int) string {
	var text strings.Builder
	text.WriteString(`(define (fold f seed items) (if (null? items) seed (fold f (f seed (car items)) (cdr items))))
(define (transform f items) (if (null? items) '() (cons (f (car items)) (transform f (cdr items)))))
(define (compose f g) (lambda (x) (f (g x))))
(define (stage0 items) items)
`)
	stages := max(1, lines/10)
	for i := 1; i <= stages; i++ {
		fmt.Fprintf(&text, `(define (step%d x)
  (if (pair? x)
      (cons %[1]d (cdr x))
      (list x %[1]d)))
(define (stage%[1]d items)
  (let ((changed (transform (compose step%[1]d (lambda (x) (if (pair? x) (car x) x))) items)))
    (if (fold (lambda (all item) (and all (pair? item))) #t changed)
        (stage%d (cons (list 'mark) changed))
        '())))

`, i, i-1)
	}
	fmt.Fprintf(&text, "(write (length (stage%d (list 1 2))))\n", stages)
	return text.String()
}

func longBody(lines int) string {
	var text strings.Builder
	text.WriteString("(define (note x) (write x))\n(define (main x)\n")
	for i := range lines {
		fmt.Fprintf(&text, "  (if (pair? x) (note (car x)) (note %d))\n", i)
	}
	return text.String() + "  x)\n(main (read))\n"
}

// nested has a level for each twenty lines, to stay within the limit on nesting.
func nested(lines int) string {
	var text strings.Builder
	depth := lines / 20
	text.WriteString("(define (call f x) (f x))\n(define x0 (read))\n(write\n")
	for i := range depth {
		fmt.Fprintf(&text, "(call (lambda (x%d) (if (pair? x%d)\n", i+1, i)
	}
	text.WriteString("'bottom")
	for i := depth - 1; i >= 0; i-- {
		fmt.Fprintf(&text, " x%d)) (cons x%d 1))\n", i+1, i)
	}
	return text.String() + ")\n"
}

// quoted has a megabyte of data in 100,000 lines.
func quoted(lines int) string {
	var text strings.Builder
	text.WriteString("(define table '(\n")
	for i := range lines {
		fmt.Fprintf(&text, "(k%d %d)\n", i%9973, i%97)
	}
	return text.String() + "))\n(write (assq 'k7 table))\n"
}
