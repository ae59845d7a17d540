package load

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/internal/syntax/source"
)

// isDependency reports whether a library's file is found only through -I or a
// package folder. One beside the program or in the current folder is the user's own,
// and so is any in the project that an editor has open.
func (l *loader) isDependency(found, libraryPath string) bool {
	if overlay, ok := l.options.FS.(*source.Overlay); ok && overlay.IsOwn(found) {
		return false
	}
	return !slices.ContainsFunc(append([]string{"."}, l.sourceDirs...), func(dir string) bool {
		return slices.ContainsFunc([]string{libraryPath, percentEncoded(libraryPath)}, func(spelled string) bool {
			return strings.HasPrefix(l.absolute(found), l.absolute(filepath.Join(dir, spelled))+".")
		})
	})
}

func (l *loader) absolute(name string) string {
	if overlay, ok := l.options.FS.(*source.Overlay); ok {
		return overlay.Path(name)
	}
	if absolute, err := filepath.Abs(name); err == nil && l.options.FS == nil {
		return absolute
	}
	return filepath.Clean(name)
}
