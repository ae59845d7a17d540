package outline

import (
	"slices"
	"strings"
)

// maxMends bounds the brackets and quotation marks that Mend adds or takes away.
const maxMends = 16

// Mend balances the brackets and strings of a text that is being typed, going by its
// indentation. Every form keeps its line and column, since a bracket is only added
// at the end of a line, and what is taken away leaves a space. Near is an offset at
// or before the fault, such as that of the latest edit.
func Mend(text string, near int) string {
	for range maxMends {
		o := Of(text)
		switch {
		case o.endsInString():
			text = replace(text, o.oddQuote(near), " ")
		case len(o.strays) > 0:
			text = replace(text, o.surplusBracket(near), " ")
		case len(o.unclosed) > 0:
			text = o.withBracket(near)
		default:
			return o.withMatchingBrackets()
		}
	}
	return text
}

func replace(text string, offset int, with string) string {
	return text[:offset] + with + text[offset+1:]
}

func (o *Outline) endsInString() bool {
	if len(o.all) == 0 {
		return false
	}
	last := o.all[len(o.all)-1]
	return last.Kind == String && delimited(o.text[last.Start:]+" ") > len(o.text)-last.Start
}

// oddQuote returns the quotation mark that starts the first string of several lines
// after near, since each later one is inside out.
func (o *Outline) oddQuote(near int) int {
	for _, form := range o.all {
		if form.Kind == String && form.End > near && form.After.Line > form.Pos.Line {
			return form.Start
		}
	}
	return o.all[len(o.all)-1].Start
}

// surplusBracket returns the bracket that ends a top-level form before its indented
// lines do, or else the first that closes nothing.
func (o *Outline) surplusBracket(near int) int {
	for i := 1; i < len(o.Forms) && o.Forms[i].Start < o.strays[0]; i++ {
		if before := o.Forms[i-1]; before.Kind == List && before.End > near && o.Forms[i].Pos.Col > before.Pos.Col {
			return before.End - 1
		}
	}
	return o.strays[0]
}

// withBracket closes a list before the first line after near that is not indented under it.
func (o *Outline) withBracket(near int) string {
	if innermost := o.unclosed[0]; innermost.Kind != List && innermost.Kind != Constant && len(innermost.Items) == 0 {
		return o.text[:innermost.Start] + strings.Repeat(" ", min(2, len(o.text)-innermost.Start)) + o.text[min(innermost.Start+2, len(o.text)):]
	}
	for _, form := range o.all {
		list := form.Parent
		if form.Kind == Comment || form.Start <= near || list == nil || list.Kind != List || form.Pos.Col > list.Pos.Col {
			continue
		}
		end, line := list.Start+1, list.Pos.Line
		if i := slices.Index(list.Items, form); i > 0 {
			end, line = list.Items[i-1].End, list.Items[i-1].After.Line
		}
		if line < form.Pos.Line {
			return o.text[:end] + ")" + o.text[end:]
		}
	}
	if len(o.Comments) > 0 && o.Comments[len(o.Comments)-1].End == len(o.text) {
		return o.text + "\n)"
	}
	return o.text + ")"
}

func (o *Outline) withMatchingBrackets() string {
	text := []byte(o.text)
	for _, form := range o.all {
		if form.Kind == List {
			text[form.End-1] = ")]"[strings.IndexByte("([", text[form.Start])]
		}
	}
	return string(text)
}
