package check

import (
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

// Silencer is what a comment starts with, after its semicolons, to silence a line.
const Silencer = "cfa:ignore"

// isSilenced reports whether such a comment is on the line of pos, or alone on
// the line above.
func (c *checker) isSilenced(pos cps.Pos) bool {
	if !pos.IsValid() {
		return false
	}
	file := c.Files.Of(pos.File)
	first, _ := slices.BinarySearchFunc(file.Comments, pos.Line-1, func(f *outline.Form, line int32) int { return int(f.Pos.Line - line) })
	for _, comment := range file.Comments[first:] {
		if comment.Pos.Line > pos.Line {
			break
		}
		words := strings.ReplaceAll(strings.TrimLeft(comment.Text(), ";#| \t"), ": ", ":")
		isAlone := strings.TrimSpace(file.Line(comment.Pos.Line)) == strings.TrimSpace(comment.Text())
		if strings.HasPrefix(words, Silencer) && (comment.Pos.Line == pos.Line || isAlone) {
			return true
		}
	}
	return false
}
