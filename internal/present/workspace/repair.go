package workspace

import (
	"errors"
	"maps"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

// maxRepairs bounds the loads that are spent on a text with errors.
const maxRepairs = 6

// repair loads a copy of a program without its errors, so that questions about the
// rest can be answered. It balances brackets, and then blanks out each form that has
// an error, so that all else keeps its line and column. It returns nil if that fails.
func (r *round) repair(p *program, err error) *loaded {
	buffers := maps.Clone(r.buffers)
	for range maxRepairs {
		if r.ctx.Err() != nil || !p.removeErrors(buffers, err) {
			return nil
		}
		var l *loaded
		if l, err = r.link(p, maps.Clone(buffers), false); err == nil {
			return l
		}
	}
	return nil
}

// removeErrors changes buffers, and reports whether it has found anything to change.
func (p *program) removeErrors(buffers map[string]string, err error) (hasChanged bool) {
	texts, places := p.texts(buffers, nil), map[string][]Point{}
	for _, each := range flatten(err) {
		if placed, ok := errors.AsType[*cps.Error](each); ok && placed.Pos.IsValid() {
			path := texts.Path(placed.Pos.File)
			places[path] = append(places[path], PointOf(placed.Pos))
		}
	}
	for path, points := range places {
		text, near := texts.read(path), 0
		if good, ok := p.lastGood[path]; ok {
			near = commonPrefix(text, good)
		}
		repaired := outline.Mend(text, near)
		if repaired == text {
			repaired = withoutForms(text, points, p.placeholder())
		}
		if repaired != text {
			buffers[path], hasChanged = repaired, true
		}
	}
	return hasChanged
}

// placeholder returns an expression of one character that says as little as the
// language allows. In Scheme an unbound name may be anything.
func (p *program) placeholder() string {
	if p.Settings.Language == "prescheme" {
		return "0"
	}
	return "?"
}

// withoutForms blanks out the forms at some points. If one is a placeholder already,
// the form around it goes.
func withoutForms(text string, points []Point, placeholder string) string {
	for _, point := range points {
		form := outline.Of(text).Around(NewLines(text).Offset(point))
		if form != nil && form.Text() == placeholder {
			form = form.Parent
		}
		if form == nil || IsLibrary(form) {
			continue
		}
		blank := strings.Map(func(c rune) rune {
			if c == '\n' {
				return c
			}
			return ' '
		}, form.Text())
		if head := form.Parent.Head(); form.Parent != nil && !IsLibrary(form.Parent) && head != "import" && head != "export" {
			blank = placeholder + blank[1:]
		}
		text = text[:form.Start] + blank + text[form.End:]
	}
	return text
}
