package load

import (
	"errors"
	"slices"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/runtime/datum"
	"github.com/schemeflow/schemeflow/internal/syntax/expand"
	"github.com/schemeflow/schemeflow/internal/syntax/reader"
)

// MaxIncludeDepth is how deeply files may include each other.
const MaxIncludeDepth = 100

// read returns the forms of a file, or of text if that is not nil, in the
// notation of the program's dialect.
func (l *loader) read(name string, text []byte, foldCase bool) (*cps.File, []*reader.Syntax, error) {
	return l.readAs(l.chez, name, text, foldCase)
}

func (l *loader) readAs(chez bool, name string, text []byte, foldCase bool) (*cps.File, []*reader.Syntax, error) {
	file, err := l.open(name, text)
	if err != nil {
		return nil, nil, err
	}
	forms, err := l.parse(file, chez, foldCase)
	return file, forms, err
}

func (l *loader) open(name string, text []byte) (*cps.File, error) {
	l.expander.Entangle()
	file, err := l.files.Read(name, text)
	if err == nil && !l.allowed[name] {
		l.allowed[name], l.opened = true, append(l.opened, file)
		l.expander.Allow(len(file.Text))
	}
	return file, err
}

func (l *loader) parse(file *cps.File, chez, foldCase bool) ([]*reader.Syntax, error) {
	l.chezFiles[file] = chez
	options := reader.Options{Chez: chez, FoldCase: foldCase || l.options.FoldCase}
	forms, err := reader.Read(file, options)
	if placed, ok := errors.AsType[*cps.Error](err); ok {
		if l.misreadings == nil {
			l.misreadings = map[cps.Error]reader.Options{}
		}
		l.misreadings[*placed] = options
	} else if l.readings != nil {
		l.readings[file] = &reading{forms: slices.Clone(forms), options: options}
	}
	return forms, err
}

// withFurtherMisreadings adds, to an error of the reader's, the others in that file.
// That waits until loading has failed, since a file may first be tried in the wrong notation.
func (l *loader) withFurtherMisreadings(err error) error {
	if placed, ok := errors.AsType[*cps.Error](err); ok {
		if options, isReaders := l.misreadings[*placed]; isReaders {
			return reader.Errors(placed.Pos.File, options)
		}
	}
	return err
}

// searchPath lists where to look for a file that the code at pos names.
func (l *loader) searchPath(pos cps.Pos) []string {
	var dirs []string
	if pos.File != nil {
		dirs = append(dirs, l.files.Dir(pos.File.Name))
	}
	return slices.Concat(dirs, l.options.IncludeDirs, []string{"."}, l.scriptDirs)
}

func (l *loader) include(form *reader.Syntax, foldCase bool) (forms []*reader.Syntax) {
	shape := "(" + form.Head() + ` "file" ...)`
	expand.Require(form, len(form.Items) >= 2, shape)
	for _, item := range form.Items[1:] {
		name, ok := item.Value.(*datum.String)
		expand.Require(form, ok, shape)
		found, ok := l.files.Find(l.searchPath(item.Pos), name.String())
		if !ok {
			expand.Fail(item.Pos, "cannot find the file %q beside this one or in a directory given with -I", name)
		}
		forms = append(forms, l.readIncluded(found, item.Pos, foldCase)...)
	}
	return forms
}

// readIncluded returns the forms of a file that the code at pos takes in.
func (l *loader) readIncluded(name string, pos cps.Pos, foldCase bool) []*reader.Syntax {
	depth := 0
	for outer := pos.File; outer != nil; outer = l.includers[outer] {
		if outer.Name == name {
			expand.Refuse(pos, "%s includes itself", name)
		}
		if depth++; depth > MaxIncludeDepth {
			expand.Refuse(pos, "files include each other more than %d deep", MaxIncludeDepth)
		}
	}
	file, forms, err := l.readAs(l.chezFiles[pos.File], name, nil, foldCase)
	expand.Check(pos, err)
	l.includers[file] = pos.File
	file.Dependency = pos.IsValid() && pos.File.Dependency
	return forms
}
