package outline

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMend(t *testing.T) {
	for broken, mended := range map[string]string{
		"(a (b))\n(c)":                       "(a (b))\n(c)",
		"(a (b ; note\n(c)":                  "(a (b)) ; note\n(c)",
		"(lib\n  (a (b)\n  (c))":             "(lib\n  (a (b))\n  (c))",
		"(let ([x (f 1]\n      [y 2])\n  x)": "(let ([x (f 1)]\n      [y 2])\n  x)",
		"(a (b)))\n(c)":                      "(a (b)) \n(c)",
		"(a (b))\n  (c))\n(d)":               "(a (b) \n  (c))\n(d)",
		"(a \"b)\n(c \"d\")":                 "(a  b)\n(c \"d\")",
		"(a '":                               "(a  )",
		"(a ; note":                          "(a ; note\n)",
	} {
		assert.Equal(t, mended, Mend(broken, 0), "%q", broken)
	}
}

func TestMendLeavesOddIndentationBeforeTheEdit(t *testing.T) {
	const before = "(let ()\n(a)\n"
	assert.Equal(t, before+"(b (c))\n(d))", Mend(before+"(b (c)\n(d))", len(before)))
}
