// Package chez holds what is particular to Chez Scheme as a target: its spellings of the primitives,
// and the support code that a built program may need. Package emit writes the program.
package chez

import "embed"

// Support holds the support code, laid out as emit's support.go describes.
//
//go:embed support/*.scm
var Support embed.FS

// SupportFiles names the files of Support. A later file overrides an earlier one.
func SupportFiles() []string {
	return []string{"control", "run", "data", "index", "placed", "mixed", "quick", "ports", "eval", "records", "r6rs"}
}

// DialectFile names the file of Support that comes after those for a program in Chez Scheme's own dialect.
const DialectFile = "dialect"
